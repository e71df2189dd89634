import { valueAt } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import type { Violation } from "../../model/rule.ts";
import { draftModeOf } from "../../project/drafts.ts";
import { isWebPageFormat } from "../../project/formats.ts";
import { isSkippedByQuarto } from "../../project/inputs.ts";
import type { Page } from "../../project/page.ts";
import type { ScheduledPage, ScheduleState } from "../../project/schedule/schedule_at.ts";
import { withoutExtension } from "../../project/site_paths.ts";
import { advisedStep } from "../../project/steps.ts";
import { OLD_OUTPUT } from "../site/advice.ts";
import { resourceMatcher } from "../site/drafts/resources.ts";
import type { Inspection } from "../site/inspection.ts";

const DRAFT_STATUS = /<meta name="quarto:status" content="draft"/;

/** The start of each message, by its id. The last three restate a violation of that rule. */
const SYMPTOMS: Record<string, string> = {
  "marked-draft": "Its page is still marked as a draft",
  "left-out": "The render leaves it out",
  "draft-page": "Its page is published",
  "page-blank": "Its page is still blank",
  "page-missing": "Its page is not in the output",
};

function untimely(entry: ScheduledPage, id: string, at: string): Violation {
  return {
    rule: entry.live ? "schedule-overdue" : "schedule-early",
    id,
    subject: entry.page,
    message: `${SYMPTOMS[id]}, but as of ${at} it is ${entry.reason} (${entry.file}:${entry.line})`,
    page: entry.page,
  };
}

/** In `unlinked` mode a draft is rendered in full. Only its status shows that it is a draft. */
function unlinkedFaults(
  { site, output, render }: Inspection,
  page: Page,
  entry: ScheduledPage,
  at: string,
): Violation[] {
  const [main] = page.outputs;
  const rendered = main && isWebPageFormat(main.format) && output.pages.get(main.path);
  if (!rendered || rendered.isBlank || draftModeOf(site.config) !== "unlinked") return [];
  if (entry.live ? page.draft : page.draft?.mode !== "unlinked") return [];
  const hasDraftStatus = DRAFT_STATUS.test(readText(output.files.get(main.path)!));
  if (hasDraftStatus !== entry.live) return [];
  const id = hasDraftStatus ? "marked-draft" : "draft-page";
  const step = advisedStep(site.config.dir, "schedule --apply");
  const fix = render
    ? `Run \`${step}\` as the last \`pre-render\` step, with no --at of its own.`
    : OLD_OUTPUT;
  return [{ ...untimely(entry, id, at), fix, file: output.nameOf(main.path) }];
}

/** A page that the render leaves out never goes live, and no rule for published pages sees it. */
function leftOutFaults(
  { site, output }: Inspection,
  entry: ScheduledPage,
  at: string,
): Violation[] {
  const { page, live } = entry;
  if (!live || site.unreadable.has(page)) return [];
  const stem = withoutExtension(page);
  // It may be rendered some other way, or be a download, as a notebook often is.
  const resources = resourceMatcher(valueAt(site.config.data, "project", "resources"), "");
  const isDownload = output.files.has(page) && (!/\.qmd$/i.test(page) || resources?.(page));
  if (isDownload || output.files.has(`${stem}.html`) || output.files.has(`${stem}.pdf`)) return [];
  const guard = advisedStep(site.config.dir, "guard");
  const isBook = site.config.type === "book";
  const fix = page.split("/").some(isSkippedByQuarto)
    ? 'Rename it: Quarto renders nothing whose name or folder starts with "_" or ".".'
    : isBook
    ? "List it in `book.chapters`."
    : 'Let `project.render` take it in, with no "!" entry for it. The schedule hides it until its ' +
      `date, and \`${guard}\` as a \`post-render\` step does so in every format.`;
  const place = site.config.locate(isBook ? ["book", "chapters"] : ["project", "render"]);
  return [{ ...untimely(entry, "left-out", at), fix, ...place }];
}

/**
 * Returns `found` with those about a scheduled page's own output restated as early or overdue, and
 * adds what only a schedule can tell. `at` is the moment, as messages spell it.
 */
export function withTimeliness(
  inspection: Inspection,
  { pages }: ScheduleState,
  found: Violation[],
  at: string,
): Violation[] {
  const restated = found.map((violation) => {
    const entry = pages.get(violation.page ?? "");
    if (!entry || !SYMPTOMS[violation.rule] || violation.isMinor) return violation;
    // A page that is due may be a draft for another reason, which the schedule has no part in.
    const isOurs = entry.live === (violation.rule !== "draft-page");
    return isOurs
      ? { ...violation, cause: undefined, ...untimely(entry, violation.rule, at) }
      : violation;
  });
  const added = [...pages.values()].flatMap((entry) => {
    const page = inspection.site.pages.get(entry.page);
    return page
      ? unlinkedFaults(inspection, page, entry, at)
      : leftOutFaults(inspection, entry, at);
  });
  return [...added, ...restated];
}
