import { Parser } from "htmlparser2";
import { messageOf, UserError } from "../../../base/errors.ts";
import { lineFinder } from "../../../base/line_finder.ts";
import { asList, valueAt } from "../../../base/plain_data.ts";

/** One entry of an index, with its URL as written. */
export interface WrittenEntry {
  url: string;
  line: number;
  title?: string;
}

/** Stands for the URL of an entry that has none. */
export const NO_URL = "(none)";

function parseList(text: string): unknown[] {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    const line = Number(/line (\d+)/.exec(messageOf(error))?.[1] ?? 1);
    throw new UserError(`it is not JSON (${messageOf(error)})`, { line });
  }
  if (Array.isArray(data)) return data;
  throw new UserError("it is not a list");
}

/** JSON.parse keeps no positions, so each string is looked up after the one before it. */
function entryFinder(text: string): (url: unknown, key?: string) => WrittenEntry {
  const lineAt = lineFinder(text);
  let offset = 0;
  let isLost = false;
  return (url, key) => {
    const found = isLost ? -1 : text.indexOf(key ?? JSON.stringify(url), offset);
    isLost = found === -1;
    offset = isLost ? offset : found + 1;
    return { url: String(url ?? NO_URL), line: lineAt(offset) };
  };
}

export function searchEntries(text: string): WrittenEntry[] {
  const find = entryFinder(text);
  return parseList(text).map((entry) => find(valueAt(entry, "href"), '"href":'));
}

/** The items that `listings.json` records for each listing page. */
export function recordedListings(text: string): { page: string; items: WrittenEntry[] }[] {
  const find = entryFinder(text);
  return parseList(text).map((entry) => ({
    page: find(valueAt(entry, "listing"), '"listing":').url,
    items: asList(valueAt(entry, "items")).map((url) => find(url)),
  }));
}

/** The `item`s of a feed or the `url`s of a sitemap. */
export function xmlEntries(text: string): WrittenEntry[] {
  const entries: WrittenEntry[] = [];
  const lineAt = lineFinder(text);
  const open: string[] = [];
  const isEntry = (at: number): boolean => open[at] === "item" || (at === 1 && open[1] === "url");
  const parser = new Parser({
    onopentag(name): void {
      open.push(name);
      if (!isEntry(open.length - 1)) return;
      entries.push({ url: "", title: "", line: lineAt(parser.startIndex) });
    },
    ontext(chunk): void {
      if (!isEntry(open.length - 2)) return;
      if (open.at(-1) === "title") entries.at(-1)!.title += chunk;
      if (open.at(-1) === "link" || open.at(-1) === "loc") entries.at(-1)!.url += chunk;
    },
    onclosetag: () => open.pop(),
  }, { xmlMode: true });
  parser.end(text);
  return entries;
}

export function llmsEntries(text: string): WrittenEntry[] {
  return text.split("\n").flatMap((line, index) => {
    const url = /^\s*[-*] \[.*\]\((.+?\.(?:md|html))\)/.exec(line)?.[1];
    return url ? [{ url, line: index + 1 }] : [];
  });
}
