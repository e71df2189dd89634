import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { isEnvironment } from "../inputs/folder_index.ts";

function stamp(folder: string, stamps: Map<string, string>): Map<string, string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) {
      if (entry.name !== ".quarto" && !isEnvironment(path)) stamp(path, stamps);
    } else {
      // Quarto keeps modification times when it copies, so the change time is what tells.
      const stats = entry.isFile() ? lstatSync(path, { throwIfNoEntry: false }) : undefined;
      stamps.set(path, `${stats?.ino} ${stats?.size} ${stats?.ctimeMs} ${stats?.mtimeMs}`);
    }
  }
  return stamps;
}

/** Notes what a folder holds now. The function returned lists the files written since. */
export function trackWrites(folder: string): () => string[] {
  const before = stamp(folder, new Map());
  return () =>
    [...stamp(folder, new Map())].filter(([path, now]) => before.get(path) !== now)
      .map(([path]) => path).sort();
}
