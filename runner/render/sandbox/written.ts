import { readlinkSync } from "node:fs";
import { sep } from "node:path";
import { infoOf, isLink } from "../../base/file_info.ts";
import { isEnvironment } from "../../base/skipped_folders.ts";
import { walk } from "../../base/walk.ts";
import { FOLDER_STAMP, stampOf } from "./stamps.ts";

/** The stamps of all that a folder holds, by path from that folder. Parents come first. */
export type Contents = Map<string, string>;

/** Saves walking a large copy twice for each test. `contents` is set only while up to date. */
export interface Memory {
  contents?: Contents;
}

export function stampAt(path: string, info = infoOf(path)): string {
  if (info?.isDirectory) return `${FOLDER_STAMP} ${info.mode}`;
  if (isLink(info)) return `link ${readlinkSync(path)}`;
  return info ? stampOf(info) : "";
}

export function contentsOf(
  root: string,
  isSkipped = (_folder: string): boolean => false,
): Contents {
  const contents: Contents = new Map();
  walk(root + sep, ({ name, path, isDirectory }) => {
    const isPassedOver = isDirectory && (name === ".quarto" || isSkipped(path));
    contents.set(path.slice(root.length), isPassedOver ? FOLDER_STAMP : stampAt(path));
    return isDirectory && !isPassedOver;
  });
  return contents;
}

/** Notes what a folder holds now. The function returned lists the files written since. */
export function trackWrites(folder: string, memory?: Memory): () => string[] {
  const root = folder.endsWith(sep) ? folder.slice(0, -1) : folder;
  // The memory of a copy must be complete. With --in-place, an environment is large and real.
  const look = (): Contents => contentsOf(root, memory ? undefined : isEnvironment);
  const before = memory?.contents ?? look();
  if (memory) memory.contents = undefined;
  return () => {
    const after = look();
    if (memory) memory.contents = after;
    return [...after]
      .filter(([path, stamp]) => before.get(path) !== stamp && !stamp.startsWith(FOLDER_STAMP))
      .map(([path]) => root + path).sort();
  };
}
