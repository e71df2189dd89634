import type { Output } from "../../model/output.ts";
import type { DraftCause } from "../../project/drafts.ts";
import { isHidden } from "../../project/site.ts";
import type { Problem } from "../check.ts";
import { itemsOf } from "../values.ts";
import { thenRender } from "./advice.ts";
import { checkSite } from "./check_site.ts";
import { noSuchPage, pageNamed, type PinnedPages, siteOf } from "./expectations.ts";
import { RULES_OF_DRAFTS as rules } from "./rules/of_checks.ts";

/** What `ensureDrafts` finds. */
export async function draftProblems(expected: PinnedPages, output: Output): Promise<Problem[]> {
  const { request, source } = siteOf(output, "ensureDrafts");
  let verdict = await checkSite({ ...request, rules });
  if (!verdict.inspection) return verdict.findings;
  const { site } = verdict.inspection;
  const problems: Problem[] = [];
  const hidden = new Map<string, DraftCause>();
  for (const key of ["hidden", "published"] as const) {
    for (const { item, path } of itemsOf(expected[key], [key])) {
      const page = pageNamed(site, item, source);
      if (!page) problems.push({ ...noSuchPage(site, item), path });
      else if (key === "published" && isHidden(page)) {
        const { reason, file, line } = page.draft!;
        const message = `${page.source} should be published, but it is ${reason} (${file}:${line})`;
        problems.push({ message, path });
      } else if (key === "hidden" && !isHidden(page)) {
        const line = site.pages.get(source)?.document
          .lineOf(["_quarto", "tests", output.format, "ensureDrafts", ...path]) ?? 1;
        const addDraft = "Put `draft: true` in the page's front matter";
        const fix = page.draft
          ? "`draft-mode: visible` shows every draft. Check the site under another profile."
          : thenRender(request, addDraft);
        hidden.set(page.source, { reason: "expected to be hidden", file: source, line, fix });
        problems.push({
          message: `${page.source} should be hidden, but nothing hides it`,
          fix,
          path,
        });
      }
    }
  }
  if (hidden.size > 0) verdict = await checkSite({ ...request, rules, hidden });
  return [...problems, ...verdict.findings];
}
