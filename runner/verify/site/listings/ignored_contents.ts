import { join, posix } from "node:path";
import { closest } from "../../../base/did_you_mean.ts";
import { UserError } from "../../../base/errors.ts";
import { kindOf } from "../../../base/paths.ts";
import { readYaml, RepeatedKeyError } from "../../../base/yaml_source.ts";
import { isGlob } from "../../../project/globs.ts";
import { type ContentsPattern, patternsOf } from "../../../project/listing/contents.ts";
import { itemFilter } from "../../../project/listing/fields.ts";
import type { ListingItem } from "../../../project/listing/items.ts";
import type { Site } from "../../../project/site.ts";
import { folderOf, pathFrom } from "../../../project/site_paths.ts";
import type { Listing } from "../facts/listings.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { labelOf } from "./compare.ts";
import { isDraftItem } from "./matching.ts";

/** What is wrong with a listing's settings, before it has a rule and a place. */
export type ListingSlip = Omit<Violation, "rule">;

/** The items that a reader would expect a pattern to match, and that Quarto may not find. */
function doubtfulItems(
  listing: Listing,
  pattern: ContentsPattern,
  unwanted: ContentsPattern[],
): ListingItem[] {
  const passes = itemFilter(listing.definition.options);
  return listing.items.filter((item) => {
    const { file } = item.given;
    return !item.isCertain && !isDraftItem(item) && passes(item.fields) && pattern.plain(file) &&
      !unwanted.some(({ maybe }) => maybe(file)) &&
      (item.page?.rendered ||
        (!/\.\w*md$/i.test(file) && pattern.written.endsWith(posix.extname(file))));
  });
}

/** Whether the output proves that a listing lacks all these items. */
function lacksAll({ output }: Inspection, listing: Listing, items: ListingItem[]): boolean {
  const { definition: { maxItems = Infinity, type }, matches, lister } = listing;
  if (matches.some(({ item }) => item && items.includes(item))) return false;
  if (type !== "custom" && matches.length < maxItems) return matches.every(({ item }) => item);
  // `listings.json` has the pages of the page's last listing, before the template and the limit.
  const recorded = output.recorded.get(lister.outputs[0].path);
  const has = ({ target }: ListingItem): boolean => !!recorded?.some((l) => l.target === target);
  return !!recorded &&
    listing.items.filter((item) => item.page && item.isCertain && !isDraftItem(item)).every(has) &&
    items.every((item) => item.page && !has(item));
}

/** A pattern for the same pages that Quarto reads as it is meant. */
function respelt(
  { lister, items }: Listing,
  { written, isFolder, plain }: ContentsPattern,
): string {
  const from = folderOf(lister.source);
  const path = posix.relative(`/${from}`, `/${pathFrom(from, written)}`);
  const start = path.startsWith("..") ? path : `./${path}`.replace(/\/$/, "");
  const pages = items.filter(({ page, given }) => page && plain(given.file));
  const types = [...new Set(pages.map(({ given }) => posix.extname(given.file).slice(1)))].sort();
  return isFolder ? `${start}/**/*.${types[1] ? `{${types}}` : types[0] ?? "qmd"}` : start;
}

function fixFor(listing: Listing, wanted: ContentsPattern[], [{ given }]: ListingItem[]): string {
  if (/(^|\/)_/.test(given.file)) {
    return `Rename ${given.file}, here too: listings skip files and folders that start with "_".`;
  }
  const changes = wanted.filter(({ isFolder, written }) => isFolder || written.startsWith("/"))
    .map((pattern) => `"${respelt(listing, pattern)}" for "${pattern.written}"`);
  const why = !wanted.some(({ written }) => written.startsWith("/"))
    ? "once a folder is named, Quarto looks only at pages, and only below the listing's own"
    : 'Quarto takes "/" for the listing\'s own folder';
  return changes.length > 0
    ? `In \`contents\`, write ${changes.join(" and ")}: ${why}.`
    : `Name "${
      posix.relative(`/${folderOf(listing.lister.source)}`, `/${given.file}`)
    }" in \`contents\`.`;
}

/** The entries of `contents` that name items of which the listing has none. */
export function omissions(inspection: Inspection, listing: Listing): ListingSlip[] {
  const { lister, definition } = listing;
  const [wanted, unwanted] = patternsOf(inspection.site, lister, definition);
  return wanted.flatMap((pattern) => {
    const items = definition.contents ? doubtfulItems(listing, pattern, unwanted) : [];
    if (items.length === 0 || !lacksAll(inspection, listing, items)) return [];
    return {
      id: "left-out",
      subject: `${listing.subject}, ${pattern.written}, ${labelOf(items[0])}`,
      message: `${listing.name} names "${pattern.written}", but Quarto ` +
        `leaves out ${labelOf(items[0])}${items[1] ? " and the rest of it" : ""}`,
      fix: fixFor(listing, wanted, items),
    };
  });
}

/** Quarto warns only when no entry at all matches. A file of items may be written in the render. */
export function absentNames({ site }: Inspection, listing: Listing): ListingSlip[] {
  const { lister, definition, name, subject } = listing;
  const folder = folderOf(lister.source);
  const [wanted] = patternsOf(site, lister, definition);
  const named = new Set(wanted.map(({ written }) => pathFrom(folder, written)));
  return wanted.flatMap(({ written, maybe }) => {
    const path = pathFrom(folder, written);
    if (isGlob(written) || /\.ya?ml$/i.test(written) || kindOf(join(site.config.dir, path))) {
      return [];
    }
    const files = [...site.tree.keys()];
    if (files.some(maybe)) return [];
    const near = closest(path, new Set([...files, ...files.map(folderOf)]).difference(named));
    return {
      id: "no-such-file",
      subject: `${subject}, ${written}`,
      message: `${name} names "${written}", which does not exist`,
      fix: near
        ? `Did you mean "${posix.relative(`/${folder}`, `/${near}`)}"? If not, take it out.`
        : "Take it out of `contents`, or correct its path from the listing's page.",
    };
  });
}

function mergedItem(site: Site, file: string): ListingSlip[] {
  try {
    if (site.tree.has(file)) readYaml(site.tree.get(file)!, file);
    return [];
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const key = error instanceof RepeatedKeyError ? error.key : undefined;
    if (key !== "title" && key !== "path") return [];
    const message = `An item in ${file} has \`${key}\` twice, so Quarto drops the first`;
    const fix = 'Start each item with "- ", or remove the repeated line.';
    return [{ id: "no-dash", subject: `${file}, ${key}`, message, fix, file, line: error.line }];
  }
}

/** With no dash before it, an item overwrites the one above. */
export function mergedItems({ site }: Inspection, { items }: Listing): ListingSlip[] {
  const files = new Set(items.map(({ given }) => given.file).filter((f) => /\.ya?ml$/i.test(f)));
  return [...files].flatMap((file) => mergedItem(site, file));
}
