import { posix } from "node:path";
import { isDocument } from "../../base/paths.ts";
import type { Violation } from "../../model/rule.ts";
import { draftModeOf } from "../../project/drafts.ts";
import { guardUnlinks, unlinkAddition } from "../../project/guard_step.ts";
import type { Page } from "../../project/page.ts";
import { changesOf, docsByPage, stateOf } from "../../project/schedule/doc_state.ts";
import type { ScheduledDoc } from "../../project/schedule/schedule.ts";
import { decodeUrl, folderOf } from "../../project/site_paths.ts";
import { zonedText } from "../../project/schedule/zone.ts";
import { urlFinder } from "../site/breakage/url_places.ts";
import { EMBEDDED } from "../site/drafts/pointers.ts";
import type { Inspection } from "../site/inspection.ts";

/** The first moment after `time` at which one page is hidden while another is published. */
function firstClash(
  hidden: ScheduledDoc[],
  shown: ScheduledDoc[],
  time: number,
): number | undefined {
  const isLive = (docs: ScheduledDoc[], at: number): boolean =>
    docs.every((doc) => stateOf(doc, at) === "published");
  return [...hidden, ...shown].flatMap(changesOf).filter((at) => at > time).sort((a, b) => a - b)
    .find((at) => !isLive(hidden, at) && isLive(shown, at));
}

/**
 * Links that work now, and that will fail a build once the schedule hides the page that they lead
 * to. The old build would then stay online, with that page in it.
 */
export function closingLinks(inspection: Inspection): Violation[] {
  const { site, output, scheduled, published, pageAt, time } = inspection;
  if (!scheduled) return [];
  const docs = docsByPage(scheduled.schedule.docs);
  const docsOf = ({ source }: Page): ScheduledDoc[] => docs.get(source) ?? [];
  const closing = new Set(
    published.filter((page) =>
      draftModeOf(site.config, page) !== "visible" && firstClash(docsOf(page), [], time)
    ),
  );
  if (closing.size === 0) return [];
  const unlinks = guardUnlinks(site.config);
  const findInSources = urlFinder(inspection);
  const found = new Map<string, Violation>();
  for (const page of published) {
    for (const { path } of page.outputs) {
      for (const { target, line, region, isLoaded } of output.pages.get(path)?.links ?? []) {
        const closes = pageAt(target);
        if (!closes || !closing.has(closes) || region === "redirect") continue;
        const moment = firstClash(docsOf(closes), docsOf(page), time);
        if (moment === undefined || (unlinks && !isLoaded)) continue;
        const url = posix.relative(`/${folderOf(path)}`, `/${target}`);
        const place = findInSources(page, { kind: "link", url, target, line: 1, region });
        // Quarto takes out a link to a source, and one that it made itself, as in a listing.
        const isToOutput = place && !isDocument(decodeUrl(place.written));
        if (!isLoaded && !isToOutput && target === closes.outputs[0].path) continue;
        const file = place?.file ?? output.nameOf(path);
        const when = zonedText(moment, scheduled.schedule.zone);
        const key = `${file}\n${target}`;
        if (found.has(key)) continue;
        found.set(key, {
          rule: "schedule-closing-link",
          subject: target,
          message:
            `The link to ${target} will fail the build from ${when}, when ${closes.source} ` +
            "is hidden. That page would then stay online",
          fix: isLoaded
            ? EMBEDDED
            : `Add ${unlinkAddition(site.config)}: it turns the link into plain text at that time.`,
          page: page.source,
          file,
          line: place?.line ?? line,
        });
      }
    }
  }
  return [...found.values()];
}
