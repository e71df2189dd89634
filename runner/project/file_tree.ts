import { join, sep } from "node:path";
import { kindOf, toPosix } from "../base/paths.ts";
import { readFolder, walk } from "../base/walk.ts";

/** Files under a folder: from the relative path, in NFC with forward slashes, to the real one. */
export type FileTree = ReadonlyMap<string, string>;

/** Lists files, leaving out what `skips` names. As in Quarto, links to folders are not followed. */
export function readFileTree(
  root: string,
  skips: (name: string, path: string) => boolean,
): FileTree {
  const files = new Map<string, string>();
  const prefix = join(root, sep);
  walk(prefix, (entry) => {
    const path = toPosix(entry.path.slice(prefix.length)).normalize();
    if (skips(entry.name, path)) return false;
    const isFile = entry.isFile || (!entry.isDirectory && kindOf(entry.path) === "file");
    if (isFile) files.set(path, entry.path);
    return entry.isDirectory;
  }, readFolder);
  return files;
}
