import { Buffer } from "node:buffer";
import { Parser } from "htmlparser2";
import { llmsEntries } from "../verify/site/output/indexes.ts";

/** From `start` up to but not including `end`. */
interface TextRange {
  start: number;
  end: number;
}

/** The elements of each JSON array that opens `depth` brackets deep. */
function jsonArrays(text: string, depth: number): TextRange[][] {
  const arrays: TextRange[][] = [];
  const open: string[] = [];
  let element: TextRange | undefined;
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},]|[\w.+-]+/g)) {
    const isInArray = open[depth] === "[";
    if (isInArray && open.length === depth + 1 && /^[,\]]$/.test(token)) element = undefined;
    else if (isInArray) {
      if (!element) arrays.at(-1)!.push(element = { start: index, end: index });
      element.end = index + token.length;
    }
    if (token === "[" && open.length === depth) arrays.push([]);
    if (token === "[" || token === "{") open.push(token);
    if (token === "]" || token === "}") open.pop();
  }
  return arrays;
}

/** Each element goes with one comma: the one after it, or, from the last that stays on, before. */
function jsonCuts(arrays: TextRange[][], positions: Set<number>): TextRange[] {
  let position = 0;
  return arrays.flatMap((elements) => {
    const goes = elements.map(() => positions.has(position++));
    const lastKept = goes.lastIndexOf(false);
    return elements.flatMap(({ start, end }, at) => {
      if (!goes[at]) return [];
      return at < lastKept
        ? { start, end: elements[at + 1].start }
        : { start: elements[at - 1]?.end ?? start, end };
    });
  });
}

/** The `item`s of a feed or the `url`s of a sitemap, each with the white space before it. */
function xmlElements(text: string): TextRange[] {
  const spans: TextRange[] = [];
  let depth = 0;
  const isEntry = (name: string): boolean => name === "item" || (name === "url" && depth === 1);
  const parser = new Parser({
    onopentag(name): void {
      let start = parser.startIndex;
      while (/[ \t\r\n]/.test(text[start - 1] ?? "")) start--;
      if (isEntry(name)) spans.push({ start, end: start });
      depth++;
    },
    onclosetag(name): void {
      depth--;
      if (isEntry(name)) spans.at(-1)!.end = parser.endIndex + 1;
    },
  }, { xmlMode: true });
  parser.end(text);
  return spans;
}

function llmsLines(text: string): TextRange[] {
  const lines = [...text.matchAll(/[^\n]*\n?/g)];
  return llmsEntries(text).map(({ line }) => lines[line - 1])
    .map(({ 0: line, index }) => ({ start: index, end: index + line.length }));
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
  // One character for each byte, so that writing it back changes none.
  const text = Buffer.from(bytes).toString("latin1");
  const arrays = path.endsWith(".json") && jsonArrays(text, path === "listings.json" ? 2 : 0);
  const entries = arrays
    ? arrays.flat()
    : path === "llms.txt"
    ? llmsLines(text)
    : xmlElements(text);
  if (entries.length !== total) return undefined;
  const cuts = arrays ? jsonCuts(arrays, positions) : entries.filter((_, at) => positions.has(at));
  const kept = [...cuts, { start: text.length }]
    .map(({ start }, at) => text.slice(cuts[at - 1]?.end ?? 0, start));
  return Buffer.from(kept.join(""), "latin1");
}
