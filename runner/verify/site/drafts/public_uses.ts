import type { Page } from "../../../project/page.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import { canReadLinks } from "../output/links.ts";
import { declaredResources } from "./resources.ts";
import { IN_A_LINK, sourceSearch } from "./source_names.ts";
import { useReader, type Uses } from "./uses.ts";

/** What the published part of the site uses. That part is all but hidden pages and `inDoubt`. */
export function publicUses(inspection: Inspection, inDoubt: Set<string>): Uses {
  if (inDoubt.size === 0) return { files: new Set(), computed: [] };
  const { site, output, pageAt } = inspection;
  const { readable, isLibrary, usesOf } = useReader(inspection);
  const isPublic = (page?: Page): boolean => !page || !mustBeGone(inspection, page);
  const pages = [...site.pages.values()].filter(isPublic);
  const linkedInSource = sourceSearch(site.config.dir, [...inDoubt], IN_A_LINK);
  const named = [
    ...declaredResources(pages, [...inDoubt]),
    ...pages.filter(({ outputs }) => !outputs.some(({ path }) => canReadLinks(path)))
      .flatMap(linkedInSource),
  ];
  // Often the pages' links, which have been read already, account for every file.
  const unexplained = inDoubt.difference(new Set(named));
  for (const { path, links } of output.pages.values()) {
    if (inDoubt.has(path) || !isPublic(pageAt(path))) continue;
    for (const { target } of links) unexplained.delete(target);
  }
  if (unexplained.size === 0) return { files: inDoubt, computed: [] };
  // An index only repeats what its pages have, and it may still list a hidden page.
  const isPublished = (path: string): boolean =>
    (output.files.has(path) || isLibrary(path)) && isPublic(pageAt(path)) &&
    !output.indexes.has(path) && path !== "listings.json";
  const starts = [...readable.keys()].filter((path) => isPublished(path) && !inDoubt.has(path));
  const uses = usesOf([...starts, ...named], (path) => inDoubt.has(path) || isPublished(path));
  return { ...uses, files: uses.files.union(new Set(named)) };
}
