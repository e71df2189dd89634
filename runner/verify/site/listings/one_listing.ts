import { asList, valueAt } from "../../../base/plain_data.ts";
import { stringsIn } from "../../../project/layers.ts";
import { absentItemFiles } from "../../../project/listing/contents.ts";
import type { ListingDefinition, SortKey } from "../../../project/listing/definitions.ts";
import { UNKNOWN } from "../../../project/listing/fields.ts";
import type { ListingItem } from "../../../project/listing/items.ts";
import { orderBy, sortOf, sortValue } from "../../../project/listing/order.ts";
import type { Page } from "../../../project/page.ts";
import type { Inspection } from "../inspection.ts";
import type { Link, ShownItem, ShownListing } from "../output/page.ts";
import type { Violation } from "../rule.ts";
import { compare, type Comparison } from "./compare.ts";
import { distinctItems, isDraftItem, type Match, matchItems } from "./matching.ts";

/** One listing: what was asked for, what that comes to, and what the page has. */
export interface Listing {
  lister: Page;
  definition: ListingDefinition;
  items: ListingItem[];
  shown: ShownListing;
  matches: Match[];
  /** Files of items that it names and that are not there. */
  absent: string[];
}

export function listingName(lister: Page, { id }: ListingDefinition): string {
  return `The listing ${id === "listing" ? "" : `"${id}" `}of ${lister.source}`;
}

/** A custom template has no fixed markup, so its entries are its links to its items. */
function entriesOf(inspection: Inspection, shown: ShownListing, items: ListingItem[]): ShownItem[] {
  const pages = new Set(items.map(({ page }) => page));
  const first = new Map<string, ShownItem>();
  for (const { target, line } of shown.links) {
    const page = inspection.pageAt(target);
    if (!page || !pages.has(page) || first.has(page.source)) continue;
    first.set(page.source, { target, line, title: "", text: "", values: {} });
  }
  return [...first.values()];
}

export function listingOf(
  inspection: Inspection,
  lister: Page,
  definition: ListingDefinition,
  all: ListingItem[],
  shown: ShownListing,
): Listing {
  const items = distinctItems(all);
  const entries = definition.type === "custom" ? entriesOf(inspection, shown, items) : shown.items;
  const absent = absentItemFiles(inspection.site, lister, definition);
  const name = listingName(lister, definition);
  for (const file of absent) inspection.note(`${name}: its items in ${file}, which does not exist`);
  const matches = matchItems(inspection, entries, items);
  return { lister, definition, items, shown, absent, matches };
}

function sortingOf(keys: SortKey[]): string {
  const names = keys.map(({ field, descending }) => descending ? `${field} desc` : field);
  return keys.length > 0 ? `sorted by ${names.join(", ")}` : "in the order given";
}

function comparisonOf({ note, output }: Inspection, listing: Listing): Comparison {
  const { lister, definition, items, matches, shown } = listing;
  const name = listingName(lister, definition);
  const keys = sortOf(definition, items);
  const entries = new Map(matches.map(({ item, shown }) => [item, shown]));
  const shownValue = (item: ListingItem, field: string): number | undefined =>
    entries.get(item)?.values[field] ?? undefined;
  for (const key of keys) {
    if (!items.some((item) => !isDraftItem(item) && sortValue(item, key) === UNKNOWN)) continue;
    note(`${name}: the sources do not give every ${key.field}, so the page's own values were used`);
  }
  const invalid = keys.find(({ field }) =>
    matches.some(({ shown }) => shown.values[field] === null)
  );
  const version = output.pages.get(lister.outputs[0].path)?.version ?? Infinity;
  // Before 1.3 the default order left written-out items as given, and before 1.2 ignored `order`.
  const older = definition.sort || version >= 103 ? [] : [
    ...items.every(({ writtenIn }) => writtenIn) ? [orderBy([])] : [],
    orderBy([{ field: "title", descending: false }]),
  ];
  return {
    kind: "listing",
    name,
    lister,
    path: lister.outputs[0].path,
    line: shown.line,
    items,
    matches,
    limit: definition.maxItems,
    isOpenEnded: listing.absent.length > 0,
    offersFiles: asList(definition.options.fields).includes("filename"),
    orders: [orderBy(keys, shownValue), ...older],
    sorting: sortingOf(keys),
    orderFix: invalid &&
      `Give every item a valid \`${invalid.field}\`` +
        `${
          invalid.field === "date-modified" ? " and a `date`" : ""
        }: Quarto cannot sort without it.`,
  };
}

