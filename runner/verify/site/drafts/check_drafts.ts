import type { Inspection } from "../inspection.ts";
import type { Fault } from "../rule.ts";
import { adviceFor } from "./advice.ts";
import { knownLeaks } from "./known_leaks.ts";
import type { Leak } from "./leak.ts";
import { textLeaks } from "./text_search.ts";

const MOST_PLACES = 5;

function faultOf(inspection: Inspection, leaks: Leak[]): Fault {
  const { output } = inspection;
  const [{ draft, rule, path, what, isMinor }] = leaks;
  const { reason, file, line } = draft.draft!;
  const cause = `the page is ${reason} (${file}:${line})`;
  const others = [...new Set(leaks.map((leak) => leak.path))].slice(1);
  const more = others.length > MOST_PLACES ? [`and ${others.length - MOST_PLACES} more`] : [];
  const also = [...others.slice(0, MOST_PLACES).map(output.nameOf), ...more];
  return {
    rule,
    isMinor,
    message: `${what}, but ${cause}`,
    cause,
    fix: adviceFor(inspection, leaks[0]),
    page: draft.source,
    file: output.nameOf(path),
    line: leaks[0].line,
    detail: also.length > 0 ? `Also: ${also.join(", ")}` : undefined,
  };
}

/** One fault for each draft and rule, however many pages repeat the leak. */
export async function draftFaults(inspection: Inspection): Promise<Fault[]> {
  const known = knownLeaks(inspection);
  const leaks = [...known, ...await textLeaks(inspection, known)];
  const groups = Map.groupBy(leaks, (leak) => `${leak.draft.source} ${leak.rule} ${!leak.isMinor}`);
  return [...groups.values()].map((group) => faultOf(inspection, group));
}
