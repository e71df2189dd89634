import { valueAt } from "../../../base/plain_data.ts";
import { rememberedFor } from "../../../base/remembered.ts";
import type { Inspection } from "../inspection.ts";
import type { Leak } from "./leak.ts";
import { listingLeaks } from "./listing_leaks.ts";
import { comesFromRender } from "./origin.ts";
import { ownFileLeaks } from "./own_files.ts";
import { pointerLeaks } from "./pointers.ts";
import { publicUses } from "./public_uses.ts";
import { resourceLeaks, resourceMatcher } from "./resources.ts";
import { useReader } from "./uses.ts";

const NOT_FROM_RENDER = "Nothing shows that a render made or copied this file, so the guard " +
  "leaves it. If it must stay hidden, move it out of the output folder. If it is for everyone, ";
const IN_USE = "A published page has a use for that file: take the link to it out of that page.";
const MAY_BE_IN_USE = "A published script computes a name that fits this file, so the guard " +
  "leaves it. If the script loads it, list it under that page's `resources`. If not, rename it.";

function stays(leak: Leak, fix: string, isMinor = leak.isMinor): Leak {
  return { ...leak, removable: undefined, isLeft: true, fix, isMinor };
}

/** A file that stays online needs the files that it loads. */
function withoutFilesOfThoseLeft(inspection: Inspection, leaks: Leak[]): Leak[] {
  const left = leaks.filter(({ isLeft }) => isLeft).map(({ path }) => path);
  if (left.length === 0) return leaks;
  const { files } = useReader(inspection).usesOf(left, (path) => !inspection.pageAt(path));
  return leaks.filter(({ path, removable }) => removable !== "file" || !files.has(path));
}

function findLeaks(inspection: Inspection): Leak[] {
  const { site, output, pageAt } = inspection;
  const own = ownFileLeaks(inspection);
  const resources = new Set(resourceLeaks(inspection, own));
  const leaks = [
    ...own,
    ...resources,
    ...listingLeaks(inspection),
    ...pointerLeaks(inspection),
  ];
  // A draft's own page, formats and source are a leak whoever links to them.
  const isInDoubt = ({ removable, path }: Leak): boolean => removable === "file" && !pageAt(path);
  const used = publicUses(inspection, new Set(leaks.filter(isInDoubt).map(({ path }) => path)));
  const askedFor = resourceMatcher(valueAt(site.config.data, "project", "resources"), "");
  const judged = leaks.flatMap((leak): Leak | Leak[] => {
    const { path, rule, removable } = leak;
    if (removable === undefined) return leak;
    const isUsed = isInDoubt(leak) && used.files.has(path);
    if (isUsed && resources.has(leak)) return [];
    const isFromRender = comesFromRender(inspection, path);
    if (isUsed) {
      // A hand-kept file that a published page links to only has a draft's name.
      const isNamesake = !isFromRender && !output.pages.get(path)?.isRedirect;
      return isNamesake ? [] : { ...stays(leak, IN_USE), isOnlyLinked: isFromRender };
    }
    if (!isFromRender && removable !== "file") {
      return stays(leak, "Take that entry out yourself: the guard edits only what a render made.");
    }
    if (!isFromRender) {
      const keep = isInDoubt(leak) ? "link to it from a published page." : "rename it.";
      return stays(leak, NOT_FROM_RENDER + keep);
    }
    if (!resources.has(leak)) return leak;
    if (rule === "draft-resource" && askedFor?.(path)) {
      return stays(leak, "Narrow `project.resources`, which copies it.", true);
    }
    return used.computed.some((name) => name.test(path)) ? stays(leak, MAY_BE_IN_USE, true) : leak;
  });
  return withoutFilesOfThoseLeft(inspection, judged);
}

/** The leaks that a file's name or a link shows: all but those that only the text search finds. */
export const knownLeaks: (inspection: Inspection) => Leak[] = rememberedFor(findLeaks);
