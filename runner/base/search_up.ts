import { dirname, join } from "node:path";
import { ancestors, isInside, kindOf } from "./paths.ts";

/** `folder` and the folders above it as far as `top`, nearest first. */
export function foldersUpTo(folder: string, top: string): string[] {
  return ancestors(folder).filter((each) => isInside(top, each));
}

/** The files and folders with one of `names` in `folder` or above it, nearest first. */
export function findAbove(folder: string, ...names: string[]): string[] {
  return ancestors(folder).flatMap((each) => names.map((name) => join(each, name))).filter(kindOf);
}

/** The nearest folder, from `folder` upwards, that holds one of `names`. */
export function folderWith(folder: string, ...names: string[]): string | undefined {
  const [nearest] = findAbove(folder, ...names);
  return nearest && dirname(nearest);
}

/** `path` if it exists, or else the nearest folder above it that does. */
export function nearestExisting(path: string): string {
  return ancestors(path).find(kindOf) ?? path;
}

/** The top of the git repository that `folder` is in. */
export function repositoryOf(folder: string): string | undefined {
  return folderWith(folder, ".git");
}

/** The nearest folder, from `folder` upwards, that holds all of `paths`. */
export function folderAround(folder: string, paths: string[]): string | undefined {
  return ancestors(folder).find((each) => paths.every((path) => isInside(each, path)));
}
