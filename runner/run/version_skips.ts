import { foldersUpTo } from "../base/search_up.ts";
import { rulesOut } from "../base/version_ranges.ts";
import { folderOfTest, projectDirOf, type Test } from "../model/test.ts";
import {
  type Extension,
  extensionsAbove,
  extensionsIn,
  quartoRequired,
} from "../project/repository_extensions.ts";
import type { Sources } from "./sources.ts";

/** The extensions that Quarto loads. Even an unused one can require another version. */
function extensionsAround(test: Test, { finder, projectOf }: Sources): Extension[] {
  const { entries } = finder.index;
  const folder = folderOfTest(test);
  const own = foldersUpTo(folder, projectDirOf(test) ?? folder)
    .flatMap((each) => extensionsIn(each, entries));
  if (test.kind === "site") return own;
  const given = test.kind === "suite"
    ? extensionsAbove(folder, entries)
    : finder.extensions.ofDocument(test.path, projectOf(test));
  return [...own, ...given];
}

/** Why a test is not for this version of Quarto, if it is not. */
export async function versionReason(
  test: Test,
  version: string,
  sources: Sources,
): Promise<string | undefined> {
  const own = test.kind === "document" ? test.quartoRanges ?? [] : [];
  const ranges: [string, string | undefined][] = own.map((range) => ["it", range]);
  try {
    for (const each of extensionsAround(test, sources)) {
      ranges.push([`the extension ${each.id}`, quartoRequired(each)]);
    }
  } catch {
    // The render will report the broken project.
  }
  for (const [who, range] of ranges) {
    if (range && await rulesOut(range, version)) return `${who} requires Quarto ${range}`;
  }
  return undefined;
}
