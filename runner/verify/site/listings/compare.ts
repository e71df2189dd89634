import { join } from "node:path";
import { kindOf } from "../../../base/paths.ts";
import { isDocument } from "../../../base/paths.ts";
import type { ListingItem } from "../../../project/listing/items.ts";
import type { Order } from "../../../project/listing/order.ts";
import type { Page } from "../../../project/page.ts";
import { isExternal } from "../../../project/site_paths.ts";
import { RENDER_AGAIN } from "../advice.ts";
import { draftAt, type Inspection, predatesDraftModes } from "../inspection.ts";
import { isHtml } from "../output/read_output.ts";
import type { Violation } from "../rule.ts";
import { isDraftItem, type Match } from "./matching.ts";

/** A listing or a feed, with what it should hold and what it does. */
export interface Comparison {
  kind: "listing" | "feed";
  /** As in `The listing "latest" of index.qmd`. */
  name: string;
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
  /** Any one of these will do; the first is today's. */
  orders: Order[];
  /** As in "sorted by date desc". */
  sorting: string;
  /** Set when something that the findings cannot help has upset the order. */
  orderFix?: string;
}

export function labelOf({ page, fields, target }: ListingItem): string {
  return page?.source ??
    (typeof fields.title === "string" ? `"${fields.title}"` : target ?? "an item");
}

function missingItems(inspection: Inspection, comparison: Comparison): Violation[] {
  const { kind, name, lister, items, matches, limit = Infinity, orders, orderFix } = comparison;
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
    // With more items than places, only one that fewer than `limit` others could beat is owed.
    const rivals = items.filter((item) => !isDraftItem(item));
    const isOwed = (item: ListingItem): boolean =>
      rivals.filter((other) => orders[0](other, item) <= 0).length <= limit;
    const sorted = absent.sort(orders[0]).slice(0, limit);
    absent = sorted.filter((item, at) => (at < room || displaced(item)) && isOwed(item));
    if (absent.length === 0 && room > 0) {
      const message = `${name} has ${matches.length} items, but should have ${limit}`;
      return [{ rule: `${kind}-item-missing`, message }];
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
    const message = `${name} lacks ${absent.length - nameless.length} of its items`;
    return [{ rule: `${kind}-item-missing`, message }];
  }
  return absent.map((item) => ({
    rule: `${kind}-item-missing`,
    message: `${name} lacks ${labelOf(item)}`,
    page: (item.page ?? lister).source,
  }));
}

function deadEnd(
  { site, output, pageAt }: Inspection,
  target: string,
): Partial<Violation> | undefined {
  if (isExternal(target) || output.files.has(target) || pageAt(target)) return undefined;
  if (/^(\.\.|site_libs)\//.test(target) || site.unreadable.has(target)) return undefined;
  // A download or a folder may be put on the server by other means than a render.
  const isSure = isHtml(target) || isDocument(target) || site.tree.has(target);
  const fix = "Correct the item's `path` or restore its file, and render the whole site again.";
  return { isMinor: !isSure, fix };
}

function surplusItems(inspection: Inspection, comparison: Comparison): Violation[] {
  const { site, pageAt } = inspection;
  const { kind, name, items, matches, limit = Infinity, isOpenEnded, offersFiles } = comparison;
  const hasPages = items.some(({ page }) => page);
  const faults = matches.flatMap(
    ({ shown: { target, title, line }, item, isRepeat }): Violation[] => {
      if (draftAt(inspection, target) || (item && isDraftItem(item))) return [];
      const label = pageAt(target ?? "")?.source ?? target ?? `"${title.trim()}"`;
      if (isRepeat) {
        const fix = "Name it once in `contents`, and render the whole site again.";
        return [{ rule: `${kind}-item-doubled`, message: `${name} has ${label} twice`, line, fix }];
      }
      const dead = target === undefined ? undefined : deadEnd(inspection, target);
      const message = `${name} has an item that leads to ${target}, which is not there`;
      if (dead) return [{ rule: `${kind}-item-dead`, message, line, ...dead }];
      if (target === undefined || isExternal(target) || site.unreadable.has(target)) return [];
      const isRaw = isDocument(target) && !pageAt(target) && !item?.writtenIn &&
        kindOf(join(site.config.dir, target)) === "file";
      if (isRaw && hasPages && !offersFiles) {
        const message = `${name} leads to ${target}, a source that is not rendered`;
        const fix = `Add "!${target.replace(/.*\//, "")}" to \`contents\`, or move the file.`;
        return [{ rule: `${kind}-item-extra`, message, line, fix }];
      }
      if (item || isOpenEnded || (!pageAt(target) && site.unreadable.size > 0)) return [];
      const surplus = `${name} has ${label}, which its settings do not ask for`;
      // A page whose source is gone is only a warning, here as elsewhere.
      return [{ rule: `${kind}-item-extra`, message: surplus, line, isMinor: !pageAt(target) }];
    },
  );
  const most = isOpenEnded ? limit : Math.min(limit, items.length);
  const count = limit < matches.length
    ? matches.length
    : matches.filter(({ item, shown }) =>
      item || (!draftAt(inspection, shown.target) && (!shown.target || isExternal(shown.target)))
    ).length;
  if (faults.length > 0 || count <= most || site.unreadable.size > 0) return faults;
  const message = `${name} has ${matches.length} items, but should have at most ${most}`;
  return [{ rule: `${kind}-item-extra`, message }];
}

/** The first two entries that are surely the wrong way round, passing over a few that tie. */
function firstInversion(matches: Required<Match>[], order: Order): Required<Match>[] | undefined {
  for (const [index, later] of matches.entries()) {
    const earlier = matches.slice(Math.max(0, index - 8), index)
      .findLast(({ item }) => order(item, later.item) > 0);
    if (earlier) return [earlier, later];
  }
  return undefined;
}

function misorder({ kind, name, matches, orders, sorting, orderFix }: Comparison): Violation[] {
  const known = matches.filter((match): match is Required<Match> =>
    match.item !== undefined && !isDraftItem(match.item)
  );
  const inversions = orders.map((order) => firstInversion(known, order));
  if (inversions.includes(undefined)) return [];
  const [earlier, later] = inversions[0]!;
  return [{
    rule: `${kind}-order`,
    message: `${name} is ${sorting}, but has ${labelOf(earlier.item)} before ${
      labelOf(later.item)
    }`,
    line: later.shown.line,
    ...(orderFix ? { isMinor: true, fix: orderFix } : {}),
  }];
}

/** What is missing, extra, doubled, dead or out of order. Drafts are for other rules to report. */
export function compare(inspection: Inspection, comparison: Comparison): Violation[] {
  const { lister, path, line } = comparison;
  const place = { page: lister.source, file: inspection.output.nameOf(path), line };
  return [
    ...missingItems(inspection, comparison),
    ...surplusItems(inspection, comparison),
    ...misorder(comparison),
  ].map((fault) => ({ fix: RENDER_AGAIN, ...place, ...fault }));
}
