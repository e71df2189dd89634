import type { Conditional } from "../../../project/hidden/hidden_content.ts";
import { alsoIn } from "../also_in.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { innerSiteAt, otherBuildFix, renderAgain } from "./inner_sites.ts";

/** One place where the output gives hidden content away. */
export interface Exposure {
  hidden: Conditional;
  rule: string;
  /** In the output. */
  path: string;
  line?: number;
  what: string;
  /** For one that a fresh render would repeat. */
  fix?: string;
  isMinor?: boolean;
}

function causeOf({ condition: { behavior, tests }, file, line }: Conditional): string {
  const written = [...tests].flatMap(([key, values]) => values.map((each) => ` ${key}="${each}"`));
  return `it is not meant for this build (${file}:${line}, .${behavior}${written.join("")})`;
}

function fixOf(inspection: Inspection, { hidden, path, fix }: Exposure): string {
  const { slips } = hidden.condition;
  if (innerSiteAt(inspection, path)) return otherBuildFix(inspection, path);
  if (slips.length === 0) return fix ?? otherBuildFix(inspection, path);
  const mends = slips.map((slip) => `${slip.message}. ${slip.fix}`);
  return [...mends, fix ?? `Then ${renderAgain(inspection)}.`].join(" ");
}

/** One fault for each page, rule and fix, however many files and blocks repeat it. */
export function faultsOf(inspection: Inspection, exposures: Exposure[]): Violation[] {
  const isOwn = ({ path, hidden }: Exposure): number => +(path === hidden.page.outputs[0]?.path);
  const fixed = exposures.filter(({ path }) => !innerSiteAt(inspection, path)?.isLinked)
    .map((each) => ({ ...each, fix: fixOf(inspection, each) }))
    .sort((a, b) => isOwn(b) - isOwn(a));
  const groups = Map.groupBy(
    fixed,
    ({ hidden, rule, fix }) => `${hidden.page.source} ${rule} ${fix}`,
  );
  return [...groups.values()].map((group) => {
    const [{ hidden, path, what, ...rest }] = group;
    return {
      ...rest,
      message: `${what}, but ${causeOf(hidden)}`,
      cause: causeOf(hidden),
      page: hidden.page.source,
      file: inspection.output.nameOf(path),
      detail: alsoIn(inspection.output, group),
    };
  });
}
