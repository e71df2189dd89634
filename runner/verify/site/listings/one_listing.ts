import type { ListingDefinition, SortKey } from "../../../project/listing/definitions.ts";
import { UNKNOWN } from "../../../project/listing/fields.ts";
import type { ListingItem } from "../../../project/listing/items.ts";
import { orderBy, sortOf, sortValue } from "../../../project/listing/order.ts";
import type { Page } from "../../../project/page.ts";
import type { Inspection } from "../inspection.ts";
import type { ShownItem, ShownListing } from "../output/page.ts";
import type { SiteFinding } from "../rules.ts";
import { compare, type Comparison } from "./compare.ts";
import { distinctItems, isDraftItem, type Match, matchItems } from "./matching.ts";

/** One listing: what was asked for, what that comes to, and what the page has. */
export interface Listing {
  lister: Page;
  definition: ListingDefinition;
  items: ListingItem[];
  shown: ShownListing;
  matches: Match[];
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
  return { lister, definition, items, shown, matches: matchItems(inspection, entries, items) };
}

function sortingOf(keys: SortKey[]): string {
  const names = keys.map(({ field, descending }) => descending ? `${field} desc` : field);
  return keys.length > 0 ? `sorted by ${names.join(", ")}` : "in the order given";
}

function comparisonOf({ note }: Inspection, listing: Listing): Comparison {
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
  // Quarto has not always sorted written-out items by default.
  const hasWritten = !definition.sort && items.every(({ writtenIn }) => writtenIn);
  return {
    kind: "listing",
    name,
    lister,
    path: lister.outputs[0].path,
    line: shown.line,
    items,
    matches,
    limit: definition.maxItems,
    orders: [orderBy(keys, shownValue), ...hasWritten ? [orderBy([])] : []],
    sorting: sortingOf(keys),
    orderFix: invalid &&
      `Give every item a valid \`${invalid.field}\`: Quarto cannot sort without it.`,
  };
}

/** A template may leave items out and reorder them, but `listings.json` says what it was given. */
function customFindings(inspection: Inspection, listing: Listing, isOnly: boolean): SiteFinding[] {
  const { lister, definition, shown } = listing;
  const recorded = isOnly ? inspection.output.recorded.get(lister.outputs[0].path) : undefined;
  const checked = recorded ? "only its links and listings.json were" : "only its links were";
  inspection.note(
    `${listingName(lister, definition)}: it has a custom template, so ${checked} checked`,
  );
  const judge = (
    links: ShownListing["links"],
    items: ListingItem[],
    rest: object,
  ): SiteFinding[] => {
    const entries = links.map((link) => ({ ...link, title: "", text: "", values: {} }));
    const matches = matchItems(inspection, entries, items);
    const comparison = comparisonOf(inspection, { ...listing, items, matches });
    return compare(inspection, { ...comparison, limit: undefined, ...rest });
  };
  const links = [...new Map(shown.links.map((link) => [link.target, link])).values()];
  const dead = judge(links, [], {}).filter(({ rule }) => rule === "listing-item-dead");
  if (!recorded) return dead;
  const pages = [
    ...new Map(listing.items.filter(({ page }) => page).map((i) => [i.page, i])).values(),
  ];
  return [...dead, ...judge(recorded, pages, { path: "listings.json", line: undefined })];
}

function emptyListing({ lister, definition, items }: Listing): SiteFinding[] {
  const meant = items.filter((item) => item.page && !isDraftItem(item));
  if (items.some((item) => item.isCertain)) return [];
  const isLost = meant.length > 0 && !definition.options.include && !definition.options.exclude;
  return [{
    rule: "listing-empty",
    severity: isLost ? "error" : "warning",
    message: `${listingName(lister, definition)} shows nothing` +
      (isLost ? `, though its contents name ${meant[0].page!.source}` : ""),
    fix: "Check `contents` and its filters. For pages outside this one's folder, write a pattern " +
      'such as "../posts/*.qmd": Quarto finds nothing with "../posts" or "/posts".',
    page: lister.source,
    file: definition.file,
    line: definition.line,
  }];
}

/** `isOnly` says that the page has no other listing. */
export function listingFindings(
  inspection: Inspection,
  listing: Listing,
  isOnly: boolean,
): SiteFinding[] {
  if (listing.definition.type === "custom") return customFindings(inspection, listing, isOnly);
  const findings = compare(inspection, comparisonOf(inspection, listing));
  return listing.matches.length === 0 ? [...findings, ...emptyListing(listing)] : findings;
}
