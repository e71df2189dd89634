import { lineAt } from "../base/line_finder.ts";

const MARGIN = 70;

export function shorten(text: string, length: number = 160): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** The numbered line that holds `offset`, cut down when it is long, as minified output is. */
export function excerptAt(text: string, offset: number): string {
  const lineStart = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  const nextBreak = text.indexOf("\n", offset);
  const lineEnd = nextBreak === -1 ? text.length : nextBreak;
  const start = Math.max(lineStart, offset - MARGIN);
  const shown = shorten(text.slice(start, lineEnd), offset - start + 2 * MARGIN);
  return `${lineAt(text, offset)} | ${start > lineStart ? "…" : ""}${shown}`;
}

/** The first few of `items`, one on each line. */
export function firstFew(items: readonly string[], most: number = 3): string {
  const more = items.length > most ? [`… and ${items.length - most} more`] : [];
  return [...items.slice(0, most), ...more].join("\n");
}
