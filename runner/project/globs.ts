import picomatch from "picomatch";
import { folderOf, isUnder, pathFrom } from "./site_paths.ts";

export type Matcher = (path: string) => boolean;

export function isGlob(pattern: string): boolean {
  return /[*?]|\[.+\]|\{.+\}|[@+!]\(/.test(pattern);
}

/** Matches whole texts. Round brackets are ordinary characters, as they are for Quarto. */
export function globMatcher(pattern: string): Matcher {
  if (!isGlob(pattern)) return (text) => text === pattern;
  const escaped = /[@+!?*]\(/.test(pattern) ? pattern : pattern.replace(/[()|]/g, "\\$&");
  // Quarto takes braces around one choice as a group, where picomatch takes them literally.
  const ungrouped = escaped.replace(/\{([^{},]*)\}/g, "$1");
  const matches = picomatch(ungrouped || pattern, { dot: true, nonegate: true, windows: false });
  return (text) => text === pattern || matches(text);
}

/**
 * Matches the paths that `pattern`, written in `folder`, names: files, and all that is in a folder
 * that it names. With `anyDepth` it also matches from every folder below, as Quarto's globs do
 * unless they start with `/` or `./`.
 */
export function pathMatcher(folder: string, pattern: string, anyDepth = false): Matcher {
  const written = pattern.replaceAll("\\", "/").normalize();
  const [, steps, tail] = /^((?:\/|\.\.?(?:\/|$))*)(.*?)\/*$/s.exec(written)!;
  const base = pathFrom(folder, steps);
  const floats = anyDepth && steps === "";
  if (tail === "") return (path) => isUnder(base, path);
  const rest = pathFrom("", tail);
  const inBase = (test: Matcher): Matcher => (path) =>
    isUnder(base, path) && test(base ? path.slice(base.length + 1) : path);
  if (!isGlob(rest)) {
    return inBase((path) =>
      floats ? `/${path}/`.includes(`/${rest}/`) : `${path}/`.startsWith(`${rest}/`)
    );
  }
  const matches = globMatcher(floats ? `**/${rest}` : rest);
  return inBase(written.endsWith("/") ? inFolders(matches) : matches);
}

/** Matches everything inside a folder that `matches`, at any depth. */
export function inFolders(matches: Matcher): Matcher {
  const test: Matcher = (path) => {
    const folder = folderOf(path);
    return folder !== "" && (matches(folder) || test(folder));
  };
  return test;
}
