// Code computes paths as it runs, and imports modules without naming a path. So we cannot list what
// it reads. We rule out only what it certainly does not read.
import { basename } from "node:path";
import { orNothing } from "../base/errors.ts";
import { isDocument, toPosix } from "../base/paths.ts";
import { readText } from "../base/text_file.ts";
import type { FolderIndex } from "../render/inputs/folder_index.ts";
import type { Inputs } from "../render/inputs/follow_names.ts";
import { uses } from "../render/inputs/graph.ts";
import type { Changes } from "./changes.ts";
import { isSuite } from "./test_files.ts";

const NEVER_DATA =
  /\/(?:(?:LICEN[CS]E|COPYING)[^/]*|CODEOWNERS|timing\.txt|\.git(?:ignore|attributes)|\.github\/.*)$|\.snapshot(?:\.png)?$/;
/** Styles, pictures and the like. Code in another folder reads these only by a path that leads there. */
const PAGE_ASSET = /\/_[^/]*\.ya?ml$|\.(?:s?css|bib|csl|lua|png|jpe?g|gif|svg|webp|ico|woff2?)$/i;
const PINS_VERSIONS =
  /[.-]lock(?:\.\w+)?$|^(?:requirements.*\.txt|environment.*\.ya?ml|(?:pyproject|pixi)\.toml|package\.json|\.tool-versions)$/;

/** A change that a render's code may read although no source names it. `home` is its folder. */
export function readByCode(
  inputs: Inputs,
  home: string,
  changes: Changes,
  index: FolderIndex,
): string | undefined {
  const leaves = uses(inputs, "leavesFolder");
  const readsDocuments = uses(inputs, "readsDocuments");
  const isData = (path: string): boolean =>
    isDocument(path)
      ? readsDocuments || basename(path).startsWith("_")
      : !isSuite(path) && !NEVER_DATA.test(toPosix(path));
  const isReached = (path: string): boolean =>
    leaves || !(isDocument(path) || PAGE_ASSET.test(toPosix(path)));
  const data = changes.paths.filter(isData);
  if (data.length === 0) return undefined;
  return changes.under(home).find(isData) ?? data.find(isReached) ??
    changes.among(index.filesUnder(home).filter(isData));
}

/** Whether a file may say which Quarto renders, which affects documents with no code too. */
export function pinsRenderer(path: string): boolean {
  if (!PINS_VERSIONS.test(basename(path))) return false;
  const text = orNothing(() => readText(path));
  return text === undefined || /quarto|pandoc|typst/i.test(text);
}
