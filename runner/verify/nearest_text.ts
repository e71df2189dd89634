import { orNothing } from "../base/errors.ts";
import { excerptAt, shorten } from "./excerpt.ts";

/** Fewer characters than this match by chance. */
const MIN_MATCH = 4;

function search(source: string, flags: string, text: string): RegExpExecArray | null {
  return orNothing(() => new RegExp(source, flags).exec(text)) ?? null;
}

/** The plain words of a regex, each run as it would stand in the text. */
function literalRuns(source: string): string[] {
  return source.replace(
    /\\([^\w])|\\\w|\[(?:\\.|[^\]])*\]|\{\d+,?\d*\}|[.*+?^$()|]/g,
    (_, kept) => kept ?? "\n",
  )
    .split("\n");
}

/** Where `text` holds the longest piece of any run. */
function longestPiece(runs: string[], text: string): number | undefined {
  let best: number | undefined;
  let length = MIN_MATCH;
  for (const run of runs) {
    for (let start = 0; start + length <= Math.min(run.length, 200);) {
      const at = text.indexOf(run.slice(start, start + length));
      if (at === -1) start++;
      else {
        best = at;
        length++;
      }
    }
  }
  return best;
}

/** The visible text of an HTML page. Its head is the same on every page, so it would not help. */
function contentOfPage(text: string): string | undefined {
  if (!/^\s*<!doctype html/i.test(text)) return undefined;
  const start = [text.indexOf("<main"), text.indexOf("<body")].find((at) => at !== -1) ?? 0;
  const markup = /<(script|style)\b[^]*?(?:<\/\1>|$)|<[^<>]*>/g;
  return text.slice(start, start + 20_000).replace(markup, " ").trim() || undefined;
}

/** Explains why a regex does not match `text`, by showing the nearest thing that does. */
export function nearestText(source: string, text: string): string {
  if (text.trim() === "") return "It holds no text.";
  const nearMisses: [string, number | undefined][] = [
    ["It is there as plain text, so escape the special characters", text.indexOf(source)],
    ["It matches if case is ignored", search(source, "mi", text)?.index],
    ["It matches with other white space", search(source.replace(/ +/g, "\\s+"), "m", text)?.index],
  ];
  const nearMiss = nearMisses.find(([, at]) => at !== undefined && at !== -1);
  const [title, at] = nearMiss ?? ["The nearest text", longestPiece(literalRuns(source), text)];
  if (at !== undefined) return `${title}:\n${excerptAt(text, at)}`;
  if (text.length <= 400) return `The whole text:\n${text.trim()}`;
  const content = contentOfPage(text);
  const start = shorten((content ?? text).trim().replace(/\s+/g, " "));
  return `Nothing like it is there. The ${content ? "page's content" : "text"} begins:\n${start}`;
}
