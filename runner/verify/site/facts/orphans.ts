import { chapterEntries } from "../../../project/navigation.ts";
import { otherBuilds } from "../../../project/other_builds.ts";
import { folderOf, isUnder, pathFrom, withoutExtension } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";

const NOTEBOOK_VIEW = /[.-](embed-)?preview\.html$|-speaker\.html$/;

/** The output's pages that Quarto made from a source that the site no longer has. */
export function orphanPaths({ site, output, pageAt }: Inspection): string[] {
  // A chapter that names no file, often only by the case of a letter, has a rule of its own.
  const chapters = chapterEntries(site.config).map(({ written }) => pathFrom("", written))
    .filter((path) => !site.pages.has(path));
  const explained = new Set([...site.unreadable, ...chapters].map(withoutExtension));
  const isCopy = (path: string): boolean =>
    site.config.outputDir !== site.config.dir && site.tree.has(path);
  // Another profile or project, often another language, may be rendered into a folder of this one.
  const otherSites = [...output.files.keys()].filter((path) => path.endsWith("/search.json"))
    .map(folderOf).concat(otherBuilds(site).flatMap(({ folder }) => folder || []));
  return [...output.pages.values()]
    .filter(({ path, version }) => version && !pageAt(path) && !isCopy(path))
    .filter(({ path }) => !NOTEBOOK_VIEW.test(path) && !explained.has(withoutExtension(path)))
    .filter(({ path }) => !otherSites.some((folder) => isUnder(folder, path)))
    .map(({ path }) => path);
}
