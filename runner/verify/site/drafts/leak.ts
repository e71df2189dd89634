import type { Page } from "../../../project/page.ts";
import type { Inspection } from "../inspection.ts";
import type { SiteFinding, SiteRule } from "../rules.ts";

/** One place where the output gives a draft away. */
export interface Leak {
  draft: Page;
  rule: SiteRule;
  /** In the output. */
  path: string;
  line?: number;
  /** Says what is there, as in "The search index has it". */
  what: string;
  /** For a leak that a fresh render would repeat. */
  fix?: string;
  isDoubtful?: boolean;
}

export const LEAVE_OUT =
  "Quarto does not hide this for a draft. Leave the page out of the render " +
  'with a "!" entry in `project.render`, or start its name with "_".';
const START_AFRESH = "Delete the output folder and render the whole site again.";
const MOST_PLACES = 5;

function findingOf({ output }: Inspection, leaks: Leak[]): SiteFinding {
  const [{ draft, rule, path, line, what, fix }] = leaks;
  const cause = draft.draft!;
  const others = [...new Set(leaks.map((leak) => leak.path))].slice(1);
  const more = others.length > MOST_PLACES ? [`and ${others.length - MOST_PLACES} more`] : [];
  const also = [...others.slice(0, MOST_PLACES).map(output.nameOf), ...more];
  return {
    rule,
    severity: leaks[0].isDoubtful ? "warning" : "error",
    message: `${what}, but the page is ${cause.reason} (${cause.file}:${cause.line})`,
    fix: cause.fix ?? fix ?? START_AFRESH,
    page: draft.source,
    file: output.nameOf(path),
    line,
    detail: also.length > 0 ? `Also: ${also.join(", ")}` : undefined,
  };
}

/** One finding for each draft and rule, however many pages repeat the leak. */
export function leakFindings(inspection: Inspection, leaks: Leak[]): SiteFinding[] {
  const groups = Map.groupBy(
    leaks,
    (leak) => `${leak.draft.source} ${leak.rule} ${leak.isDoubtful}`,
  );
  return [...groups.values()].map((group) => findingOf(inspection, group));
}
