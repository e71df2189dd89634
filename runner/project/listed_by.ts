import { join } from "node:path";
import { isDocument, relativePosix } from "../base/paths.ts";
import { isScript } from "../base/script.ts";
import { isMapping } from "../base/plain_data.ts";
import { contentMatcher } from "./listing/contents.ts";
import { type ListingDefinition, listingsOf } from "./listing/definitions.ts";
import { listingItems } from "./listing/items.ts";
import type { Page } from "./page.ts";
import { readSite, type Site } from "./site.ts";
import { folderOf, isUnder } from "./site_paths.ts";

function shows(site: Site, page: Page, listing: ListingDefinition): (path: string) => boolean {
  const matches = contentMatcher(site, page, listing);
  // We ignore `include` and `exclude`, since the change may be what removed an item.
  const items = listingItems(site, page, { ...listing, options: {} });
  const sources = new Set(
    items.flatMap((item) => [item.writtenIn, item.page?.source ?? item.target]),
  );
  const hasFiles = items.some((item) => !item.page) ||
    listing.contents?.some((each) => isMapping(each) || /\.\w+$/.test(String(each)));
  return (path) => {
    if (/(^|\/)_metadata\.ya?ml$/.test(path)) {
      return items.some((item) => item.page && isUnder(folderOf(path), item.page.source));
    }
    if (path === page.source) return false;
    return sources.has(path) ||
      (matches(path) && Boolean(isDocument(path) || isScript(path) || hasFiles));
  };
}

/**
 * From each listing page to those of `changedPaths` that its listings could show. All paths are
 * absolute; a changed one may be deleted, or a draft.
 */
export function listingPagesShowing(
  projectDir: string,
  profiles: string[],
  changedPaths: string[],
): Map<string, string[]> {
  const site = readSite(projectDir, profiles);
  const changed = changedPaths.map((path) => [path, relativePosix(projectDir, path).normalize()]);
  const found = new Map<string, string[]>();
  for (const page of site.pages.values()) {
    const tests = listingsOf(page).map((listing) => shows(site, page, listing));
    const shown = changed.filter(([, name]) => tests.some((test) => test(name)));
    if (shown.length === 0) continue;
    const path = site.tree.get(page.source) ?? join(projectDir, page.source);
    found.set(path, shown.map(([path]) => path));
  }
  return found;
}
