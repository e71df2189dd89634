// What each listing and feed should hold by its sources, beside what the output has.
import { asList, valueAt } from "../../../base/plain_data.ts";
import { rememberedFor } from "../../../base/remembered.ts";
import { isWebPageFormat } from "../../../project/formats.ts";
import { stringsIn } from "../../../project/layers.ts";
import { absentItemFiles } from "../../../project/listing/contents.ts";
import { type ListingDefinition, listingsOf } from "../../../project/listing/definitions.ts";
import { type ListingItem, listingItems } from "../../../project/listing/items.ts";
import type { Page } from "../../../project/page.ts";
import { isExternal, withoutExtension } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";
import { distinctItems, type Match, matchItems } from "../listings/matching.ts";
import type { ShownItem, ShownListing } from "../output/page.ts";

/** A listing that its page's sources ask for. */
interface WantedListing {
  /** The page that has it. */
  lister: Page;
  definition: ListingDefinition;
  /** For messages, as in `The listing "latest" of index.qmd`. */
  name: string;
  /** For a finding's subject, as in `index.qmd#latest`. */
  subject: string;
  items: ListingItem[];
}

/** A listing that is also on the rendered page. */
export interface Listing extends WantedListing {
  shown: ShownListing;
  matches: Match[];
  /** Files of items that it names and that are not there. */
  absent: string[];
}

/** A feed that a page's sources ask for. */
export interface Feed {
  path: string;
  items: ListingItem[];
  limit: number;
  title: unknown;
}

export interface ListingPage {
  lister: Page;
  listings: Listing[];
  /** The listings that the rendered page lacks. */
  missing: WantedListing[];
  feeds: Feed[];
  /** What was thrown when its items were read. */
  error?: unknown;
}

const DEFAULT_FEED_ITEMS = 20;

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

function wantedListing(
  { site }: Inspection,
  lister: Page,
  definition: ListingDefinition,
): WantedListing {
  const { id } = definition;
  const hasId = id !== "listing";
  const name = `The listing ${hasId ? `"${id}" ` : ""}of ${lister.source}`;
  const subject = hasId ? `${lister.source}#${id}` : lister.source;
  return { lister, definition, name, subject, items: listingItems(site, lister, definition) };
}

function shownListing(inspection: Inspection, wanted: WantedListing, shown: ShownListing): Listing {
  const { lister, definition, name } = wanted;
  const items = distinctItems(wanted.items);
  const entries = definition.type === "custom" ? entriesOf(inspection, shown, items) : shown.items;
  const absent = absentItemFiles(inspection.site, lister, definition);
  for (const file of absent) inspection.note(`${name}: its items in ${file}, which does not exist`);
  return { ...wanted, items, shown, absent, matches: matchItems(inspection, entries, items) };
}

/** A page has one feed for all its listings, and one for each category that it names. */
function feedsOf(lister: Page, listings: WantedListing[]): Feed[] {
  const feed = listings.map(({ definition }) => definition.options.feed)
    .find((feed) => feed !== undefined);
  if (!feed) return [];
  const usable = listings.flatMap(({ items }) => items)
    .filter(({ fields }) => fields.title !== undefined && fields.path)
    .map((item) => typeof item.fields.title === "symbol" ? { ...item, isCertain: false } : item);
  const items = [...Map.groupBy(usable, ({ fields }) => fields.path).values()]
    .map((same) => same.find(({ isCertain }) => isCertain) ?? same[0]);
  const limit = Number(valueAt(feed, "items")) || DEFAULT_FEED_ITEMS;
  const title = valueAt(feed, "title");
  const stem = withoutExtension(lister.source);
  const byCategory = stringsIn(valueAt(feed, "categories")).map((category) => ({
    path: `${stem}-${category.toLowerCase()}.xml`,
    items: items.filter(({ fields }) => asList(fields.categories).includes(category)),
  }));
  return [{ path: `${stem}.xml`, items }, ...byCategory].map((each) => ({ ...each, limit, title }));
}

function readPage(inspection: Inspection, lister: Page): ListingPage[] {
  const [{ path, format }] = lister.outputs;
  const rendered = inspection.output.pages.get(path);
  if (!isWebPageFormat(format)) {
    inspection.note(`The listing of ${lister.source}: it is not rendered as a web page`);
    return [];
  }
  if (!rendered || rendered.isBlank || rendered.isRedirect) return [];
  const page: ListingPage = { lister, listings: [], missing: [], feeds: [] };
  let all: WantedListing[];
  try {
    all = listingsOf(lister).map((definition) => wantedListing(inspection, lister, definition));
  } catch (error) {
    return [{ ...page, error }];
  }
  for (const wanted of all) {
    const shown = rendered.listings.find(({ id }) => id === wanted.definition.id);
    if (all.some((other) => other !== wanted && other.subject === wanted.subject)) {
      inspection.note(`${wanted.name}: another listing on the page has the same id`);
    } else if (shown) page.listings.push(shownListing(inspection, wanted, shown));
    else page.missing.push(wanted);
  }
  return [{ ...page, feeds: feedsOf(lister, all) }];
}

/** The listings of every published page. */
export const siteListings = rememberedFor((inspection: Inspection) => {
  const pages = inspection.published
    .filter(({ metadata, language }) => metadata.listing && !language)
    .flatMap((lister) => readPage(inspection, lister));
  return { pages, listings: pages.flatMap(({ listings }) => listings) };
});

/** Whether a listing shows nothing, and its sources do not say for certain that it should. */
export function isEmptyListing({ definition, matches, items }: Listing): boolean {
  return definition.type !== "custom" && matches.length === 0 &&
    !items.some(({ isCertain }) => isCertain);
}

/** Whether an item of a listing or a feed that leads to `target` leads nowhere. */
export function isDeadTarget({ site, output, pageAt }: Inspection, target: string): boolean {
  if (isExternal(target) || output.files.has(target) || pageAt(target)) return false;
  return !/^(\.\.|site_libs)\//.test(target) && !site.unreadable.has(target);
}

/** Where the dead items of the site's listings lead. */
export const deadItemTargets = rememberedFor((inspection: Inspection) => {
  const targets = siteListings(inspection).listings.flatMap(({ definition, shown, matches }) =>
    definition.type === "custom"
      ? shown.links.map(({ target }) => target)
      : matches.flatMap(({ shown, isRepeat }) => isRepeat ? [] : shown.target ?? [])
  );
  return new Set(targets.filter((target) => isDeadTarget(inspection, target)));
});
