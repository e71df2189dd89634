import { UserError } from "../../base/errors.ts";
import { headOf } from "../../base/phrases.ts";
import type { Day } from "./date_format.ts";
import { badDate, type Calendar, readDay, splitWeekday } from "./day.ts";
import type { ScheduleViolation } from "./rules.ts";
import { spelling } from "./spelling.ts";
import { clockOf, splitTime, type TimeParts, zoneNamed } from "./time_of_day.ts";
import { utcText } from "./zone.ts";

/** A time in milliseconds since 1970, a fault, or a time with a warning about it. */
export interface Reading {
  time?: number;
  fault?: ScheduleViolation;
  /** Whether it gave a time of day, and whether with an offset. */
  has?: "time" | "offset";
  day?: Day;
}

/** The words that stand for the clock. */
export const NOW = /^(system-time|now)$/;

const LONGEST_DATE = 80;

/** When daylight saving changes, an hour of the clock is skipped or comes twice. */
function localTime(text: string, clock: Temporal.PlainDateTime, zone: string): Reading {
  try {
    return { time: clock.toZonedDateTime(zone, { disambiguation: "reject" }).epochMilliseconds };
  } catch {
    return atChangeOfClocks(text, clock, zone);
  }
}

function atChangeOfClocks(text: string, clock: Temporal.PlainDateTime, zone: string): Reading {
  const zoned = clock.toZonedDateTime(zone);
  const time = zoned.epochMilliseconds;
  const how = zoned.toPlainDateTime().equals(clock) ? "comes twice" : "is skipped";
  const fault: ScheduleViolation = {
    rule: "schedule-ambiguous-date",
    id: "clock-change",
    subject: text,
    isMinor: true,
    message: `"${text}" ${how} in ${zone} when the clocks change; it is read as ${utcText(time)}`,
    fix: `Give its offset, as in "${zoned.toString({ timeZoneName: "never" })}".`,
  };
  return { time, fault };
}

/** People write EST all year round, so we warn if the zone is not on that time on that day. */
function inOwnZone(
  text: string,
  clock: Temporal.PlainDateTime,
  name: string,
  zone: string,
): Reading {
  const local = clock.toZonedDateTime(zone);
  const own = zoneNamed(name, local);
  if (!own) {
    const why = `has a zone, ${name}, that is unknown or means several`;
    return { fault: badDate("unknown-zone", text, why) };
  }
  const time = clock.toZonedDateTime(own).epochMilliseconds;
  const isOutOfSeason = /^[a-z]+[SDE]T$/i.test(name) && local.offset !== own &&
    local.add({ months: 6 }).offset === own;
  if (!isOutOfSeason) return { time };
  const fault: ScheduleViolation = {
    rule: "schedule-ambiguous-date",
    id: "out-of-season",
    subject: text,
    isMinor: true,
    message: `"${text}" is read at ${own}, but ${zone} is at ${local.offset} on that day`,
    fix: `Take out "${name}" for the time on the local clock, or write ${own} in its place.`,
  };
  return { time, fault };
}

function resolve(text: string, day: Day, zone: string, parts?: TimeParts): Reading {
  const date = new Temporal.PlainDate(day.year, day.month, day.day);
  if (!parts) return { time: date.toZonedDateTime(zone).epochMilliseconds };
  const clock = date.toPlainDateTime(clockOf(parts));
  return parts.zone
    ? { ...inOwnZone(text, clock, parts.zone, zone), has: "offset" }
    : { ...localTime(text, clock, zone), has: "time" };
}

/** A date as it was written, and its parts. */
export function splitDate(
  value: unknown,
  lang?: string,
): { text: string; day: string; weekday?: number; time?: TimeParts } {
  const text = headOf(spelling(value).trim().replace(/\s+/g, " "), LONGEST_DATE);
  const { day, time } = splitTime(text);
  return { text, time, ...splitWeekday(day, lang) };
}

/** Reads a date, with or without a time. With none, it means the start of that day in the zone. */
export function readMoment(value: unknown, calendar: Calendar): Reading {
  const { text, day: written, time } = splitDate(value, calendar.lang);
  if (text.length > LONGEST_DATE) return { fault: badDate("not-a-date", text) };
  const day = readDay(written, calendar);
  if ("rule" in day) return { fault: day };
  try {
    return { ...resolve(text, day, calendar.zone, time), day };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const why = `is impossible: there is no such ${time ? "time" : "day"}`;
    return { fault: badDate("impossible", text, why) };
  }
}

/**
 * Reads `--at` or `at`, and returns undefined for `now`. Throws a `UserError` if it is not a date
 * or time. Without a calendar, this validates a value before any schedule is read.
 */
export function parseMoment(at: string, calendar: Calendar = { zone: "UTC" }): number | undefined {
  if (NOW.test(at)) return undefined;
  const { time, fault } = readMoment(at, calendar);
  if (time !== undefined) return time;
  throw new UserError(`Cannot use that moment: ${fault?.message}`, {
    fix: "Give a date (2026-09-09), a time (2026-09-09T14:30, 2026-09-09T21:30Z) or `now`.",
  });
}
