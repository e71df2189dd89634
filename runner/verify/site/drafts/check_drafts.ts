import type { Inspection } from "../inspection.ts";
import { checkListings } from "../listings/check_listings.ts";
import type { Fault } from "../rule.ts";
import type { Leak } from "./leak.ts";
import { ownFileLeaks } from "./own_files.ts";
import { pointerLeaks } from "./pointers.ts";
import { resourceLeaks } from "./resources.ts";
import { textLeaks } from "./text_search.ts";

const START_AFRESH = "Delete the output folder and render the whole site again.";
const MOST_PLACES = 5;

function faultOf({ output }: Inspection, leaks: Leak[]): Fault {
  const [{ draft, path, what, fix, ...rest }] = leaks;
  const { reason, file, line, fix: draftFix } = draft.draft!;
  const cause = `the page is ${reason} (${file}:${line})`;
  const others = [...new Set(leaks.map((leak) => leak.path))].slice(1);
  const more = others.length > MOST_PLACES ? [`and ${others.length - MOST_PLACES} more`] : [];
  const also = [...others.slice(0, MOST_PLACES).map(output.nameOf), ...more];
  return {
    ...rest,
    message: `${what}, but ${cause}`,
    cause,
    fix: draftFix ?? fix ?? START_AFRESH,
    page: draft.source,
    file: output.nameOf(path),
    detail: also.length > 0 ? `Also: ${also.join(", ")}` : undefined,
  };
}

/** One fault for each draft and rule, however many pages repeat the leak. */
export async function draftFaults(inspection: Inspection): Promise<Fault[]> {
  const { leaks: listed } = checkListings(inspection);
  const known = [
    ownFileLeaks(inspection),
    resourceLeaks(inspection),
    listed,
    pointerLeaks(inspection),
  ].flat();
  const leaks = [...known, ...await textLeaks(inspection, known)];
  const groups = Map.groupBy(leaks, (leak) => `${leak.draft.source} ${leak.rule} ${!leak.isMinor}`);
  return [...groups.values()].map((group) => faultOf(inspection, group));
}
