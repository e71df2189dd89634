import { dirname, join, relative, sep } from "node:path";
import { ancestors, isInside, kindOf, toPosix } from "../../base/paths.ts";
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

/** A whole path: neither the end of a longer one, such as an address, nor half of a name. */
function pathPattern(path: string): RegExp {
  const fromRoot = [...path].map(spellings).join("");
  return new RegExp(String.raw`(?<![\w.}-])(?:\.\.(?:/\.\.)*)?${fromRoot}(?![\w-])`, "g");
}

/** The document's folder and those above it, up to the top of its checkout. */
function ownFolders(source: string): string[] {
  const above = ancestors(dirname(source)).slice(0, -1);
  const top = above.find((folder) => kindOf(join(folder, ".git"))) ??
    above.find((folder) => folder === Deno.cwd());
  return above.filter((folder) => isInside(top ?? dirname(source), folder));
}

/** Quarto's and our own temporary folders, and the made-up names in them. */
const TEMPORARY =
  /(?<![^\s"'`(<>={[])[^\s"'`()<>={}[\]]*?quarto-(?:session|smoke-run-)[^\s"'`()<>{}[\]]*/g;

/** Spells the rest of a Windows path as other systems do. `\233` is a letter in `native`. */
function withSlashes(text: string): string {
  return text.replace(
    /\{(?:quarto|folder)\}(?:(?:\/|\\{1,2})[\w.-]+)+/g,
    (path) => path.replace(/\\\\|\\(?!\d{3})/g, "/"),
  );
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
  const named = names.reduce((text, [path, name]) => text.replace(pathPattern(path), name), text);
  const portable = sep === "/" ? named : withSlashes(named);
  return /quarto-(?:session|smoke-run-)/.test(portable)
    ? portable.replace(TEMPORARY, "{temp}")
    : portable;
}
