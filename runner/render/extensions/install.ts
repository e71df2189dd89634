import { lstatSync, mkdirSync, realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { UserError } from "../../base/errors.ts";
import { ancestors, isInside } from "../../base/paths.ts";
import { removeTree } from "../../base/remove.ts";
import { unlessUnreadable } from "../../base/unreadable.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import type { PathMapping } from "../sandbox/path_mapping.ts";
import { copy } from "../sandbox/placing.ts";
import type { ExtensionCopy } from "./out_of_reach.ts";

/** Copies a folder and follows its links, so that the copy has no link to the user's files. */
export function copyFolder(from: string, to: string, index: FolderIndex): void {
  mkdirSync(to, { recursive: true });
  for (const file of index.filesUnder(from)) {
    const path = join(to, relative(from, file));
    mkdirSync(dirname(path), { recursive: true });
    unlessUnreadable(() => copy(file, path));
  }
}

/** Copies extensions to where `quarto add` would put them, in a sandbox and nowhere else. */
export function installExtensions(
  extensions: ExtensionCopy[],
  { root, inside }: PathMapping,
  index: FolderIndex,
): void {
  for (const { id, folder, target } of extensions) {
    const upToHome = ancestors(target).slice(1, id.split("/").length + 2);
    const [home, ...parents] = upToHome.toReversed();
    if (!isInside(root, realpathSync(inside(home)))) {
      throw new UserError(`Cannot give the test the extension ${id}: "${home}" is only linked`, {
        fix: "Run the test by its real path.",
      });
    }
    // Writing through a link could change the user's files, so we replace the link with a copy.
    for (const parent of parents) {
      if (!lstatSync(inside(parent), { throwIfNoEntry: false })?.isSymbolicLink()) continue;
      removeTree(inside(parent));
      copyFolder(parent, inside(parent), index);
    }
    removeTree(inside(target));
    copyFolder(folder, inside(target), index);
  }
}
