import type { DataPath } from "../../base/plain_data.ts";
import type { Output } from "../../model/output.ts";
import type { Page } from "../../project/page.ts";
import { readSchedule, scheduleAt, type ScheduledPage } from "../../project/schedule/mod.ts";
import { isHidden } from "../../project/site.ts";
import type { Problem } from "../check.ts";
import { checkSite } from "../site/check_site.ts";
import { noSuchPage, pageNamed, type PinnedPages, siteOf } from "../site/expectations.ts";
import { RULES_OF_DRAFTS, RULES_OF_LISTINGS, RULES_OF_SCHEDULE } from "../site/rules/of_checks.ts";
import { itemsOf } from "../values.ts";

const NO_SCHEDULE: Problem = {
  message: "This site has no scheduled-docs schedule",
  fix: "Add a _schedule.yml with a `scheduled-docs` key, or use ensureDrafts.",
};

/** Why a page is hidden or published. */
function reasonFor(page: Page, entry?: ScheduledPage): string {
  if (page.draft?.mode === "visible") return "`draft-mode: visible` shows every draft";
  const cause = page.draft ?? entry;
  return cause
    ? `it is ${cause.reason} (${cause.file}:${cause.line})`
    : "the schedule does not have it";
}

/** What one item of `ensureSchedule`, at `path` in the check's value, finds. */
export async function scheduleProblems(
  expected: PinnedPages & { at?: string },
  path: DataPath,
  output: Output,
): Promise<Problem[]> {
  const { request: given, source } = siteOf(output, "ensureSchedule");
  const request = { ...given, at: expected.at ?? given.at };
  const rules = [...RULES_OF_SCHEDULE, ...RULES_OF_DRAFTS, ...RULES_OF_LISTINGS];
  const verdict = await checkSite({ ...request, rules });
  if (!verdict.inspection) return verdict.findings;
  const schedule = readSchedule(request.projectDir, request);
  if (!schedule) return [NO_SCHEDULE];
  const { pages, at } = scheduleAt(schedule, request);
  const { site } = verdict.inspection;
  const concerned = new Set<string | undefined>(pages.keys());
  const problems = (["hidden", "published"] as const).flatMap((key) =>
    itemsOf(expected[key], [...path, key]).flatMap(({ item, path }): Problem[] => {
      const page = pageNamed(site, item, source);
      if (!page) return [{ ...noSuchPage(site, item), path }];
      concerned.add(page.source);
      if (isHidden(page) === (key === "hidden")) return [];
      const why = reasonFor(page, pages.get(page.source));
      return [{
        message: `${page.source} should be ${key} at ${request.at ?? at}, but ${why}`,
        path,
      }];
    })
  );
  const findings = verdict.findings.filter(({ rule, page }) =>
    RULES_OF_SCHEDULE.includes(rule) || concerned.has(page)
  );
  return [...problems, ...findings];
}
