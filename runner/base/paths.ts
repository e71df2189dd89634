import { existsSync, statSync } from "node:fs";
import nativePath from "node:path";

/** `node:path`, or its `win32` or `posix`. */
export type PathModule = typeof nativePath;

export interface PathLogic {
  /** The spelling used in names and reports, which is the same on every OS. */
  toPosix(path: string): string;
  relativePosix(from: string, to: string): string;
  /** Whether `path` is `folder` or is inside it. Links are not resolved. */
  isInside(folder: string, path: string): boolean;
  /** `folder` and each folder above it, nearest first. */
  ancestors(folder: string): string[];
}

export function pathLogic({ dirname, isAbsolute, relative, sep }: PathModule): PathLogic {
  const toPosix = (path: string): string => sep === "/" ? path : path.replaceAll(sep, "/");
  function ancestors(folder: string): string[] {
    const parent = dirname(folder);
    return parent === folder ? [folder] : [folder, ...ancestors(parent)];
  }
  return {
    toPosix,
    ancestors,
    relativePosix: (from, to) => toPosix(relative(from, to)) || ".",
    isInside(folder, path) {
      const step = relative(folder, path);
      return step !== ".." && !step.startsWith(`..${sep}`) && !isAbsolute(step);
    },
  };
}

export const { toPosix, relativePosix, isInside, ancestors } = pathLogic(nativePath);

/** Turns Windows's long forms `\\?\C:\a` and `\\?\UNC\server\share` into the usual ones. */
export function withoutLongPrefix(path: string): string {
  return path.replace(
    /^[\\/]{2}[?.][\\/](?:(?=[a-z]:)|(UNC)(?=[\\/]))/i,
    (_, unc) => unc ? "\\" : "",
  );
}

/** What `path` leads to, following links. A loop or an unreadable parent counts as nothing. */
export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    // Asking first is several times quicker than a stat that fails.
    const stats = existsSync(path) ? statSync(path) : undefined;
    return stats?.isDirectory() ? "folder" : stats?.isFile() ? "file" : undefined;
  } catch {
    return undefined;
  }
}

/** Whether Quarto reads this kind of file as a document. Some scripts are documents too. */
export function isDocument(path: string): boolean {
  return /\.(?:qmd|r?md|r?markdown|ipynb)$/i.test(path);
}

/** Quarto gives these to knitr, even with no code in them. */
export function isRMarkdown(path: string): boolean {
  return /\.r(?:md|markdown)$/i.test(path);
}
