import type { OldOutput } from "../../../model/rule.ts";
import type { Conditional } from "../../../project/hidden/hidden_content.ts";
import { renderAgain } from "../advice.ts";
import { disclosed, type Disclosure } from "../disclosures.ts";
import { innerSiteAt, otherBuildFix } from "../facts/inner_sites.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

/** One place where the output reveals hidden content. */
export interface Exposure extends Disclosure {
  hidden: Conditional;
}

function causeOf({ condition: { behavior, tests }, file, line }: Conditional): string {
  const written = [...tests].flatMap(([key, values]) => values.map((each) => ` ${key}="${each}"`));
  return `it is not meant for this build (${file}:${line}, .${behavior}${written.join("")})`;
}

function fixOf(inspection: Inspection, { hidden, path, fix }: Exposure): string | OldOutput {
  const { mistakes } = hidden.condition;
  if (innerSiteAt(inspection, path)) return otherBuildFix(inspection, path);
  if (mistakes.length === 0) return fix ?? otherBuildFix(inspection, path);
  const fixes = mistakes.map((mistake) => `${mistake.message}. ${mistake.fix}`);
  return [...fixes, fix ?? `Then ${renderAgain(inspection)}.`].join(" ");
}

/** One violation for each page, rule and fix, however many files and blocks repeat it. */
export function mergeExposures(inspection: Inspection, exposures: Exposure[]): Violation[] {
  const isOwn = ({ path, hidden }: Omit<Exposure, "fix">): number =>
    +(path === hidden.page.outputs[0]?.path);
  const fixed = exposures.filter(({ path }) => !innerSiteAt(inspection, path)?.isLinked)
    .map((each) => ({ ...each, fix: fixOf(inspection, each) }))
    .sort((a, b) => isOwn(b) - isOwn(a));
  const groups = Map.groupBy(
    fixed,
    ({ hidden, rule, fix }) => JSON.stringify([hidden.page.source, rule, fix]),
  );
  return [...groups.values()].map((group) => {
    const [{ hidden, fix }] = group;
    return { ...disclosed(inspection.output, group, hidden.page.source, causeOf(hidden)), fix };
  });
}
