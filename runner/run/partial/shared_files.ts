// A whole render starts from an empty folder, so a picture that no page uses any more is gone.
// Quarto does not say for which page it copied a file, so we work that out here.
import { libraryFolder, type ProjectConfig } from "../../project/config.ts";
import { isUnder } from "../../project/site_paths.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import { INDEXES } from "./indexes.ts";
import { isOwnFile } from "./page_facts.ts";
import type { Plan } from "./plan.ts";
import type { SiteSources } from "./sources.ts";

/** The kept output, without the indexes and without the stale pages' own files. */
export interface KeptFiles {
  /** The files that belong to a page which is not rendered again. */
  own: string[];
  /** Those of no single page: libraries, copies of sources, and what Quarto makes for the site. */
  shared: string[];
}

export function sortKeptFiles({ kept, stale, changed }: Plan, now: SiteSources): KeptFiles {
  const pages = [kept.sources, now].flatMap(({ pages }) => Object.entries(pages));
  const going = pages.filter(([source]) => stale.has(source));
  const staying = pages.filter(([source]) => !stale.has(source));
  const stayingOutputs = new Set(staying.flatMap(([, { outputs }]) => outputs));
  const files: KeptFiles = { own: [], shared: [] };
  for (const path of Object.keys(kept.output).filter((path) => !INDEXES.includes(path))) {
    const name = path.normalize();
    const owns = ([source, page]: typeof pages[number]): boolean => isOwnFile(name, source, page);
    const goes = going.some(owns);
    const stays = stayingOutputs.has(name) || staying.some(owns);
    if (goes && stays) throw new NeedsWholeRender(`more than one page writes ${path}`);
    // Earlier renders leave such files among the sources, and Quarto writes over them.
    const isOld = name.includes("_files/") || name.endsWith(".html");
    if ((stays && changed.has(name)) || (goes && now.files[name] && !isOld)) {
      throw new NeedsWholeRender(`${path} is both a source and a page's output`);
    }
    if (!goes) files[stays ? "own" : "shared"].push(path);
  }
  return files;
}

/**
 * `paths` are shared files that the partial render did not write. Returns those that a whole render
 * would write. Throws `NeedsWholeRender` if we cannot tell.
 */
export function stillNeeded(
  paths: string[],
  { kept, stale, changed }: Plan,
  now: SiteSources,
  config: ProjectConfig,
): string[] {
  const libraries = libraryFolder(config);
  const sources = Object.keys(kept.pages);
  const going = sources.filter((source) => stale.has(source));
  const staying = sources.filter((source) => !stale.has(source));
  const claimsOf = (
    source: string,
  ): string[] => [...kept.sources.pages[source].mayCopy, ...kept.pages[source].uses];
  const byGoing = new Set(going.flatMap(claimsOf));
  const byStaying = new Set([...staying.flatMap(claimsOf), ...now.shared]);
  // A listing gets its pictures from the pages that it shows, after the files are copied.
  const surelyCopied = new Set(
    staying.flatMap((source) => now.pages[source].lists ? [] : kept.pages[source].copies),
  );
  const hasPatterns = staying.some((source) => now.pages[source].hasResources);
  return paths.filter((path) => {
    const name = path.normalize();
    if (isUnder(libraries, name)) {
      if (!byGoing.has(name)) return true;
    } else if (kept.sources.files[name]) {
      if (!now.files[name]) return false;
      if (
        !changed.has(name) &&
        (surelyCopied.has(name) || (byStaying.has(name) && !byGoing.has(name)))
      ) {
        return true;
      }
      if (byGoing.has(name) && !byStaying.has(name) && !hasPatterns) return false;
    }
    throw new NeedsWholeRender(`we cannot tell whether any page still needs ${path}`);
  });
}
