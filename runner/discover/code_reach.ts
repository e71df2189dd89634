// Code builds paths as it runs, and imports modules by no path at all. So we do not ask what it
// reads, but what it surely does not.
import { basename } from "node:path";
import { isDocument, kindOf, toPosix } from "../base/paths.ts";
import { readText } from "../base/text_file.ts";
import type { FolderIndex } from "../render/inputs/folder_index.ts";
import type { Inputs } from "../render/inputs/inputs.ts";
import type { Changes } from "./changes.ts";
import { isSuite } from "./test_files.ts";

const PAPERWORK =
  /\/(?:(?:LICEN[CS]E|COPYING)[^/]*|CODEOWNERS|timing\.txt|\.git(?:ignore|attributes)|\.github\/.*)$|\.snapshot(?:\.png)?$/;
/** What pages are dressed with. Code far from these needs a path to them. */
const DRESSING = /\/_[^/]*\.ya?ml$|\.(?:s?css|bib|csl|lua|png|jpe?g|gif|svg|webp|ico|woff2?)$/i;
const PINS_VERSIONS =
  /[.-]lock(?:\.\w+)?$|^(?:requirements.*\.txt|environment.*\.ya?ml|(?:pyproject|pixi)\.toml|package\.json|\.tool-versions)$/;

export function runsCode({ withCode, readsUnnamed }: Inputs): boolean {
  return withCode.size > 0 || Boolean(readsUnnamed);
}

/** A change that a render's code may read although no source names it. `home` is its folder. */
export function readByCode(
  inputs: Inputs,
  home: string,
  changes: Changes,
  index: FolderIndex,
): string | undefined {
  if (!runsCode(inputs)) return undefined;
  const leaves = inputs.scans.some((scan) => scan.leavesFolder);
  const readsDocuments = inputs.scans.some((scan) => scan.readsDocuments);
  const isData = (path: string): boolean =>
    isDocument(path)
      ? readsDocuments || basename(path).startsWith("_")
      : !isSuite(path) && !PAPERWORK.test(toPosix(path));
  const isReached = (path: string): boolean =>
    leaves || !(isDocument(path) || DRESSING.test(toPosix(path)));
  const data = changes.paths.filter(isData);
  if (data.length === 0) return undefined;
  return changes.under(home).find(isData) ?? data.find(isReached) ??
    changes.among(index.filesUnder(home).filter(isData));
}

/** Whether a file may say which Quarto renders, which bears on documents with no code too. */
export function pinsRenderer(path: string): boolean {
  if (!PINS_VERSIONS.test(basename(path))) return false;
  try {
    return !kindOf(path) || /quarto|pandoc|typst/i.test(readText(path));
  } catch {
    return true;
  }
}
