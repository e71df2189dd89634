import { closest } from "../../../base/did_you_mean.ts";
import { isMapping } from "../../../base/plain_data.ts";
import { stringsIn } from "../../../project/layers.ts";
import { listingsOf } from "../../../project/listing/definitions.ts";
import { listingItems } from "../../../project/listing/items.ts";
import type { Site } from "../../../project/site.ts";
import type { Listing } from "../facts/listings.ts";
import type { ListingSlip } from "./ignored_contents.ts";

const COMMON_FIELDS = ["date", "date-modified", "title", "author", "categories", "order"];

/** A sort as it was surely meant: "date DESC, title" is two keys. */
function sortKeysMeant(text: string): string[] {
  return text.split(",").map((key) =>
    key.trim().replace(/ +(asc|desc)\w*$/i, (_, way: string) => ` ${way.toLowerCase()}`)
  );
}

/** Quarto sorts downwards when a second word is anything but "asc", and upwards with a third. */
function misreadSorts({ name, subject, definition }: Listing): ListingSlip[] {
  const written = definition.sort ? stringsIn(definition.options.sort) : [];
  return written.flatMap((text, at) => {
    const { field, descending } = definition.sort![at];
    const meant = sortKeysMeant(text);
    const isSound = !/ (asc|desc)$/.test(meant[0]) || descending === meant[0].endsWith(" desc");
    if (meant.length === 1 && isSound) return [];
    return {
      id: "misread-sort",
      subject: `${subject}, ${text}`,
      message: `${name} is to be sorted by "${text}", which Quarto ` +
        `reads as "${field}", ${descending ? "descending" : "ascending"}`,
      fix: `Write \`sort: [${written.flatMap(sortKeysMeant).join(", ")}]\`.`,
    };
  });
}

/** Quarto sorts and filters by a field that no item has, with no effect and no warning. */
function misspeltFields(listing: Listing, site: Site): ListingSlip[] {
  const { lister, definition } = listing;
  const { exclude } = definition.options;
  const sorted = (definition.sort ?? []).map(({ field }) => field).filter((f) => !f.endsWith(","));
  return [...sorted, ...Object.keys(isMapping(exclude) ? exclude : {})].flatMap((field) => {
    const near = closest(field.replace(/^category$/, "categories"), COMMON_FIELDS);
    if (!near || near === field) return [];
    const unfiltered = listingItems(site, lister, { ...definition, options: {} });
    const isUsed = (name: string): boolean => unfiltered.some(({ fields }) => fields[name]);
    if (!isUsed(near) || isUsed(field)) return [];
    const subject = `${listing.subject}, ${field}`;
    const message = `${listing.name} goes by \`${field}\`, which no item has`;
    return { id: "misspelt-field", subject, message, fix: `Write \`${near}\`.` };
  });
}

/** Quarto reads `date-modified` only from a page that has a `date`. */
function unreadDates({ name, subject, definition, items }: Listing): ListingSlip[] {
  const isSorted = definition.sort?.some(({ field }) => field === "date-modified");
  const { page } =
    items.find(({ page, writtenIn, isCertain }) =>
      isCertain && !writtenIn && !page?.draft && page?.metadata["date-modified"] &&
      !page.metadata.date
    ) ?? {};
  if (!isSorted || !page) return [];
  return [{
    id: "unread-date",
    subject: `${subject}, date-modified, ${page.source}`,
    message: `${name} is sorted by \`date-modified\`, but Quarto ` +
      `does not read that of ${page.source}`,
    fix: "Give a `date` to each page that has a `date-modified`.",
  }];
}

/** A page has one feed, and takes its settings from the first listing that has the key. */
function overruledFeed({ lister, name, subject, definition }: Listing): ListingSlip[] {
  const first = listingsOf(lister).find(({ options }) => options.feed !== undefined);
  if (!definition.options.feed || first?.options.feed !== false) return [];
  return [{
    id: "feed-forbidden",
    subject: `${subject}, feed, ${first.id}`,
    message: `${name} asks for a feed, but "${first.id}" forbids one`,
    fix: `Take \`feed: false\` out of "${first.id}": a page has one feed for all its listings.`,
  }];
}

export function ignoredSettings(listing: Listing, site: Site): ListingSlip[] {
  return [misreadSorts, misspeltFields, unreadDates, overruledFeed].flatMap((find) =>
    find(listing, site)
  );
}
