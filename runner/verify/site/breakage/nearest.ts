import { posix } from "node:path";
import { closest } from "../../../base/did_you_mean.ts";
import { isDocument } from "../../../base/paths.ts";
import { remembered } from "../../../base/remembered.ts";
import { folderOf, withoutExtension } from "../../../project/site_paths.ts";
import { isHtml } from "../output/read_output.ts";

const nameOf = (path: string): string => posix.basename(path);
const stemOf = (path: string): string => withoutExtension(nameOf(path)).toLowerCase();

/** People mix up extensions of the same kind, such as .png and .jpg. */
function sortOf(path: string): string {
  if (isDocument(path) || isHtml(path) || !posix.extname(path)) return "page";
  return /\.(png|jpe?g|gif|svg|webp|avif)$/i.test(path) ? "picture" : posix.extname(path);
}

/** Finds the path among `known` that a dead one was most likely meant to be. */
export function nearestPaths(known: string[]): (path: string) => string | undefined {
  const byFolder = Map.groupBy(known, folderOf);
  const byStem = Map.groupBy(known, stemOf);
  return remembered((path) => {
    const isAlike = (other: string): boolean => posix.extname(other) === posix.extname(path);
    const namesakes = byStem.get(stemOf(path)) ?? [];
    const beside = (byFolder.get(folderOf(path)) ?? []).filter(isAlike);
    const misspelt = closest(stemOf(path), beside.map(stemOf));
    const moved = namesakes.filter(isAlike);
    return namesakes.find((other) => other.toLowerCase() === path.toLowerCase()) ??
      (moved.length === 1 && stemOf(path) !== "index" ? moved[0] : undefined) ??
      beside.find((other) => stemOf(other) === misspelt) ??
      closest(path, moved) ??
      namesakes.find((other) =>
        folderOf(other) === folderOf(path) && sortOf(other) === sortOf(path)
      );
  });
}
