import { join } from "node:path";
import { asList, isMapping, type Mapping } from "../../base/plain_data.ts";
import { readYaml } from "../../base/yaml_source.ts";
import type { Page } from "../page.ts";
import type { Site } from "../site.ts";
import { decodeUrl, folderOf, isExternal, pathFrom } from "../site_paths.ts";
import { contentFiles } from "./contents.ts";
import type { ListingDefinition } from "./definitions.ts";
import { fileFields, itemFilter, pageFields } from "./fields.ts";

/** Something that a listing's contents name. Drafts are among them. */
export interface ListingItem {
  page?: Page;
  /** Where it links to: a path in the output, or a URL. */
  target?: string;
  fields: Mapping;
  /** The file in which it is written out, if it is not just matched by a pattern. */
  writtenIn?: string;
  /** Where it comes in the order given: its pattern's position, and its own in that file. */
  given: { position: number; file: string; index: number };
  /** False if we cannot tell whether Quarto lists it. */
  isCertain: boolean;
}

type ItemContent = Omit<ListingItem, "given" | "isCertain"> & { isCertain?: boolean };

function fromFile(site: Site, path: string): ItemContent {
  const page = site.pages.get(path);
  if (!page) return { target: path, fields: fileFields(path), isCertain: !/\.\w*md$/i.test(path) };
  return { page, target: page.outputs[0]?.path, fields: pageFields(site, page) };
}

/** A path to markdown is relative to the file that holds it; any other ends up in a plain link. */
function fromMapping(site: Site, lister: Page, item: Mapping, writtenIn: string): ItemContent {
  const { path } = item;
  if (typeof path !== "string" || !path) return { fields: item, writtenIn };
  if (isExternal(path)) return { fields: item, writtenIn, target: path };
  if (/\.(qmd|md|rmd)$/i.test(path)) {
    const file = fromFile(site, pathFrom(folderOf(writtenIn), path));
    return { ...file, fields: { ...file.fields, ...item, path: file.fields.path }, writtenIn };
  }
  const target = pathFrom(folderOf(lister.source), decodeUrl(path.replace(/[?#].*/, "")));
  const page = site.pages.get(target);
  return { page, fields: item, writtenIn, target: page?.outputs[0]?.path ?? target };
}

function contentsOf(site: Site, lister: Page, path: string): ItemContent[] {
  if (!/\.ya?ml$/i.test(path)) return [fromFile(site, path)];
  const real = site.tree.get(path) ?? join(site.config.dir, path);
  const data = site.generated.get(path) ?? readYaml(real, path, { lastKeyWins: true }).data;
  return asList(data).filter(isMapping).map((item) => fromMapping(site, lister, item, path));
}

/** A listing's items, unsorted. Throws a `UserError` if a YAML file of items is broken. */
export function listingItems(site: Site, lister: Page, listing: ListingDefinition): ListingItem[] {
  const matched = contentFiles(site, lister, listing).flatMap(({ path, position, isCertain }) =>
    contentsOf(site, lister, path).map((content, index) => ({
      ...content,
      given: { position, file: path, index },
      isCertain: isCertain && content.isCertain !== false,
    }))
  );
  // Quarto puts inline items after all that patterns match.
  const inline = (listing.contents ?? []).filter(isMapping).map((item, index) => ({
    isCertain: true,
    ...fromMapping(site, lister, item, lister.source),
    given: { position: Infinity, file: lister.source, index },
  }));
  const passes = itemFilter(listing.options);
  return [...matched, ...inline].flatMap((item) => {
    const verdict = passes(item.fields);
    return verdict === false ? [] : [{ ...item, isCertain: item.isCertain && verdict === true }];
  });
}
