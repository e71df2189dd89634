import { dirname, join, resolve } from "node:path";
import type { Host } from "../../base/host.ts";
import { ancestors, isInside } from "../../base/paths.ts";
import { findAbove } from "../../base/search_up.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import type { Inputs } from "../inputs/follow_names.ts";
import { ROOT_MARKERS, temporaryFolder } from "../workspace.ts";

/**
 * The folder that is copied for a render in `home`. We find the nearest of each marker, and take the
 * highest of those folders. Outside a git repository, the current folder counts too.
 */
export function topOf(
  home: string,
  { scans }: Inputs,
  index: FolderIndex,
  { cwd, env }: Pick<Host, "cwd" | "env">,
): string {
  const above = ancestors(home);
  const marked = ROOT_MARKERS.flatMap((marker) =>
    above.find((folder) => index.entries(folder).keys().some((name) => marker.test(name))) ?? []
  );
  // These hold much that has nothing to do with the document. TMPDIR and HOME may lie in the tree.
  const shared = [env.HOME, env.USERPROFILE, temporaryFolder({}), above.at(-1)]
    .flatMap((folder) => folder ? resolve(folder) : []);
  const isBroad = (folder: string): boolean =>
    marked.includes(folder)
      ? shared.includes(folder)
      : folder === resolve(temporaryFolder(env)) || shared.some((each) => isInside(folder, each));
  const isInCheckout = marked.some((folder) =>
    !isBroad(folder) && index.kind(join(folder, ".git"))
  );
  const namesParent = marked.length === 0 && scans.some(({ names }) => names?.exact.has(".."));
  const candidates = [
    ...marked,
    ...isInCheckout ? [] : [cwd],
    ...namesParent ? [dirname(home)] : [],
  ];
  return above.findLast((folder) => candidates.includes(folder) && !isBroad(folder)) ??
    above.slice(0, -1).find((folder) => marked.includes(folder)) ?? home;
}

/** What a render may pick up from the folders above `top`. */
export function foundAbove(top: string): string[] {
  const names = [".git", ".Rprofile", ".Renviron", "renv", "renv.lock", ".venv", "node_modules"];
  return findAbove(top, ...names).filter((path) => dirname(path) !== top);
}
