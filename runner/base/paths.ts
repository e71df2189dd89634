import { existsSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";

/** The spelling used in names and reports, which is the same on every OS. */
export function toPosix(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

export function relativePosix(from: string, to: string): string {
  return toPosix(relative(from, to)) || ".";
}

/** Whether `path` is `folder` or lies under it, by spelling alone. */
export function isInside(folder: string, path: string): boolean {
  const step = relative(folder, path);
  return step !== ".." && !step.startsWith(`..${sep}`) && !isAbsolute(step);
}

/** `folder` and each folder above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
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
