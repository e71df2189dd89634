import { asList, valueAt } from "../../../base/plain_data.ts";
import { findingFrom } from "../../../model/finding.ts";
import { stringsIn } from "../../../project/layers.ts";
import {
  type ListingDefinition,
  listingsOf,
  type SortKey,
} from "../../../project/listing/definitions.ts";
import { UNKNOWN } from "../../../project/listing/fields.ts";
import type { ListingItem } from "../../../project/listing/items.ts";
import { orderBy, sortOf, sortValue } from "../../../project/listing/order.ts";
import { byteOrderMarkFix } from "../../../project/unread_front_matter.ts";
import { OLD_OUTPUT } from "../advice.ts";
import { isEmptyListing, type Listing, type ListingPage, siteListings } from "../facts/listings.ts";
import type { Inspection } from "../inspection.ts";
import type { Link } from "../output/page.ts";
import type { Violation } from "../rule.ts";
import { compare, type Comparison } from "./compare.ts";
import { feedFaults } from "./feeds.ts";
import { absentNames, omissions } from "./ignored_contents.ts";
import { isDraftItem, matchItems } from "./matching.ts";

function sortingOf(keys: SortKey[]): string {
  const names = keys.map(({ field, descending }) => descending ? `${field} desc` : field);
  return keys.length > 0 ? `sorted by ${names.join(", ")}` : "in the order given";
}

function sortFix({ field }: SortKey): string {
  const also = field === "date-modified" ? " and a `date`" : "";
  return `Give every item a valid \`${field}\`${also}: Quarto cannot sort without it.`;
}

function comparisonOf({ note, output }: Inspection, listing: Listing): Comparison {
  const { lister, definition, name, subject, items, matches, shown } = listing;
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
    subject,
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
    orderFix: invalid && sortFix(invalid),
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
  const subject = `listings.json, ${listing.lister.source}`;
  const place = { name, subject, path: "listings.json", line: undefined };
  return compareLinks(inspection, listing, recorded, pages, place);
}

/** A template may leave items out and reorder them, but its links must lead somewhere. */
function customFaults(inspection: Inspection, listing: Listing): Violation[] {
  const links = [...new Map(listing.shown.links.map((link) => [link.target, link])).values()];
  return compareLinks(inspection, listing, links, []).filter(({ rule }) =>
    rule === "listing-item-dead"
  );
}

function emptyListing(inspection: Inspection, listing: Listing): Violation {
  const { lister, definition, name, subject, items } = listing;
  const [cause] = [...omissions(inspection, listing), ...absentNames(inspection, listing)];
  const meant = items.filter((item) => item.page && !isDraftItem(item));
  const isLost = meant.length > 0 && !definition.options.include && !definition.options.exclude;
  return {
    rule: "listing-empty",
    id: isLost ? "names-pages" : "names-nothing",
    subject: isLost ? `${subject}, ${meant[0].page!.source}` : subject,
    isMinor: !isLost,
    message: `${name} shows nothing` +
      (isLost ? `, though its contents name ${meant[0].page!.source}` : ""),
    fix: cause?.fix ??
      "Check `contents` and its filters. For pages outside this one's folder, write a pattern " +
        'such as "../posts/*.qmd": Quarto finds nothing with "../posts" or "/posts".',
    page: lister.source,
    file: definition.file,
    line: definition.line,
  };
}

function authorFix({ options }: ListingDefinition): string | undefined {
  const name = ["include", "exclude"].flatMap((key) => stringsIn(valueAt(options, key, "author")))
    .find((name) => /^[^ *]+$/.test(name));
  return name && `Write "${name}*" in the filter: Quarto puts a space after a name of one word.`;
}

function faultsOf(inspection: Inspection, listing: Listing): Violation[] {
  const { lister, definition, name } = listing;
  // `listings.json` has one record for a page, so it says nothing sure about one of several listings.
  const isOnly = listingsOf(lister).length === 1;
  const recorded = isOnly ? inspection.output.recorded.get(lister.outputs[0].path) : undefined;
  const ofRecord = (): Violation[] => recorded ? recordFaults(inspection, listing, recorded) : [];
  if (definition.type === "custom") {
    const checked = recorded ? "its links and listings.json" : "its links";
    inspection.note(`${name}: it has a custom template, so only ${checked} were checked`);
    return [...customFaults(inspection, listing), ...ofRecord()];
  }
  const fix = authorFix(definition);
  const faults = compare(inspection, comparisonOf(inspection, listing))
    .map((fault) => fix && /missing|extra/.test(fault.rule) ? { ...fault, fix } : fault);
  if (isEmptyListing(listing)) faults.push(emptyListing(inspection, listing));
  return faults.length > 0 ? faults : ofRecord();
}

function missingListings(
  { site, output }: Inspection,
  { lister, missing }: ListingPage,
): Violation[] {
  return missing.map(({ name, subject }) => ({
    rule: "listing-absent",
    subject,
    message: `${name} is not on its page`,
    fix: /^(website|book)$/.test(site.config.type)
      ? byteOrderMarkFix(lister) ?? OLD_OUTPUT
      : "Set `project.type` to `website`: Quarto makes no listings in other projects.",
    page: lister.source,
    file: output.nameOf(lister.outputs[0].path),
  }));
}

/** Compares every listing and feed with its sources. */
export function listingFaults(inspection: Inspection): Violation[] {
  return siteListings(inspection).pages.flatMap((page) => {
    const { lister, listings, error } = page;
    if (error) {
      const finding = findingFrom(error, "source-unreadable");
      return [{ ...finding, subject: finding.file ?? lister.source, page: lister.source }];
    }
    return [
      ...missingListings(inspection, page),
      ...listings.flatMap((listing) => faultsOf(inspection, listing)),
      ...feedFaults(inspection, page),
    ];
  });
}
