// Which files can a page's listings show? `--changed` and partial renders ask here. The cache does not
// need to: a listing page's key holds every file of its project.
import { join } from "node:path";
import { isDocument, relativePosix } from "../../base/paths.ts";
import { rememberedFor } from "../../base/remembered.ts";
import { isScript } from "../../base/script.ts";
import type { Matcher } from "../../project/globs.ts";
import { contentMatcher, patternsOf } from "../../project/listing/contents.ts";
import { type ListingDefinition, listingsOf } from "../../project/listing/definitions.ts";
import { listingItems } from "../../project/listing/items.ts";
import { filesMentioned } from "../../project/mentions.ts";
import type { Page } from "../../project/page.ts";
import { readSite, type Site } from "../../project/site.ts";
import { folderOf, isUnder } from "../../project/site_paths.ts";

/** False for a listing that takes items from YAML, or from files that are not pages. */
export function listsOnlyPages(site: Site, page: Page, listing: ListingDefinition): boolean {
  return (listing.contents ?? []).every((each) => typeof each === "string") &&
    patternsOf(site, page, listing)[0].every(({ isFolder, written }) =>
      !listing.contents || isFolder || /\.(?:\w*md|ipynb)$/i.test(written)
    );
}

/** Whether a listing may show a path in the project. The file may be deleted, or a draft. */
export function mayShow(site: Site, page: Page, listing: ListingDefinition): Matcher {
  const matches = contentMatcher(site, page, listing);
  if (listsOnlyPages(site, page, listing)) {
    return (path) => matches(path) && (isDocument(path) || isScript(path));
  }
  // We ignore `include` and `exclude`, since a change may be what removed an item.
  const items = listingItems(site, page, { ...listing, options: {} });
  const named = new Set(
    items.flatMap((item) => [item.writtenIn, item.page?.source ?? item.target]),
  );
  return (path) => matches(path) || (named.has(path) && path !== page.source);
}

const mentionedBy = rememberedFor((page: Page) => new Set(filesMentioned(page)));

/** The pages whose entries in a listing may take their settings or their picture from this file. */
function pagesShownWith(name: string, { pages }: Site): string[] {
  if (/(^|\/)_metadata\.ya?ml$/.test(name)) {
    return [...pages.keys()].filter((source) => isUnder(folderOf(name), source));
  }
  if (!/\.(?:png|jpe?g|gif|svg|webp|avif)$/i.test(name)) return [];
  return [...pages.keys()].filter((source) => mentionedBy(pages.get(source)!).has(name));
}

/** From each listing page to those of `changedPaths` that it depends on. All paths are absolute. */
export function listingPagesShowing(
  projectDir: string,
  profiles: string[],
  changedPaths: string[],
): Map<string, string[]> {
  const site = readSite(projectDir, profiles);
  const changed = changedPaths.map((path) => {
    const name = relativePosix(projectDir, path).normalize();
    return { path, names: [name, ...pagesShownWith(name, site)] };
  });
  const found = new Map<string, string[]>();
  for (const page of site.pages.values()) {
    const matchers = listingsOf(page).map((listing) => mayShow(site, page, listing));
    const shown = changed.filter(({ names }) => matchers.some((matches) => names.some(matches)));
    if (shown.length === 0) continue;
    const path = site.tree.get(page.source) ?? join(projectDir, page.source);
    found.set(path, shown.map(({ path }) => path));
  }
  return found;
}
