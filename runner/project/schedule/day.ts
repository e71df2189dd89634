import { englishName, numberNamed } from "./calendar_names.ts";
import { type Day, dayFrom, formatDay, formattedDay } from "./date_format.ts";
import type { ScheduleViolation } from "./rules.ts";

type DayMonthOrder = "dmy" | "mdy";

/** What is needed to read a date that has no offset of its own. */
export interface Calendar {
  zone: string;
  /** The extension's `date-format`. */
  dateFormat?: string;
  /** The site's `lang`. */
  lang?: string;
  /** For each separator, the order of day and month, where that is known. */
  orders?: Record<string, DayMonthOrder>;
}

/** A date such as 3/4/26, read as day first and as month first, where each is possible. */
export interface Numbered extends Partial<Record<DayMonthOrder, Day>> {
  separator: string;
  hasFullYear: boolean;
}

export const MONTH_FIRST: Calendar["orders"] = { "/": "mdy" };

/** Ordinals' endings, and the small words that languages put between the parts of a date. */
const FILLER = /^(st|nd|rd|th|er|º|o|of|the|de|del|le|den|г|года|р|r)$/i;

export function isoDay(day: Day): string {
  return formatDay(day, "yyyy-MM-dd");
}

export function badDate(
  id: string,
  text: string,
  why: string = "is not a date",
): ScheduleViolation {
  const fix = 'Write it as "2026-09-09", or with a time as "2026-09-09 14:30".';
  return { rule: "schedule-bad-date", id, subject: text, message: `"${text}" ${why}`, fix };
}

export function numberedDay(text: string): Numbered | undefined {
  const [, first, separator, second, year] =
    /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? [];
  if (!year) return undefined;
  const numbers = [first, second, year];
  return {
    separator,
    hasFullYear: year.length === 4,
    dmy: +second <= 12 && +first !== +second ? dayFrom(numbers, "dmy") : undefined,
    mdy: +first <= 12 || +second > 12 ? dayFrom(numbers, "mdy") : undefined,
  };
}

/** Says what to write for each reading. `format` is the only one that the extension can read. */
export function eitherReading(days: Day[], format: string = "yyyy-MM-dd"): string {
  const choices = days.map((day) =>
    `"${formatDay(day, format)}" for ${day.day} ${englishName("month", day.month)} ${day.year}`
  );
  return `Write ${choices.join(", or ")}.`;
}

function ambiguousDay(text: string, why: string, days: Day[]): ScheduleViolation {
  const message = `"${text}" is ambiguous: it does not show which number is the ${why}`;
  const fix = eitherReading(days);
  return { rule: "schedule-ambiguous-date", id: `which-${why}`, subject: text, message, fix };
}

function dayInKnownOrder(
  text: string,
  numbered: Numbered,
  { orders = MONTH_FIRST }: Calendar,
): Day | ScheduleViolation {
  const { dmy, mdy, separator, hasFullYear } = numbered;
  if (dmy && mdy) {
    // 3/4/26 is the extension's own spelling.
    const order = orders?.[separator] ?? (separator === "/" && !hasFullYear ? "mdy" : undefined);
    return order ? numbered[order]! : ambiguousDay(text, "month", [dmy, mdy]);
  }
  if (!dmy || separator !== "-" || hasFullYear) return dmy ?? mdy!;
  return ambiguousDay(text, "year", [dmy, { ...dmy, year: 2000 + dmy.day, day: dmy.year % 100 }]);
}

function yearFirstDay(text: string): Day | undefined {
  const match = /^(\d{4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d\d?)[.日일]?$/.exec(text) ??
    /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  return match ? dayFrom(match.slice(1), "ymd") : undefined;
}

function namedDay(text: string, lang?: string): Day | undefined {
  const words = (text.match(/\d+|[\p{L}\p{M}]+/gu) ?? []).filter((word) => !FILLER.test(word));
  const shape = words.map((word) => /^\d/.test(word) ? word.length : "m").join("");
  const order = /^[12]m[24]$/.test(shape) ? "dmy" : /^m[12]4$/.test(shape) ? "mdy" : "ymd";
  if (order === "ymd" && !/^4m[12]$/.test(shape)) return undefined;
  const month = numberNamed("month", words[order.indexOf("m")], lang);
  return month ? dayFrom(words.with(order.indexOf("m"), `${month}`), order) : undefined;
}

/** Takes a weekday off the front of a day, or out of brackets behind it. */
export function splitWeekday(text: string, lang?: string): { day: string; weekday?: number } {
  const { word, day } = (/^(?<word>[\p{L}\p{M}-]+)[.,]* (?<day>.+)$/u.exec(text) ??
    /^(?<day>.+?) ?\((?<word>[\p{L}\p{M}.-]+)\)$/u.exec(text))?.groups ?? {};
  // In Spanish, "mar" is Tuesday as well as March.
  const weekday = word && !/^\d\d?,? \d{4}$/.test(day) && numberNamed("weekday", word, lang);
  return weekday ? { day, weekday } : { day: text };
}

/** Reads a calendar day, which may not exist. */
export function readDay(text: string, calendar: Calendar): Day | ScheduleViolation {
  const { dateFormat, lang } = calendar;
  const numbered = numberedDay(text);
  return (dateFormat ? formattedDay(text, dateFormat) : undefined) ?? yearFirstDay(text) ??
    (numbered && dayInKnownOrder(text, numbered, calendar)) ?? namedDay(text, lang) ??
    badDate("not-a-date", text);
}

/** The order of day and month that a file's dates show, as 24/03/2026 does, if they all agree. */
export function ordersShown(days: string[]): Calendar["orders"] {
  const shown = days.flatMap((text) => numberedDay(text) ?? []).flatMap(({ separator, dmy, mdy }) =>
    dmy && !mdy ? [[separator, "dmy"]] : mdy && mdy.day > 12 ? [[separator, "mdy"]] : []
  );
  const orders = Object.fromEntries(shown);
  for (const [separator, order] of shown) if (orders[separator] !== order) delete orders[separator];
  return orders;
}
