import { hiddenContentOf } from "../../../project/hidden/hidden_content.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

/** Conditions that are misspelt or misplaced, once each however many pages include them. */
export function conditionFaults({ site }: Inspection): Violation[] {
  const faults = hiddenContentOf(site).conditionals
    // A filter of the user's own may give a condition a meaning on other classes.
    .filter(({ condition, page }) => condition.behavior || !page.metadata.filters)
    .flatMap(({ condition, page, file, line }) =>
      condition.mistakes.map((mistake) => (
        { rule: "condition-ignored", ...mistake, page: page.source, file, line }
      ))
    );
  const groups = Map.groupBy(
    faults,
    ({ file, line, id, subject }) => [file, line, id, subject].join(),
  );
  return [...groups.values()].map(([first]) => first);
}
