import { asShown } from "./terminal_text.ts";

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** How far from a limit a cut may move, to fall between words or lines. */
const SLACK = 200;

/** At most the first `most` characters, ending with a whole word unless that word is huge. */
export function headOf(text: string, most: number): string {
  if (text.length <= most) return text;
  const start = Math.max(1, most - SLACK);
  const gap = text.slice(start, most + 1).search(/\s+\S*$/);
  return `${text.slice(0, gap === -1 ? most : start + gap).toWellFormed()}…`;
}

/** The end of a log, where it says what went wrong: as a terminal shows it, from a whole line on. */
export function tailOf(log: string, most: number): string {
  const text = asShown(log);
  if (text.length <= most) return text;
  const edge = text.slice(-most - 1, Math.min(SLACK - most, -1));
  const gap = edge.includes("\n") ? edge.indexOf("\n") : edge.search(/\s/);
  return `…${text.slice(gap === -1 ? -most : gap - most - 1).toWellFormed()}`;
}
