import { join, posix } from "node:path";
import { kindOf } from "../../base/paths.ts";
import { isGlob, type Matcher, pathMatcher } from "../globs.ts";
import type { Page } from "../page.ts";
import type { Site } from "../site.ts";
import { folderOf, pathFrom } from "../site_paths.ts";
import type { ListingDefinition } from "./definitions.ts";

/** A file that a listing's patterns match. */
export interface ContentFile {
  path: string;
  /** The position in `contents` of the first pattern that matches it. */
  position: number;
  /** False when Quarto's versions, or Quarto and the plain reading of the pattern, disagree. */
  isCertain: boolean;
}

export interface ContentsPattern {
  position: number;
  written: string;
  /** What it certainly matches, and what it may match. */
  surely: Matcher;
  maybe: Matcher;
  /** What a reader would take it to match. */
  plain: Matcher;
  isFolder: boolean;
}

function readPattern(
  site: Site,
  folder: string,
  written: string,
  position: number,
): ContentsPattern {
  const isFolder = kindOf(join(site.config.dir, pathFrom(folder, written))) === "folder";
  // Quarto looks for "/x" beside the page, and drops the "./" before a folder.
  const effective = isFolder && written.startsWith("./")
    ? written.slice(2)
    : written.replace(/^\/+/, "./");
  const matches = pathMatcher(folder, effective, true);
  // A plain name means a folder only where that folder is beside the page.
  const name = isFolder || isGlob(written) || written.endsWith("/")
    ? ""
    : posix.basename(pathFrom("", written));
  const beside: Matcher = (path) => path.endsWith(name) && matches(path);
  const plain = pathMatcher(folder, written);
  const below = pathMatcher(folder, written.replace(/^(\.{0,2}\/+)+/, ""), true);
  return {
    position,
    written,
    isFolder,
    plain,
    surely: written.startsWith("/") ? (path) => beside(path) && plain(path) : beside,
    maybe: (path) => beside(path) || plain(path) || (!written.startsWith("./") && below(path)),
  };
}

/** The patterns that take files in, and those that leave them out. */
export function patternsOf(
  site: Site,
  page: Page,
  listing: ListingDefinition,
): ContentsPattern[][] {
  return [false, true].map((negated) =>
    (listing.contents ?? ["*"]).flatMap((written, position) =>
      typeof written === "string" && written.startsWith("!") === negated
        ? [readPattern(site, folderOf(page.source), written.slice(negated ? 1 : 0), position)]
        : []
    )
  );
}

/** Whether a listing's patterns could match a path, which need not exist. */
export function contentMatcher(site: Site, page: Page, listing: ListingDefinition): Matcher {
  const [wanted, unwanted] = patternsOf(site, page, listing);
  return (path) =>
    path !== page.source && wanted.some(({ maybe }) => maybe(path)) &&
    !unwanted.some(({ surely }) => surely(path));
}

/** Files of items that a listing names and that are not there. Code may write them in a render. */
export function absentItemFiles(site: Site, page: Page, listing: ListingDefinition): string[] {
  const [wanted] = patternsOf(site, page, listing);
  const named = wanted.filter(({ written }) => /\.ya?ml$/i.test(written));
  const files = named.length > 0 ? contentFiles(site, page, listing) : [];
  return named.filter(({ maybe }) => !files.some(({ path }) => maybe(path)))
    .map(({ written }) => written);
}

/** The files that a listing takes its items from. */
export function contentFiles(site: Site, page: Page, listing: ListingDefinition): ContentFile[] {
  const [wanted, unwanted] = patternsOf(site, page, listing);
  // Once one pattern is a folder, Quarto matches all of them against the site's pages alone.
  const pagesOnly = !listing.contents || wanted.some(({ isFolder }) => isFolder);
  const found = new Map<string, ContentFile>();
  for (const { written, position, surely, maybe, isFolder } of wanted) {
    const named = pathFrom(folderOf(page.source), written);
    const exists = !isGlob(written) &&
      (site.generated.has(named) || kindOf(join(site.config.dir, named)) === "file");
    const paths = isFolder || !listing.contents ? site.pages.keys() : site.tree.keys();
    for (const path of [...(exists ? [named] : []), ...paths]) {
      if (path === page.source || !maybe(path) || found.get(path)?.isCertain) continue;
      if (unwanted.some((pattern) => pattern.surely(path))) continue;
      if (site.pages.get(path)?.language !== page.language) continue;
      const isPage = site.pages.get(path)?.rendered === true;
      const isCertain = surely(path) && !unwanted.some((pattern) => pattern.maybe(path)) &&
        (isPage || (!pagesOnly && !/(^|\/)_/.test(path))) &&
        !(pagesOnly && written.startsWith(".."));
      found.set(path, { path, position, isCertain });
    }
  }
  return [...found.values()];
}
