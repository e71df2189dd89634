import { kindOf } from "../../base/paths.ts";
import { CheckFailure, placed, placeOf } from "../failure.ts";
import { absolute, pathText } from "../paths.ts";
import { tableCheck } from "../table_check.ts";
import type { Path, Pattern, Verify } from "../types.ts";
import { sandboxed } from "../worker_client.ts";

function existenceCheck(rule: string, path: Path, isRight: (kind?: string) => boolean): Verify {
  const place = placeOf();
  return {
    name: rule,
    verify() {
      const kind = kindOf(sandboxed(absolute(path)));
      if (isRight(kind)) return;
      const message = `${pathText(path)} ${kind ? `exists, as a ${kind}` : "does not exist"}`;
      throw new CheckFailure(placed([{ rule, severity: "error", message }], place));
    },
  };
}

/** A file or folder exists. */
export function fileExists(path: Path): Verify {
  return existenceCheck("fileExists", path, (kind) => kind !== undefined);
}

/** No file or folder exists there. */
export function fileNotExists(path: Path): Verify {
  return existenceCheck("fileNotExists", path, (kind) => kind === undefined);
}

/** {@link fileNotExists}, as Quarto 2 names it. */
export function pathDoesNotExist(path: Path): Verify {
  return existenceCheck("pathDoesNotExist", path, (kind) => kind === undefined);
}

/** {@link fileNotExists}, as quarto-cli names it. */
export function pathDoNotExists(path: Path): Verify {
  return existenceCheck("pathDoNotExists", path, (kind) => kind === undefined);
}

/** A folder exists. */
export function folderExists(path: Path): Verify {
  return existenceCheck("folderExists", path, (kind) => kind === "folder");
}

/** What a snapshot is taken of, and where it is kept. `file` is relative to the document. */
export interface SnapshotOptions {
  selector?: string;
  of?: "output" | "typ" | "tex" | "log";
  from?: Pattern;
  masks?: Pattern[];
  name?: string;
  file?: string;
}

/** The file equals `FILE.snapshot` in your own tree, which `--update-snapshots` writes. */
export function ensureSnapshotMatches(file: Path, options: SnapshotOptions = {}): Verify {
  return tableCheck("ensureSnapshotMatches", options, { file });
}

/** A check that some patterns or selectors match in a file, and that others do not. */
export type PairCheck<Item> = (file: Path, matches: Item[], noMatches?: Item[]) => Verify;

export function pairCheck<Item>(name: string): PairCheck<Item> {
  return (file, matches, noMatches = []) => tableCheck(name, [matches, noMatches], { file });
}

/**
 * The file's text matches each of the first list and none of the second.
 *
 * @example
 * ```ts
 * ensureFileRegexMatches("report.tex", [/\\section\{Results\}/], [/todo/i]);
 * ```
 */
export const ensureFileRegexMatches: PairCheck<Pattern> = pairCheck("ensureFileRegexMatches");

type KeptCheck = (file: Path, matches: Pattern[], noMatches?: Pattern[], input?: Path) => Verify;

function keptCheck(name: string): KeptCheck {
  return (file, matches, noMatches = [], input) =>
    tableCheck(name, [matches, noMatches], { file, input });
}

/** Like `ensureFileRegexMatches`, on the `.tex` file that was kept for the PDF `file`. */
export const ensureLatexFileRegexMatches: KeptCheck = keptCheck("ensureLatexFileRegexMatches");

/** Like `ensureFileRegexMatches`, on the `.typ` file that was kept for the PDF `file`. */
export const ensureTypstFileRegexMatches: KeptCheck = keptCheck("ensureTypstFileRegexMatches");

/** Some cell of the type matches each of `matches`, and none matches any of `noMatches`. */
export function ensureIpynbCellMatches(
  file: Path,
  cells: { cellType: "code" | "markdown" | "raw"; matches?: Pattern[]; noMatches?: Pattern[] },
): Verify {
  return tableCheck("ensureIpynbCellMatches", cells, { file });
}
