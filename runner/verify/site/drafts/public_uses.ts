import { join, posix } from "node:path";
import { UserError } from "../../../base/errors.ts";
import { readText } from "../../../base/text_file.ts";
import { readFileTree } from "../../../project/file_tree.ts";
import { filesMentioned, pathsMentioned } from "../../../project/mentions.ts";
import type { Page } from "../../../project/page.ts";
import { folderOf } from "../../../project/site_paths.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import { declaredResources } from "./resources.ts";

const MARKUP = /\.(html?|css|svg|md|ipynb)$/i;
/** A path in one of these starts from whichever page loads it. */
const SCRIPT = /\.(m?js|ojs|json|webmanifest)$/i;
const LONGEST_PATH = 300;

function textOf(real: string): string {
  try {
    return readText(real);
  } catch (error) {
    if (error instanceof UserError) return "";
    throw error;
  }
}

/** Returns a function that tells which of `paths` a file of the output names anywhere in its text. */
function mentionFinder(
  { output }: Inspection,
  paths: string[],
): (file: [string, string]) => string[] {
  const bySpelling = Map.groupBy(
    paths.flatMap((path) => {
      const name = posix.basename(path);
      const forms = [name, name.normalize("NFD")].flatMap((each) => [each, encodeURI(each)]);
      return [...new Set(forms)].map((spelling) => ({ spelling, path }));
    }),
    ({ spelling }) => spelling,
  );
  const longestFirst = [...bySpelling.keys()].sort((a, b) => b.length - a.length);
  const names = new RegExp(longestFirst.map((name) => RegExp.escape(name)).join("|"), "g");
  return ([file, real]) =>
    [...textOf(real).matchAll(names)].flatMap(({ 0: spelling, index, input }) => {
      const named = bySpelling.get(spelling)!.map(({ path }) => path);
      if (SCRIPT.test(file)) return named;
      const text = `${input.slice(Math.max(0, index - LONGEST_PATH), index)}${spelling}"`;
      const meant = pathsMentioned(text.replace(/&(quot|#39|apos);/g, '"'), folderOf(file))
        .filter((path) => path.endsWith(posix.basename(named[0])));
      const found = meant.filter((path) => output.files.has(path));
      // What leads to no file may have the site's own address in front.
      return named.filter((path) =>
        found.length > 0 ? found.includes(path) : meant.some((each) => each.endsWith(`/${path}`))
      );
    });
}

/** Those of `paths` that something published has a use for. It errs towards too many. */
export function publicUses(inspection: Inspection, paths: string[]): Set<string> {
  if (paths.length === 0) return new Set();
  const { site, output, pageAt } = inspection;
  const isPublic = (page?: Page): boolean => !page || !mustBeGone(inspection, page);
  const pages = [...site.pages.values()].filter(isPublic);
  const inDoubt = new Set(paths);
  const loadsOf = (path: string): string[] => {
    const { links = [], uses = [] } = output.pages.get(path) ?? {};
    return [...links.map(({ target }) => target), ...uses];
  };
  const known = [...output.files].filter(([path]) =>
    !inDoubt.has(path) && isPublic(pageAt(path)) && !output.indexes.has(path) &&
    path !== "listings.json"
  );
  const libraries = readFileTree(join(site.config.outputDir, "site_libs"), () => false);
  const themes = [...libraries].filter(([path]) => path.endsWith(".css"))
    .map(([path, real]): [string, string] => [`site_libs/${path}`, real]);

  const readers = [...known, ...themes];
  const keep = (used: string[]): void => {
    // A file that is kept may have its own use for others.
    for (const path of used) {
      if (inDoubt.delete(path)) readers.push([path, output.files.get(path)!]);
    }
  };
  keep(known.flatMap(([path]) => loadsOf(path)));
  keep(pages.flatMap(filesMentioned));
  keep(pathsMentioned(JSON.stringify(site.config.data), ""));
  keep(declaredResources(pages, paths));
  const mentionsIn = mentionFinder(inspection, paths);
  for (const [path, real] of readers) {
    if (inDoubt.size === 0) break;
    if (MARKUP.test(path) || SCRIPT.test(path)) {
      keep([...loadsOf(path), ...mentionsIn([path, real])]);
    }
  }
  return new Set(paths).difference(inDoubt);
}
