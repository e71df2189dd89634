import { asOnTerminal } from "./terminal_text.ts";

/** The first `most` of some names, as in "a, b and 3 more". */
export function someOf(names: readonly unknown[], most: number): string {
  const more = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + more;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** How far from a limit a cut may move, to fall between words or lines. */
const MAX_CUT_SHIFT = 200;

/** At most the first `most` characters, ending with a whole word unless that word is huge. */
export function headOf(text: string, most: number): string {
  if (text.length <= most) return text;
  const start = Math.max(1, most - MAX_CUT_SHIFT);
  const gap = text.slice(start, most + 1).search(/\s+\S*$/);
  return `${text.slice(0, gap === -1 ? most : start + gap).toWellFormed()}…`;
}

/** At most the last `most` characters of a log, as a terminal shows it, starting on a new line. */
export function tailOf(log: string, most: number): string {
  const text = asOnTerminal(log);
  if (text.length <= most) return text;
  const edge = text.slice(-most - 1, Math.min(MAX_CUT_SHIFT - most, -1));
  const gap = edge.includes("\n") ? edge.indexOf("\n") : edge.search(/\s/);
  return `…${text.slice(gap === -1 ? -most : gap - most - 1).toWellFormed()}`;
}