/** Compares some links, in place of the listing's own entries, with some of its items. */
function compareLinks(
  inspection: Inspection,
  listing: Listing,
  links: Link[],
  items: ListingItem[],
  place: Partial<Comparison> = {},
): Violation[] {
  const entries = links.map((link) => ({ ...link, title: "", text: "", values: {} }));
  const matches = matchItems(inspection, entries, items);
  const comparison = comparisonOf(inspection, { ...listing, items, matches });
  return compare(inspection, { ...comparison, limit: undefined, ...place });
}

/** `listings.json` has the pages that a listing was given, before `max-items` and any template. */
function recordFaults(inspection: Inspection, listing: Listing, recorded: Link[]): Violation[] {
  const byPage = Map.groupBy(listing.items.filter(({ page }) => page), ({ page }) => page);
  const pages = [...byPage.values()]
    .map(([item]) => item.fields.outputHref ? item : { ...item, isCertain: false });
  const name = `What listings.json records of ${listing.lister.source}`;
  const place = { name, path: "listings.json", line: undefined };
  return compareLinks(inspection, listing, recorded, pages, place);
}

/** A template may leave items out and reorder them, but its links must lead somewhere. */
function customFaults(inspection: Inspection, listing: Listing): Violation[] {
  const links = [...new Map(listing.shown.links.map((link) => [link.target, link])).values()];
  return compareLinks(inspection, listing, links, []).filter(({ rule }) =>
    rule === "listing-item-dead"
  );
}

function emptyListing({ lister, definition, items }: Listing): Violation[] {
  const meant = items.filter((item) => item.page && !isDraftItem(item));
  if (items.some((item) => item.isCertain)) return [];
  const isLost = meant.length > 0 && !definition.options.include && !definition.options.exclude;
  return [{
    rule: "listing-empty",
    isMinor: !isLost,
    message: `${listingName(lister, definition)} shows nothing` +
      (isLost ? `, though its contents name ${meant[0].page!.source}` : ""),
    fix: "Check `contents` and its filters. For pages outside this one's folder, write a pattern " +
      'such as "../posts/*.qmd": Quarto finds nothing with "../posts" or "/posts".',
    page: lister.source,
    file: definition.file,
    line: definition.line,
  }];
}

function authorFix({ options }: ListingDefinition): string | undefined {
  const name = ["include", "exclude"].flatMap((key) => stringsIn(valueAt(options, key, "author")))
    .find((name) => /^[^ *]+$/.test(name));
  return name && `Write "${name}*" in the filter: Quarto puts a space after a name of one word.`;
}

/** `isOnly` says that the page has no other listing, so that `listings.json` speaks of this one. */
export function faultsOf(
  inspection: Inspection,
  listing: Listing,
  isOnly: boolean,
): Violation[] {
  const { lister, definition, matches } = listing;
  const recorded = isOnly ? inspection.output.recorded.get(lister.outputs[0].path) : undefined;
  const ofRecord = (): Violation[] => recorded ? recordFaults(inspection, listing, recorded) : [];
  if (definition.type === "custom") {
    const checked = recorded ? "its links and listings.json" : "its links";
    const name = listingName(lister, definition);
    inspection.note(`${name}: it has a custom template, so only ${checked} were checked`);
    return [...customFaults(inspection, listing), ...ofRecord()];
  }
  const fix = authorFix(definition);
  const faults = compare(inspection, comparisonOf(inspection, listing))
    .map((fault) => fix && /missing|extra/.test(fault.rule) ? { ...fault, fix } : fault);
  if (matches.length === 0) faults.push(...emptyListing(listing));
  return faults.length > 0 ? faults : ofRecord();
}
