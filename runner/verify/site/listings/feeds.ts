import { asList, valueAt } from "../../../base/plain_data.ts";
import { stringsIn } from "../../../project/layers.ts";
import type { ListingDefinition } from "../../../project/listing/definitions.ts";
import type { ListingItem } from "../../../project/listing/items.ts";
import { feedOrder } from "../../../project/listing/order.ts";
import type { Page } from "../../../project/page.ts";
import { withoutExtension } from "../../../project/site_paths.ts";
import { byteOrderMarkFix } from "../../../project/unread_front_matter.ts";
import { RENDER_AGAIN } from "../advice.ts";
import type { Inspection } from "../inspection.ts";
import { outputFileFix, settingFix } from "../page_causes.ts";
import type { Violation } from "../rule.ts";
import { compare, type Comparison } from "./compare.ts";
import { matchItems } from "./matching.ts";

const DEFAULT_ITEMS = 20;

function absentFeed({ site, output }: Inspection, { lister, path, title }: Feed): Violation[] {
  if (output.files.has(path)) return [];
  const fix = settingFix(site.config, "site-url") ??
    (title ? undefined : settingFix(site.config, "title")) ??
    outputFileFix(lister) ?? byteOrderMarkFix(lister) ?? RENDER_AGAIN;
  return [{
    rule: "feed-absent",
    message: `Its listing asks for a feed, but there is no ${path}`,
    fix,
    page: lister.source,
    file: output.nameOf(path),
  }];
}

type Feed = Pick<Comparison, "lister" | "path" | "items" | "limit" | "isOpenEnded"> & {
  title: unknown;
};

function compareFeed(inspection: Inspection, feed: Feed): Violation[] {
  const { path, items } = feed;
  const entries = inspection.output.indexes.get(path);
  if (!entries) return absentFeed(inspection, feed);
  // Quarto links an item that is no page to the home page, so only its title tells it apart.
  const shown = entries.map(({ target, title = "", line }) => {
    const isHome = /^(index\.html)?$/.test(target) && !items.some((item) => item.target === target);
    return { line, title, target: isHome ? undefined : target, text: "", values: {} };
  });
  return compare(inspection, {
    ...feed,
    kind: "feed",
    name: `The feed ${path}`,
    matches: matchItems(inspection, shown, items),
    orders: [feedOrder],
    sorting: "newest first",
  });
}

/** A page has one feed for all its listings, and one for each category that it names. */
export function feedFaults(
  inspection: Inspection,
  lister: Page,
  listings: ListingDefinition[],
  listed: ListingItem[],
  isOpenEnded: boolean,
): Violation[] {
  const feed = listings.find(({ options }) => options.feed !== undefined)?.options.feed;
  if (!feed) return [];
  const usable = listed.filter(({ fields }) => fields.title !== undefined && fields.path)
    .map((item) => typeof item.fields.title === "symbol" ? { ...item, isCertain: false } : item);
  const items = [...Map.groupBy(usable, ({ fields }) => fields.path).values()]
    .map((same) => same.find(({ isCertain }) => isCertain) ?? same[0]);
  const limit = Number(valueAt(feed, "items")) || DEFAULT_ITEMS;
  const title = valueAt(feed, "title");
  const stem = withoutExtension(lister.source);
  return [
    { path: `${stem}.xml`, items },
    ...stringsIn(valueAt(feed, "categories")).map((category) => ({
      path: `${stem}-${category.toLowerCase()}.xml`,
      items: items.filter(({ fields }) => asList(fields.categories).includes(category)),
    })),
  ].flatMap((each) => compareFeed(inspection, { ...each, lister, limit, isOpenEnded, title }));
}
