import { feedOrder } from "../../../project/listing/order.ts";
import type { Page } from "../../../project/page.ts";
import { byteOrderMarkFix } from "../../../project/unread_front_matter.ts";
import { OLD_OUTPUT } from "../advice.ts";
import type { Feed, ListingPage } from "../facts/listings.ts";
import type { Inspection } from "../inspection.ts";
import { outputFileFix, settingFix } from "../page_causes.ts";
import type { Violation } from "../rule.ts";
import { compare } from "./compare.ts";
import { matchItems } from "./matching.ts";

function absentFeed(
  { site, output }: Inspection,
  lister: Page,
  { path, title }: Feed,
): Violation[] {
  if (output.files.has(path)) return [];
  const fix = settingFix(site.config, "site-url") ??
    (title ? undefined : settingFix(site.config, "title")) ??
    outputFileFix(lister) ?? byteOrderMarkFix(lister) ?? OLD_OUTPUT;
  return [{
    rule: "feed-absent",
    subject: path,
    message: `Its listing asks for a feed, but there is no ${path}`,
    fix,
    page: lister.source,
    file: output.nameOf(path),
  }];
}

/** Compares the feeds of a page's listings with their sources. */
export function feedFaults(
  inspection: Inspection,
  { lister, listings, feeds }: ListingPage,
): Violation[] {
  return feeds.flatMap((feed) => {
    const { path, items } = feed;
    const entries = inspection.output.indexes.get(path);
    if (!entries) return absentFeed(inspection, lister, feed);
    // Quarto links an item that is no page to the home page, so only its title tells it apart.
    const shown = entries.map(({ target, title = "", line }) => {
      const isHome = /^(index\.html)?$/.test(target) &&
        !items.some((item) => item.target === target);
      return { line, title, target: isHome ? undefined : target, text: "", values: {} };
    });
    return compare(inspection, {
      ...feed,
      kind: "feed",
      lister,
      subject: path,
      isOpenEnded: listings.some(({ absent }) => absent.length > 0),
      name: `The feed ${path}`,
      matches: matchItems(inspection, shown, items),
      orders: [feedOrder],
      sorting: "newest first",
    });
  });
}
