import { readlinkSync } from "node:fs";
import { sep } from "node:path";
import { isEnvironment } from "../inputs/folder_index.ts";
import { infoOf, namesIn, stampOf } from "./stamps.ts";

/** The stamp of all that a folder holds, by what follows the folder's own path. Parents first. */
export type Contents = Map<string, string>;

/** Spares a large copy two walks for each test. `contents` is set only while it is up to date. */
export interface Memory {
  contents?: Contents;
}

export const FOLDER_STAMP = "folder";

export function stampAt(path: string, info = infoOf(path)): string {
  if (info?.isDirectory) return `${FOLDER_STAMP} ${info.mode}`;
  return info?.isSymlink ? `link ${readlinkSync(path)}` : info ? stampOf(info) : "";
}

export function contentsOf(root: string, folder = "", contents: Contents = new Map()): Contents {
  for (const name of namesIn(root + folder)) {
    const path = folder + sep + name;
    const whole = root + path;
    const info = infoOf(whole);
    const isSkipped = info?.isDirectory && (name === ".quarto" || isEnvironment(whole));
    contents.set(path, isSkipped ? FOLDER_STAMP : stampAt(whole, info));
    if (info?.isDirectory && !isSkipped) contentsOf(root, path, contents);
  }
  return contents;
}

/** Notes what a folder holds now. The function returned lists the files written since. */
export function trackWrites(folder: string, memory: Memory = {}): () => string[] {
  const root = folder.endsWith(sep) ? folder.slice(0, -1) : folder;
  const before = memory.contents ?? contentsOf(root);
  memory.contents = undefined;
  return () =>
    [...memory.contents = contentsOf(root)]
      .filter(([path, now]) => before.get(path) !== now && !now.startsWith(FOLDER_STAMP))
      .map(([path]) => root + path).sort();
}
