import { readText } from "../../base/text_file.ts";
import type { Finding } from "../../model/finding.ts";
import { findingOf } from "../../model/rule.ts";
import { draftModeOf } from "../../project/drafts.ts";
import { isWebPageFormat } from "../../project/formats.ts";
import type { Page } from "../../project/page.ts";
import type { ScheduledPage, ScheduleState } from "../../project/schedule/schedule_at.ts";
import { RENDER_AGAIN } from "../site/advice.ts";
import type { Inspection } from "../site/inspection.ts";
import { RULES } from "../site/rules/table.ts";

const DRAFT_STATUS = /<meta name="quarto:status" content="draft"/;

/** How the rules for any page say that its own output is there too soon, or is not there. */
const RESTATED = new Map([
  ["draft-page", "Its page is published"],
  ["page-blank", "Its page is still blank"],
  ["page-missing", "Its page is not in the output"],
]);

function untimely(entry: ScheduledPage, what: string, at: string): Finding {
  return findingOf(RULES, {
    rule: entry.live ? "schedule-overdue" : "schedule-early",
    message: `${what}, but as of ${at} it is ${entry.reason} (${entry.file}:${entry.line})`,
    page: entry.page,
  });
}

/** In `unlinked` mode a draft's page is whole, and only its status tells the two apart. */
function unlinkedFindings(
  { site, output }: Inspection,
  page: Page,
  entry: ScheduledPage,
  at: string,
): Finding[] {
  const [main] = page.outputs;
  const rendered = main && isWebPageFormat(main.format) && output.pages.get(main.path);
  if (!rendered || rendered.isBlank || draftModeOf(site.config) !== "unlinked") return [];
  if (entry.live ? page.draft : page.draft?.mode !== "unlinked") return [];
  const hasDraftStatus = DRAFT_STATUS.test(readText(output.files.get(main.path)!));
  if (hasDraftStatus !== entry.live) return [];
  const what = hasDraftStatus ? "Its page is still marked as a draft" : "Its page is published";
  return [{ ...untimely(entry, what, at), fix: RENDER_AGAIN, file: output.nameOf(main.path) }];
}

/**
 * Returns `found` with those about a scheduled page's own output restated as early or overdue, and
 * adds what only a schedule can tell. `at` is the moment, as messages spell it.
 */
export function withTimeliness(
  inspection: Inspection,
  { pages }: ScheduleState,
  found: Finding[],
  at: string,
): Finding[] {
  const restated = found.map((finding) => {
    const [entry, what] = [pages.get(finding.page ?? ""), RESTATED.get(finding.rule)];
    if (!entry || !what || finding.severity !== "error") return finding;
    // A page that is due may be a draft for another reason, which is not the schedule's affair.
    const isOurs = entry.live === (finding.rule !== "draft-page");
    return isOurs ? { ...finding, cause: undefined, ...untimely(entry, what, at) } : finding;
  });
  const unlinked = [...pages.values()].flatMap((entry) => {
    const page = inspection.site.pages.get(entry.page);
    return page ? unlinkedFindings(inspection, page, entry, at) : [];
  });
  return [...unlinked, ...restated];
}
