// The one reader of a site's indexes: search.json, listings.json, sitemap.xml, llms.txt and feeds.
// The checks, the guard and partial renders all work from its entries and their positions.
import { Parser } from "htmlparser2";
import { messageOf, UserError } from "../../../base/errors.ts";
import { lineFinder } from "../../../base/line_finder.ts";
import { valueAt } from "../../../base/plain_data.ts";
import type { Range } from "../../../document/element.ts";

/** One entry of an index, with its URL as written and its range in the file's text. */
export interface WrittenEntry extends Range {
  url: string;
  /** In JSON, the line of its URL. Otherwise its first line. */
  line: number;
  /** Of a feed's item. */
  title?: string;
  /** In `search.json`, the heading and text that a search looks through. */
  text?: string;
  /** In `listings.json`, the pages that this page's listing was given. */
  items?: WrittenEntry[];
}

/** Stands for the URL of an entry that has none. */
export const NO_URL = "(none)";

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[\w.+-]+/g;
const LLMS_ENTRY = /(?<=^|\n)[ \t]*[-*] \[[^\n]*\]\(([^\n]+?\.(?:md|html))\)[^\r\n]*/g;

/** The ranges of a list's values, or of an object's keys and values. The JSON must be valid. */
function partsOf(json: string, { start, end }: Range): Range[] {
  const parts: Range[] = [];
  let depth = 0;
  for (const { 0: token, index } of json.slice(start, end).matchAll(JSON_TOKEN)) {
    if (token === "]" || token === "}") depth--;
    else if (depth === 1) parts.push({ start: start + index, end: 0 });
    if (depth > 0) parts.at(-1)!.end = start + index + token.length;
    if (token === "[" || token === "{") depth++;
  }
  return parts;
}

/** The range of the value that an object has under `key`. */
function fieldOf(json: string, object: Range, key: string): Range | undefined {
  return partsOf(json, object).findLast((_, at, parts) =>
    at % 2 === 1 && JSON.parse(json.slice(parts[at - 1].start, parts[at - 1].end)) === key
  );
}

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

function jsonEntries(text: string, urlKey: "href" | "listing"): WrittenEntry[] {
  const values = parseList(text);
  const lineAt = lineFinder(text);
  const entryAt = (range: Range, url: unknown, urlRange = range): WrittenEntry => ({
    ...range,
    url: typeof url === "string" ? url : NO_URL,
    line: lineAt(urlRange.start),
  });
  return partsOf(text, { start: 0, end: text.length }).map((range, index) => {
    const field = (key: string): unknown => valueAt(values[index], key);
    const url = field(urlKey);
    const entry = entryAt(range, url, url === undefined ? range : fieldOf(text, range, urlKey));
    if (urlKey === "href") return { ...entry, text: [field("section"), field("text")].join("\n") };
    const urls = field("items");
    if (!Array.isArray(urls)) return entry;
    const list = fieldOf(text, range, "items");
    return { ...entry, items: partsOf(text, list!).map((item, at) => entryAt(item, urls[at])) };
  });
}

/** The `item`s of a feed or the `url`s of a sitemap. */
function xmlEntries(text: string): WrittenEntry[] {
  const entries: WrittenEntry[] = [];
  const lineAt = lineFinder(text);
  const open: string[] = [];
  const isEntry = (at: number): boolean => open[at] === "item" || (at === 1 && open[1] === "url");
  const parser = new Parser({
    onopentag(name): void {
      open.push(name);
      if (!isEntry(open.length - 1)) return;
      const start = text.indexOf("<", parser.startIndex);
      entries.push({ url: "", title: "", line: lineAt(start), start, end: start });
    },
    ontext(chunk): void {
      if (!isEntry(open.length - 2)) return;
      if (open.at(-1) === "title") entries.at(-1)!.title += chunk;
      if (open.at(-1) === "link" || open.at(-1) === "loc") entries.at(-1)!.url += chunk;
    },
    onclosetag(): void {
      const end = text.indexOf(">", parser.endIndex) + 1 || text.length;
      if (isEntry(open.length - 1)) entries.at(-1)!.end = end;
      open.pop();
    },
  }, { xmlMode: true });
  parser.end(text);
  return entries.map((entry) => ({ ...entry, url: entry.url.trim() }));
}

function llmsEntries(text: string): WrittenEntry[] {
  const lineAt = lineFinder(text);
  return [...text.matchAll(LLMS_ENTRY)].map(({ 0: entry, 1: url, index: start }) => (
    { url, line: lineAt(start), start, end: start + entry.length }
  ));
}

/** The entries of the index at `path` in the output. Throws a `UserError` for broken JSON. */
export function readIndex(path: string, text: string): WrittenEntry[] {
  if (path === "search.json") return jsonEntries(text, "href");
  if (path === "listings.json") return jsonEntries(text, "listing");
  return path === "llms.txt" ? llmsEntries(text) : xmlEntries(text);
}
