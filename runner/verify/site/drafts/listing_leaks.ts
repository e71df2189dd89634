import { stringsIn } from "../../../project/layers.ts";
import { type Listing, siteListings } from "../facts/listings.ts";
import type { Inspection } from "../inspection.ts";
import { bareText, isDraftItem } from "../listings/matching.ts";
import type { OutputPage } from "../output/page.ts";
import type { Leak } from "./leak.ts";

function categoryLeaks(rendered: OutputPage, listings: Listing[]): Leak[] {
  const items = listings.flatMap((listing) => listing.items);
  const shown = new Set(listings.flatMap(({ matches }) => matches.map(({ item }) => item?.page)));
  const owners = Map.groupBy(
    items.flatMap((item) => stringsIn(item.fields.categories).map((name) => ({ item, name }))),
    ({ name }) => bareText(name),
  );
  const isExplained = listings.every(({ matches }) => matches.every(({ item }) => item));
  return rendered.categories.flatMap(({ name, line }) => {
    const having = (owners.get(bareText(name)) ?? []).map(({ item }) => item);
    if (!having.every(isDraftItem)) return [];
    const listed = having.filter(({ page }) => shown.has(page));
    if (listed.length === 0 && !isExplained) return [];
    return (listed.length > 0 ? listed : having).map(({ page }): Leak => ({
      draft: page!,
      rule: "draft-category",
      subject: name.trim(),
      path: rendered.path,
      line,
      what: `A listing offers "${name.trim()}", a category that only drafts have`,
    }));
  });
}

function entryLeaks({ lister, name, subject, matches }: Listing): Leak[] {
  return matches.flatMap(({ item, shown }): Leak[] => {
    if (!item || !isDraftItem(item)) return [];
    const about = { rule: "draft-in-listing", id: "listing-item", subject, draft: item.page! };
    return [{ ...about, path: lister.outputs[0].path, line: shown.line, what: `${name} shows it` }];
  });
}

/** Drafts that listings show without a link. */
export function listingLeaks(inspection: Inspection): Leak[] {
  return siteListings(inspection).pages.flatMap(({ lister, listings }) => [
    ...listings.flatMap(entryLeaks),
    ...categoryLeaks(inspection.output.pages.get(lister.outputs[0].path)!, listings),
  ]);
}
