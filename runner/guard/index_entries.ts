import { Buffer } from "node:buffer";
import { type Range, replaceRanges } from "../document/element.ts";
import { readIndex } from "../verify/site/output/indexes.ts";

/** What to cut out with the entry at `index` of a list, so that the rest keeps its layout. */
function cutFor(path: string, text: string, list: Range[], index: number, lastKept: number): Range {
  let { start, end } = list[index];
  if (path.endsWith(".json")) {
    // One comma goes too: the one after the entry, or, past the last entry that stays, before it.
    if (index < lastKept) end = list[index + 1].start;
    else start = list[index - 1]?.end ?? start;
  } else if (path === "llms.txt") end = text.indexOf("\n", end) + 1 || text.length;
  else while (/[ \t\r\n]/.test(text[start - 1] ?? "")) start--;
  return { start, end };
}

/**
 * An index without the entries at `positions`, and otherwise byte for byte. Absent unless it has
 * `total` entries, as when it was read: with another count the positions mean nothing.
 */
export function withoutEntries(
  path: string,
  bytes: Uint8Array,
  positions: Set<number>,
  total: number,
): Uint8Array | undefined {
  // One character for each byte, so that writing it back changes none. UTF-16 cannot be read so.
  const text = Buffer.from(bytes).toString("latin1");
  if (text.includes("\0")) return undefined;
  const entries = readIndex(path, text.replace(/^(ï»¿)+/, (mark) => " ".repeat(mark.length)));
  const lists = path === "listings.json" ? entries.map(({ items = [] }) => items) : [entries];
  if (lists.flat().length !== total) return undefined;
  let position = 0;
  const cuts = lists.flatMap((list) => {
    const goes = list.map(() => positions.has(position++));
    const lastKept = goes.lastIndexOf(false);
    return list.flatMap((_, at) => goes[at] ? cutFor(path, text, list, at, lastKept) : []);
  });
  return Buffer.from(replaceRanges(text, cuts, () => ""), "latin1");
}
