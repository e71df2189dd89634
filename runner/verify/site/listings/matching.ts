import type { ListingItem } from "../../../project/listing/items.ts";
import { isHidden } from "../../../project/site.ts";
import { decodeUrl, isExternal } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";
import type { ShownItem } from "../output/page.ts";
import { servedFile } from "../output/urls.ts";

/** An entry in the output, with the item that it stands for if there is one. */
export interface Match {
  shown: ShownItem;
  item?: ListingItem;
  isRepeat: boolean;
}

/** Only letters and digits, which markdown and typography leave alone. */
export function bareText(text: unknown): string {
  return String(text ?? "").normalize().toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

export function isDraftItem({ page }: ListingItem): boolean {
  return page !== undefined && isHidden(page);
}

/** Two items for one page are one item, unless they are written to look different. */
export function distinctItems(items: ListingItem[]): ListingItem[] {
  const seen = new Set<string>();
  return items.toSorted((a, b) => Number(b.isCertain) - Number(a.isCertain)).filter((item) => {
    if (!item.page) return true;
    const { title, subtitle, date, description } = item.fields;
    const key = JSON.stringify([item.target, title, subtitle, date, description]);
    return !seen.has(key) && seen.add(key);
  });
}

/** Pairs entries with items: by where they lead, else by title. */
export function matchItems(
  { output, pageAt }: Inspection,
  entries: ShownItem[],
  items: ListingItem[],
): Match[] {
  const keyOf = (target?: string): unknown => {
    if (target === undefined) return undefined;
    if (isExternal(target)) return decodeUrl(target).replace(/\/$/, "");
    const file = servedFile(output.files, target);
    return pageAt(file) ?? file;
  };
  const titleOf = (item: ListingItem): string =>
    typeof item.fields.title === "symbol" ? "" : bareText(item.fields.title);
  // Published items come first, so that an entry is never taken for a draft with the same title.
  const ranked = items.toSorted((a, b) => Number(isDraftItem(a)) - Number(isDraftItem(b)));
  const byTarget = Map.groupBy(ranked, (item) => keyOf(item.target));
  const byTitle = Map.groupBy(ranked, titleOf);
  const taken = new Set<ListingItem>();
  const take = (options: ListingItem[], title: string): ListingItem | undefined => {
    const free = options.filter((item) => !taken.has(item));
    const item = free.find((each) => titleOf(each) === title) ?? free[0];
    if (item) taken.add(item);
    return item;
  };
  const matches = entries.map((shown): Match => {
    const same = shown.target === undefined ? [] : byTarget.get(keyOf(shown.target)) ?? [];
    const item = take(same, bareText(shown.title));
    return { shown, item, isRepeat: !item && same.length > 0 };
  });
  for (const match of matches.filter(({ item }) => !item)) {
    const { target, title, text } = match.shown;
    const named = (bareText(title) ? byTitle.get(bareText(title)) ?? [] : [])
      .filter((item) => target === undefined || (item.writtenIn && !item.page));
    // Quarto turns a grid card that leads to a draft into the text of its own markup.
    const card = target === undefined && !title &&
      /listing-title[^>]*>([^]*?)<\/h5>/.exec(text)?.[1];
    const options = card ? byTitle.get(bareText(card.replace(/<[^>]*>|&\w+;/g, ""))) ?? [] : named;
    match.item = take(options, bareText(title));
    match.isRepeat = !match.item && (match.isRepeat || options.length > 0);
  }
  return matches;
}
