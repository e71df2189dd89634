import { disclosed } from "../disclosures.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { guardAdvice, ownFix } from "./advice.ts";
import { knownLeaks } from "./known_leaks.ts";
import type { Leak } from "./leak.ts";
import { textLeaks } from "./text_search.ts";

function faultOf(inspection: Inspection, leaks: Leak[]): Violation {
  const [{ draft }] = leaks;
  const { reason, file, line } = draft.draft!;
  const cause = `the page is ${reason} (${file}:${line})`;
  const fix = ownFix(inspection, leaks[0]);
  return {
    ...disclosed(inspection.output, leaks, draft.source, cause),
    fix: fix ?? guardAdvice(inspection),
    isFixedByGuard: fix === undefined,
  };
}

/** One violation for each draft and rule, however many pages repeat the leak. */
export async function draftFaults(inspection: Inspection): Promise<Violation[]> {
  const known = knownLeaks(inspection);
  const leaks = [...known, ...await textLeaks(inspection, known)];
  const groups = Map.groupBy(
    leaks,
    ({ draft, rule, isMinor, isLeft, fix }) =>
      `${draft.source} ${rule} ${!isMinor} ${isLeft && fix}`,
  );
  return [...groups.values()].map((group) => faultOf(inspection, group));
}
