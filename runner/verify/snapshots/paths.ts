import { dirname, relative, sep } from "node:path";
import { ancestors, isInside, toPosix } from "../../base/paths.ts";
import { repositoryOf } from "../../base/search_up.ts";
import type { Output } from "../../model/output.ts";

/** One character of a path, as Markdown, TeX, JSON, a URL or Pandoc's `native` may write it. */
function spellings(character: string): string {
  if (/[\\/]/.test(character)) return String.raw`(?:\\?/|\\{1,2})`;
  if (/[a-z\d]/i.test(character)) return character;
  const other = character === " "
    ? String.raw`\s+|"\s*,\s*Space\s*,\s*Str\s*"`
    : String.raw`\\${character.codePointAt(0)}(?:\\&)?`;
  const escaped = RegExp.escape(encodeURIComponent(character));
  return String.raw`(?:\\?${RegExp.escape(character)}|${escaped}|${other})`;
}

/**
 * A whole path: neither the end of a longer one, such as an address, nor half of a name. On Windows
 * its one group takes the names that follow, so that their separators can be changed.
 */
function pathPattern(path: string): RegExp {
  const fromRoot = [...path].map(spellings).join("");
  const rest = sep === "/" ? "" : String.raw`(?:(?:/|\\{1,2})[\w.\u00a1-\uffff-]+)*`;
  return new RegExp(String.raw`(?<![\w.}-])(?:\.\.(?:/\.\.)*)?${fromRoot}(?![\w-])(${rest})`, "g");
}

/** The document's folder and those above it, up to the top of its checkout. */
function ownFolders(source: string): string[] {
  const above = ancestors(dirname(source)).slice(0, -1);
  const top = [repositoryOf(dirname(source)), Deno.cwd()].find((each) =>
    each && above.includes(each)
  );
  return above.filter((folder) => isInside(top ?? dirname(source), folder));
}

/** Quarto's and our own temporary folders, and the made-up names in them. */
const TEMPORARY =
  /(?<![^\s"'`(<>={[])[^\s"'`()<>={}[\]]*?quarto-(?:session|smoke-run-)[^\s"'`()<>{}[\]]*/g;

/**
 * Spells `rest`, the end of the Windows path `whole`, as other systems do. Pandoc's `native` writes
 * "é" as `\233`, but it doubles each real backslash. So in a path that starts with single ones, such
 * as `C:\blog\posts\2024`, every backslash is a separator.
 */
export function withSlashes(rest: string, whole: string): string {
  const hasSingleBackslashes = /^(?:\w:\\|\\\\)[^\\]/.test(whole);
  return rest.replace(hasSingleBackslashes ? /\\+/g : /\\\\|\\(?!\d{3})/g, "/");
}

/** Replaces the paths that depend on the machine, the checkout or the run. */
export function withoutPaths(text: string, { source, input, installation = [] }: Output): string {
  const step = (from: string, to: string): string =>
    toPosix(relative(dirname(from), to)).replace(/^(?=.)/, "/");
  const depth = ancestors(dirname(source)).length;
  const inSandbox = input === source ? [] : ancestors(dirname(input)).slice(0, depth);
  const names = [
    ...installation.map((path) => [path, "{quarto}"]),
    ...inSandbox.map((path) => [path, `{folder}${step(input, path)}`]),
    ...ownFolders(source).map((path) => [path, `{folder}${step(source, path)}`]),
  ].sort(([a], [b]) => b.length - a.length);
  let portable = text;
  for (const [path, name] of names) {
    portable = portable.replace(
      pathPattern(path),
      (whole, rest) => name + withSlashes(rest, whole),
    );
  }
  return /quarto-(?:session|smoke-run-)/.test(portable)
    ? portable.replace(TEMPORARY, "{temp}")
    : portable;
}
