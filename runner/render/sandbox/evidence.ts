// No portable call tells which process wrote a file, so this looks for the write in the code that
// ran. When in doubt it finds none, and a second render decides.
import { basename, extname, sep } from "node:path";
import { orNothing } from "../../base/errors.ts";
import { notebookMarkdown } from "../../base/notebook.ts";
import { isDocument } from "../../base/paths.ts";
import { readTextOrNothing } from "../../base/text_file.ts";
import type { Change } from "./real_tree.ts";

const PROGRAM = /\.(?:r|py|jl|lua|[jt]s|sh|Rprofile)$/i;
const WRITES = new RegExp(
  [
    String.raw`(?:write|save|dump|\bto_|creat|touch|sink|mkdir|download)[\w.]*\s*\(`,
    String.raw`\bcat\(.*\bfile\s*=|open\(.*["'](?:[wax]b?\+?|rb?\+)["']|\s>>?\s*["'$/~]`,
    String.raw`["']\s*(?:create|drop|alter|insert|delete|update)\s`,
  ].join("|"),
  "i",
);
const REMOVES =
  /\b(?:unlink|rmtree|rmdir|(?:file|dir|os|shutil|Deno)[._](?:remove|rename|replace|delete|move)\w*)\(|\.rename\((?!columns|index|\{)|(?:^|["'])\s*(?:rm|mv)\s/;
const READS = /(?:\bf?read|\bload|\bsource|\bscan|exists)[\w.]*\s*\(/i;
const LISTS = /\b(?:r?glob|iterdir|listdir|list\.files|dir_ls)\(|\/\*/;
/** A path that may start elsewhere than in the working folder. */
const ROOTED =
  /["'`](?:[/~${]|[A-Za-z]:[\\/])|(?:path|paste0?|join)\(\s*[a-z_]|[\w)]\s*\/\s*["']|\s[/~$]\w/i;
/** A path that is written out in full, or a temporary file's. */
const KNOWN_TARGET =
  /\w\.\w+["']|(?:unlink|remove|rmtree)\(\s*["'][^"'{$*]*["']\s*[,)]|\bte?mp|\baxis\b/i;
const ASSIGNED = /^\s*(?:(?:local|const|let)\s+)?([\w.]+)\s*(?:<-|=)/;
const PATH_CALL =
  /(?:path|paste0?|join|env\w*|get|expand\w*|home|resolve|sprintf|connect|SQLite)\(/gi;

function textOf(path: string): string {
  const text = readTextOrNothing(path);
  return extname(path) === ".ipynb"
    ? orNothing(() => notebookMarkdown(text, path).markdown) ?? ""
    : text;
}

/** The text of a render's documents and programs, and of the Python `modules` that they import. */
export function codeTextOf(inputs: string[], modules: string[]): string {
  const text = inputs.filter((path) => isDocument(path) || PROGRAM.test(path)).map(textOf).join(
    "\n",
  );
  const names = [...text.matchAll(/^\s*(?:from|import)\s+(\w+)/gm)].map(([, name]) => name);
  const imported = modules.filter((path) =>
    names.some((name) => path.includes(sep + name + sep) || basename(path) === `${name}.py`)
  );
  return [text, ...imported.map(textOf)].join("\n");
}

/** Roughly: a line that ends in `(` or `,` goes on, and an `if (…)` stands apart from its body. */
function statementsOf(code: string): string[] {
  return code.replace(/^[ \t]*(?:#|--|\/\/).*/gm, "").replace(/([(,])[ \t]*\n/g, "$1")
    .split(/[\n;]|(?<=\)):?\s+(?=[{a-z])/).filter((statement) => statement.length < 2000);
}

/** Tells whether a statement uses a variable that one of `assignments` sets. */
function usesVariableOf(assignments: string[]): (statement: string) => boolean {
  const variables = assignments.flatMap((each) => ASSIGNED.exec(each)?.[1] ?? [])
    .map((variable) => RegExp(`(?<![\\w."'])${RegExp.escape(variable)}(?![\\w"'])`));
  return (statement) => variables.some((variable) => variable.test(statement));
}

/** Tells whether code says to make a change: by the file's name, or a variable that holds it. */
export function asksForChange(code: string): (change: Change) => boolean {
  const statements = statementsOf(code).filter((statement) => !READS.test(statement));
  const rooted = statements.filter((statement) => ROOTED.test(statement));
  const removals = statements.filter((statement) => REMOVES.test(statement));
  const writes = [...removals, ...statements.filter((statement) => WRITES.test(statement))];

  function isNamedIn(actions: string[], name: string): boolean {
    const quoted = RegExp(`["'/\\\\]${RegExp.escape(name)}/?(?:["'\\s]|$)`);
    const naming = rooted.filter((statement) => quoted.test(statement));
    const paths = naming.filter((statement) => !/\w\(/.test(statement.replace(PATH_CALL, "")));
    const usesPath = usesVariableOf(paths);
    return actions.some((action) => naming.includes(action) || usesPath(action));
  }

  // A second render cannot remove the file again, so removing a computed path is enough.
  const usesKnown = usesVariableOf(statements.filter((statement) => KNOWN_TARGET.test(statement)));
  const removesUnnamed = removals.length > 0 && LISTS.test(code) ||
    rooted.length > 0 && removals.some((each) => !KNOWN_TARGET.test(each) && !usesKnown(each));
  return ({ path, how }) =>
    how === "removed"
      ? removesUnnamed || path.split(sep).some((name) => name && isNamedIn(removals, name))
      : isNamedIn(writes, basename(path));
}
