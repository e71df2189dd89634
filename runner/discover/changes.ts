import { basename, dirname, join, resolve } from "node:path";
import { linkTrails } from "../base/links.ts";
import { ancestors, isInside, kindOf } from "../base/paths.ts";
import { remembered } from "../base/remembered.ts";

/** The changed files. Its look-ups follow symbolic links. */
export interface Changes {
  /** Where each changed file or folder really is. */
  paths: string[];
  deleted: string[];
  /** Folders in which anything may have changed: links, and submodules with no history here. */
  folders: string[];
  /** The first change that `files` reach, by their own names or through a link. */
  among(files: Iterable<string>): string | undefined;
  /** The changes inside a folder. */
  under(folder: string): string[];
  /** The changes in a folder itself, or in one above it. */
  above(folder: string): string[];
}

export function readChanges(changed: string[]): Changes {
  const trailOf = linkTrails();
  const real = (path: string): string => trailOf(path).at(-1)!;
  const place = (path: string): string => join(real(dirname(resolve(path))), basename(path));
  const isFolder = (path: string): boolean => /[\\/]$/.test(path) || kindOf(path) === "folder";
  const paths = [...new Set(changed.map(place))];
  const folders = changed.filter(isFolder).map(place);
  // Git and the file system may spell accents differently.
  const byName = new Map(paths.map((path) => [path.normalize(), path]));
  const changeTo = remembered((file) =>
    trailOf(file).map((step) => byName.get(step.normalize())).find(Boolean) ??
      folders.find((folder) => isInside(folder, real(file)))
  );
  return {
    paths,
    deleted: changed.filter((path) => !isFolder(path) && !kindOf(path)),
    folders,
    among(files) {
      for (const file of files) if (changeTo(file)) return changeTo(file);
      return undefined;
    },
    under: remembered((folder) => paths.filter((path) => isInside(real(folder), path))),
    above: remembered((folder) => {
      const line = new Set(ancestors(real(folder)));
      return paths.filter((path) => line.has(dirname(path)));
    }),
  };
}
