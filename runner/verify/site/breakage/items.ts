import type { ListingItem } from "../../../project/listing/items.ts";
import { type Listing, type ListingPage, siteListings } from "../facts/listings.ts";
import type { Inspection } from "../inspection.ts";
import { bareText, isDraftItem } from "../listings/matching.ts";
import type { Violation } from "../rule.ts";
import { mergeOccurrences, type Occurrence } from "./occurrences.ts";
import { sourcesOf } from "./places.ts";

/** A violation by an item, or by a feed entry that matches no item. */
type ItemFault = Omit<Occurrence, "page" | "place"> & { item?: ListingItem };

/** If a listing has this many cards and none has a path, it gets one finding for them all. */
const MANY_CARDS = 5;

const NAME_A_SOURCE =
  "A feed can only lead to pages of the site. Make the item's `path` a page's " +
  "source, such as posts/a.qmd; for a download or another site, write a page that links to it.";

function emptyLinks({ matches, name, subject, definition }: Listing): ItemFault[] {
  if (definition.type === "custom") return [];
  const empty = matches.filter(({ shown, item }) =>
    shown.hasEmptyLink && !(item && isDraftItem(item))
  );
  const faults = empty.map(({ shown, item }) => {
    const misnamed = ["href", "url", "link"].find((key) => item?.fields[key]);
    return {
      rule: "card-link-empty",
      id: "one-card",
      subject: shown.title.trim(),
      message: `The card "${shown.title.trim()}" has a link that leads nowhere`,
      fix: misnamed
        ? `Write \`path\` in place of \`${misnamed}\`.`
        : "Give the item a `path`, or the listing `type: table`, which needs none.",
      item,
    };
  });
  if (empty.length < MANY_CARDS || empty.length < matches.length) return faults;
  const message = `${name} has only cards whose links lead nowhere`;
  return [{ ...faults[0], id: "all-cards", subject, message, item: undefined }];
}

const ADD_TITLE_BLOCK =
  "Quarto takes it from the page's title block, which a deck lacks. End the " +
  'page with `<div id="title-block-header" hidden><h1 class="title">Its title</h1></div>`.';

function feedEntries({ output }: Inspection, { listings, feeds }: ListingPage): ItemFault[] {
  const items = listings.flatMap((listing) => listing.items);
  const entries = feeds.flatMap(({ path }) => output.indexes.get(path) ?? []);
  return entries.flatMap(({ target, title = "" }): ItemFault[] => {
    const isHome = /^(index\.html)?$/.test(target);
    const own = items.find((item) => item.page && item.target === target);
    if (!title.trim()) {
      const item = own ?? items.find(({ fields }) => fields.title === "");
      // An entry that stands for no item, or for a draft, has a rule of its own.
      if (item ? isDraftItem(item) : !isHome) return [];
      const subject = own?.page?.source ?? item?.target ?? target;
      const message = `The feed's item for ${subject} has no title`;
      const giveTitle = `Give ${own?.page?.source ?? "it"} a \`title\`.`;
      const fix = own?.page?.metadata.title ? ADD_TITLE_BLOCK : giveTitle;
      return [{ rule: "feed-item-untitled", subject, message, fix, item }];
    }
    if (!isHome) return [];
    const item = items.find(({ fields }) => bareText(fields.title) === bareText(title));
    if (own && (!item || item === own)) return [];
    const message = `The feed's item "${title.trim()}" leads to the home page`;
    return [{ rule: "feed-item-home", subject: title.trim(), message, fix: NAME_A_SOURCE, item }];
  });
}

/** Cards and feed items that a reader cannot follow. */
export function itemFaults(inspection: Inspection): Violation[] {
  const sources = sourcesOf(inspection.site);
  const placeOf = ({ definition }: Listing, item?: ListingItem): Occurrence["place"] => {
    if (item?.page && !item.writtenIn) return { file: item.page.source, line: 1 };
    const clue = String(item?.fields.title || item?.fields.path || "");
    const lines = clue && item?.writtenIn ? sources.linesOf(item.writtenIn) : [];
    const { file, line } = lines.find(({ text }) => text.includes(clue)) ?? definition;
    return { file, line };
  };
  const pages = siteListings(inspection).pages.filter(({ listings }) => listings.length > 0);
  const occurrences = pages.flatMap((page) =>
    [...page.listings.flatMap(emptyLinks), ...feedEntries(inspection, page)]
      .map(({ item, ...fault }) => ({
        ...fault,
        page: page.lister.source,
        place: placeOf(page.listings[0], item),
      }))
  );
  return mergeOccurrences(inspection, occurrences);
}
