import { join } from "node:path";
import { isDocument, kindOf } from "../../../base/paths.ts";
import type { ListingItem } from "../../../project/listing/items.ts";
import type { Order } from "../../../project/listing/order.ts";
import type { Page } from "../../../project/page.ts";
import { isExternal } from "../../../project/site_paths.ts";
import { OLD_OUTPUT, thenRender } from "../advice.ts";
import { isDeadTarget } from "../facts/listings.ts";
import { draftAt, type Inspection, predatesDraftModes } from "../inspection.ts";
import { isHtml } from "../output/read_output.ts";
import type { Violation } from "../rule.ts";
import { isDraftItem, type Match } from "./matching.ts";

/** A listing or a feed, with what it should hold and what it does. */
export interface Comparison {
  kind: "listing" | "feed";
  /** As in `The listing "latest" of index.qmd`. */
  name: string;
  subject: string;
  lister: Page;
  /** In the output. */
  path: string;
  line?: number;
  items: ListingItem[];
  matches: Match[];
  limit?: number;
  /** Whether some of its items are written in a file that cannot be seen. */
  isOpenEnded?: boolean;
  /** Whether it is meant to offer files by name, sources among them. */
  offersFiles?: boolean;
  /** Any of these orders is accepted. The first is that of current Quarto. */
  orders: Order[];
  /** As in "sorted by date desc". */
  sorting: string;
  /** Set when an item has no valid value to sort by, which upsets the order. */
  orderFix?: string;
}

/** A way in which a listing or a feed differs. `compare` completes it. */
interface Difference extends Partial<Violation> {
  /** The end of the rule's name, after `listing-` or `feed-`. */
  rule: string;
  /** The items that it is about, as the message names them. */
  about?: string[];
  /** The end of the message, after the name of the listing or the feed. */
  message: string;
}

export function labelOf({ page, fields, target }: ListingItem): string {
  return page?.source ??
    (typeof fields.title === "string" ? `"${fields.title}"` : target ?? "an item");
}

function missingItems(inspection: Inspection, comparison: Comparison): Difference[] {
  const { lister, items, matches, limit = Infinity, orders, orderFix } = comparison;
  const shown = matches.flatMap(({ item }) => item ? [item] : []);
  const present = new Set(shown);
  const wasLeftOut = ({ page }: ListingItem): boolean =>
    page?.draft !== undefined && predatesDraftModes(inspection.output, comparison.path);
  let absent = items.filter((item) =>
    item.isCertain && !isDraftItem(item) && !present.has(item) && !wasLeftOut(item)
  );
  if (absent.length === 0) return [];
  const kept = shown.filter((item) => !isDraftItem(item));
  const room = limit - matches.length;
  if (absent.length > room) {
    const displaced = (item: ListingItem): boolean =>
      !orderFix && orders.every((order) => kept.some((other) => order(item, other) < 0));
    // With more items than places, an item is missing only if it surely ranks within `limit`.
    const rivals = items.filter((item) => !isDraftItem(item));
    const isOwed = (item: ListingItem): boolean =>
      rivals.filter((other) => orders[0](other, item) <= 0).length <= limit;
    const sorted = absent.sort(orders[0]).slice(0, limit);
    absent = sorted.filter((item, at) => (at < room || displaced(item)) && isOwed(item));
    if (absent.length === 0 && room > 0) {
      const message = `has ${matches.length} items, but should have ${limit}`;
      return [{ rule: "item-missing", id: "too-few", message }];
    }
  }
  // An entry with no link and no known title could be any of them.
  const nameless = matches.filter(({ item, shown, isRepeat }) =>
    !item && !isRepeat && (shown.target === undefined || isExternal(shown.target))
  );
  const hasOnlyLinks = nameless.every(({ shown }) => shown.target !== undefined);
  const sure = absent.filter((item) => item.page && hasOnlyLinks);
  if (absent.length - sure.length <= nameless.length) absent = sure;
  else if (!hasOnlyLinks) {
    const message = `lacks ${absent.length - nameless.length} of its items`;
    return [{ rule: "item-missing", id: "unnamed-items", message }];
  }
  return absent.map((item) => ({
    rule: "item-missing",
    id: "item",
    about: [labelOf(item)],
    message: `lacks ${labelOf(item)}`,
    page: (item.page ?? lister).source,
  }));
}

