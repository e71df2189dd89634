import type { Fault } from "./rules.ts";

export interface Day {
  year: number;
  month: number;
  day: number;
}

const MONTHS = (
  "january february march april may june july august september october november december"
).split(" ");

export function badDate(text: string, why: string): Fault {
  const fix = 'Write it as "2026-09-09", or with a time as "2026-09-09 14:30".';
  return { rule: "schedule-bad-date", message: `"${text}" ${why}`, fix };
}

export function ambiguousDay(text: string): Fault {
  const fault = badDate(text, "is ambiguous: it does not show which number is the month");
  return { ...fault, rule: "schedule-ambiguous-date" };
}

/** Takes three numbers in the order that `order` gives, such as "mdy". */
function dayFrom(numbers: string[], order: string): Day {
  const [year, month, day] = [..."ymd"].map((field) => numbers[order.indexOf(field)]);
  return { year: Number(year.length === 2 ? `20${year}` : year), month: +month, day: +day };
}

function fieldOrder(format: string): string {
  return (format.match(/y+|M+|d+/g) ?? []).map((token) => token[0].toLowerCase()).join("");
}

/** Follows the order of `format`, and forgives other separators and missing zeros. */
function formattedDay(text: string, format: string): Day | undefined {
  const order = fieldOrder(format);
  if ([...order].sort().join("") !== "dmy") return undefined;
  // Under a year-first format, 03/04/26 is not the year 2003.
  const year = order[0] === "y" && format.includes("yyyy") ? "(\\d{4})" : "(\\d{4}|\\d\\d)";
  const fields = [...order].map((field) => field === "y" ? year : "(\\d\\d?)");
  const between = /^[yMd]+$/.test(format) ? "" : "\\D{1,2}";
  const match = new RegExp(`^${fields.join(between)}\\D?$`).exec(text);
  return match ? dayFrom(match.slice(1), order) : undefined;
}

function namedDay(text: string): Day | undefined {
  const words = text.toLowerCase().replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? /, "");
  const match = /^([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})$/.exec(words) ??
    /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})[.,]?[ -](\d{4}|\d\d)$/.exec(words);
  if (!match) return undefined;
  const [name, day] = /^\d/.test(match[1]) ? [match[2], match[1]] : [match[1], match[2]];
  const month = MONTHS.findIndex((known) => known.startsWith(name)) + 1;
  return month ? dayFrom([match[3], `${month}`, day], "ymd") : undefined;
}

/** Slashes mean month first, as in the extension. Other separators say nothing of the order. */
function numberedDay(text: string): Day | Fault | undefined {
  const yearFirst = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ??
    /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (yearFirst) return dayFrom(yearFirst.slice(1), "ymd");
  const [, first, separator, second, year] = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(text) ??
    [];
  if (!year) return undefined;
  const numbers = [first, second, year];
  if (separator === "/") {
    if (+first <= 12) return dayFrom(numbers, "mdy");
    return badDate(text, "is impossible: dates with slashes are read month first");
  }
  if (year.length === 4 && (+first > 12 || +second > 12 || +first === +second)) {
    return dayFrom(numbers, +first > 12 ? "dmy" : "mdy");
  }
  return ambiguousDay(text);
}

/** Reads a calendar day; `format` is the extension's `date-format`. It may not exist. */
export function readDay(text: string, format?: string): Day | Fault {
  return (format ? formattedDay(text, format) : undefined) ?? numberedDay(text) ??
    namedDay(text) ?? badDate(text, "is not a date");
}

/**
 * The texts among a file's dates whose order is anyone's guess. 3/4/26 is the extension's own
 * spelling, but 3/4/2026 is not, unless a date such as 3/24/2026 settles it.
 */
export function unsettledDays(texts: string[]): Set<string> {
  const days = texts.flatMap((text) => {
    const [, month, day, year] = /^\s*(\d\d?)\/(\d\d?)\/(\d+)/.exec(text) ?? [];
    return year && +month <= 12 ? [{ text, month: +month, day: +day, year }] : [];
  });
  if (days.some(({ day }) => day > 12)) return new Set();
  const unsettled = days.filter(({ month, day, year }) => year.length === 4 && month !== day);
  return new Set(unsettled.map(({ text }) => text));
}

/** Spells a day in a `date-format`. */
export function formatDay({ year, month, day }: Day, format: string): string {
  return format.replace(/y+|M+|d+/g, (token) => {
    const value = token[0] === "M" ? month : token[0] === "d" ? day : year;
    return `${token === "yy" ? value % 100 : value}`.padStart(token.length, "0");
  });
}

/** Whether `text` has the very shape of `format`, which the extension demands. */
export function fitsFormat(text: string, format: string): boolean {
  const shapes: Record<string, string> = { yyyy: "(\\d{4}|\\d\\d)", M: "\\d\\d?", d: "\\d\\d?" };
  const pattern = format.replace(
    /y+|M+|d+|\W/g,
    (token) => shapes[token] ?? (/\w/.test(token) ? `\\d{${token.length}}` : `\\${token}`),
  );
  return new RegExp(`^${pattern}$`).test(text);
}
