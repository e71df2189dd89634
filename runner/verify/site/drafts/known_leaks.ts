import type { Inspection } from "../inspection.ts";
import { checkListings } from "../listings/check_listings.ts";
import type { Leak } from "./leak.ts";
import { ownFileLeaks } from "./own_files.ts";
import { pointerLeaks } from "./pointers.ts";
import { publicUses } from "./public_uses.ts";
import { resourceLeaks } from "./resources.ts";

const found = new WeakMap<Inspection, Leak[]>();

function findLeaks(inspection: Inspection): Leak[] {
  const resources = new Set(resourceLeaks(inspection));
  const leaks = [
    ...ownFileLeaks(inspection),
    ...resources,
    ...checkListings(inspection).leaks,
    ...pointerLeaks(inspection),
  ];
  // A draft's own page, formats and source are a leak whoever links to them.
  const inDoubt = new Set(
    leaks.filter((leak) =>
      resources.has(leak) || (leak.removable === "file" && !inspection.pageAt(leak.path))
    ),
  );
  const used = publicUses(inspection, [...inDoubt].map(({ path }) => path));
  return leaks.flatMap((leak) => {
    if (!inDoubt.has(leak) || !used.has(leak.path)) return leak;
    const fix = "A published page has a use for that file: take the link to it out of that page.";
    return resources.has(leak) ? [] : { ...leak, fix, removable: undefined };
  });
}

/** The leaks that a file's name or a link shows: all but those that only the text search finds. */
export function knownLeaks(inspection: Inspection): Leak[] {
  if (!found.has(inspection)) found.set(inspection, findLeaks(inspection));
  return found.get(inspection)!;
}
