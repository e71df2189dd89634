import { lstatSync, readlinkSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

function targetOf(path: string): string | undefined {
  try {
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? resolve(dirname(path), readlinkSync(path)) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Returns a function that resolves a path's links, looking at each folder once. Its result, a
 * trail, lists every link on the way and then the real path. The path need not exist.
 */
export function linkTrails(): (path: string) => string[] {
  const known = new Map<string, string[]>();
  return function trailOf(path: string): string[] {
    if (dirname(path) === path) return [path];
    if (!known.has(path)) {
      // Links that lead in a circle end here.
      known.set(path, [path]);
      const above = trailOf(dirname(path));
      const here = join(above.at(-1)!, basename(path));
      const target = targetOf(here);
      known.set(path, [...above.slice(0, -1), here, ...target ? trailOf(target) : []]);
    }
    return known.get(path)!;
  };
}