function surplusItem(
  inspection: Inspection,
  comparison: Comparison,
  { shown, item, isRepeat }: Match,
): Difference | undefined {
  const { site, pageAt } = inspection;
  const { target, title, line } = shown;
  if (draftAt(inspection, target) || (item && isDraftItem(item))) return undefined;
  const label = pageAt(target ?? "")?.source ?? target ?? `"${title.trim()}"`;
  const place = { about: [label], line };
  if (isRepeat) {
    const fix = thenRender(inspection, "Name it once in `contents`");
    return { rule: "item-doubled", message: `has ${label} twice`, fix, ...place };
  }
  if (target === undefined || isExternal(target) || site.unreadable.has(target)) return undefined;
  if (isDeadTarget(inspection, target)) {
    // A download or a folder may be put on the server by other means than a render.
    const isMinor = !isHtml(target) && !isDocument(target) && !site.tree.has(target);
    const message = `has an item that leads to ${target}, which is not there`;
    const fix = thenRender(inspection, "Correct the item's `path` or restore its file");
    return { rule: "item-dead", isMinor, message, fix, ...place };
  }
  const isRaw = isDocument(target) && !pageAt(target) && !item?.writtenIn &&
    kindOf(join(site.config.dir, target)) === "file";
  if (isRaw && !comparison.offersFiles && comparison.items.some(({ page }) => page)) {
    const message = `leads to ${target}, a source that is not rendered`;
    const fix = `Add "!${target.replace(/.*\//, "")}" to \`contents\`, or move the file.`;
    return { rule: "item-extra", id: "unrendered", message, fix, ...place };
  }
  if (item || comparison.isOpenEnded || (!pageAt(target) && site.unreadable.size > 0)) {
    return undefined;
  }
  const message = `has ${label}, which its settings do not ask for`;
  // A page whose source is gone is only a warning, here as elsewhere.
  return { rule: "item-extra", id: "item", isMinor: !pageAt(target), message, ...place };
}

function surplusItems(inspection: Inspection, comparison: Comparison): Difference[] {
  const { items, matches, limit = Infinity, isOpenEnded } = comparison;
  const faults = matches.flatMap((match) => surplusItem(inspection, comparison, match) ?? []);
  const most = isOpenEnded ? limit : Math.min(limit, items.length);
  const count = limit < matches.length
    ? matches.length
    : matches.filter(({ item, shown }) =>
      item || (!draftAt(inspection, shown.target) && (!shown.target || isExternal(shown.target)))
    ).length;
  if (faults.length > 0 || count <= most || inspection.site.unreadable.size > 0) return faults;
  const message = `has ${matches.length} items, but should have at most ${most}`;
  return [{ rule: "item-extra", id: "too-many", message }];
}

/** The first two entries that are surely the wrong way round, skipping a few that tie. */
function firstInversion(matches: Required<Match>[], order: Order): Required<Match>[] | undefined {
  for (const [index, later] of matches.entries()) {
    const earlier = matches.slice(Math.max(0, index - 8), index)
      .findLast(({ item }) => order(item, later.item) > 0);
    if (earlier) return [earlier, later];
  }
  return undefined;
}

function wrongOrder({ matches, orders, sorting, orderFix }: Comparison): Difference[] {
  const known = matches.filter((match): match is Required<Match> =>
    match.item !== undefined && !isDraftItem(match.item)
  );
  const inversions = orders.map((order) => firstInversion(known, order));
  if (inversions.includes(undefined)) return [];
  const [earlier, later] = inversions[0]!;
  const about = [labelOf(earlier.item), labelOf(later.item)];
  return [{
    rule: "order",
    about,
    message: `is ${sorting}, but has ${about.join(" before ")}`,
    line: later.shown.line,
    ...(orderFix ? { isMinor: true, fix: orderFix } : {}),
  }];
}

/** What is missing, extra, doubled, dead or out of order. Drafts are for other rules to report. */
export function compare(inspection: Inspection, comparison: Comparison): Violation[] {
  const { kind, name, subject, lister, path, line } = comparison;
  const place = { page: lister.source, file: inspection.output.nameOf(path), line };
  return [
    ...missingItems(inspection, comparison),
    ...surplusItems(inspection, comparison),
    ...wrongOrder(comparison),
  ].map(({ about = [], ...difference }) => ({
    fix: OLD_OUTPUT,
    ...place,
    ...difference,
    rule: `${kind}-${difference.rule}`,
    subject: [subject, ...about].join(", "),
    message: `${name} ${difference.message}`,
  }));
}
