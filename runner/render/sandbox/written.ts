import { isEnvironment } from "../inputs/folder_index.ts";
import { childOf, infoOf, namesIn, stampOf } from "./stamps.ts";

function stamp(folder: string, stamps: Map<string, string>): Map<string, string> {
  for (const name of namesIn(folder)) {
    const path = childOf(folder, name);
    const info = infoOf(path);
    if (!info?.isDirectory) stamps.set(path, info?.isFile ? stampOf(info) : "");
    else if (name !== ".quarto" && !isEnvironment(path)) stamp(path, stamps);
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
