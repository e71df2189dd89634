import { UserError } from "../../base/errors.ts";
import { badDate, type Day, readDay } from "./day.ts";
import type { Fault } from "./rules.ts";
import { spelling } from "./spelling.ts";
import { readZone, utcText } from "./zone.ts";

/** What is needed to read a date that has no offset of its own. */
export interface Calendar {
  zone: string;
  dateFormat?: string;
}

/** A time in milliseconds since 1970, a fault, or a time with a warning about it. */
export interface Reading {
  time?: number;
  fault?: Fault;
  /** Whether it gave a time of day, and whether with an offset. */
  has?: "time" | "offset";
}

/** The words that stand for the clock. */
export const NOW = /^(system-time|now)$/;

const LONGEST_DATE = 80;
const TIME_OF_DAY = new RegExp(
  "^(?<day>.+?)(?:T|,? (?:at )?)(?<hour>\\d\\d?)(?=:| ?[ap]m)" +
    "(?::(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?<fraction>\\.\\d+)?)?)? ?(?<half>[ap]m)?" +
    " ?(?<offset>Z|UTC|[+-]\\d\\d?(?::?\\d\\d)?)?$",
  "i",
);

function clockOf(parts: Record<string, string | undefined>): Temporal.PlainTime {
  const { hour, minute = 0, second = 0, fraction = 0, half } = parts;
  if (half && (Number(hour) > 12 || Number(hour) === 0)) throw new RangeError("no such hour");
  return new Temporal.PlainTime(
    half ? Number(hour) % 12 + (/p/i.test(half) ? 12 : 0) : Number(hour),
    Number(minute),
    Number(second),
    Math.floor(Number(fraction) * 1000),
  );
}

/** When daylight saving changes, an hour of the clock is skipped or comes twice. */
function onTheClock(text: string, clock: Temporal.PlainDateTime, zone: string): Reading {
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
  const fault: Fault = {
    rule: "schedule-ambiguous-date",
    isMinor: true,
    message: `"${text}" ${how} in ${zone} when the clocks change; it is read as ${utcText(time)}`,
    fix: `Give its offset, as in "${zoned.toString({ timeZoneName: "never" })}".`,
  };
  return { time, fault };
}

function resolve(text: string, day: Day, zone: string, parts?: Record<string, string>): Reading {
  const date = new Temporal.PlainDate(day.year, day.month, day.day);
  if (!parts) return { time: date.toZonedDateTime(zone).epochMilliseconds };
  const clock = date.toPlainDateTime(clockOf(parts));
  if (!parts.offset) return { ...onTheClock(text, clock, zone), has: "time" };
  const own = readZone(parts.offset);
  if (own.fault) throw new RangeError("no such offset");
  return { time: clock.toZonedDateTime(own.zone).epochMilliseconds, has: "offset" };
}

/** Reads a date, with or without a time. With none, it means the start of that day in the zone. */
export function readMoment(value: unknown, { zone, dateFormat }: Calendar): Reading {
  const text = spelling(value).trim().replace(/\s+/g, " ");
  if (text.length > LONGEST_DATE) {
    return { fault: badDate(`${text.slice(0, LONGEST_DATE)}…`, "is not a date") };
  }
  const parts = TIME_OF_DAY.exec(text)?.groups;
  const day = readDay(parts?.day ?? text, dateFormat);
  if ("rule" in day) return { fault: day };
  try {
    return resolve(text, day, zone, parts);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { fault: badDate(text, `is impossible: there is no such ${parts ? "time" : "day"}`) };
  }
}

/**
 * Reads `--at` or `at`, and throws a `UserError` if it is no moment. Absent for `now`. With no
 * calendar it serves to refuse a bad value before any schedule is read.
 */
export function parseMoment(at: string, calendar: Calendar = { zone: "UTC" }): number | undefined {
  if (NOW.test(at)) return undefined;
  const { time, fault } = readMoment(at, calendar);
  if (time !== undefined) return time;
  throw new UserError(`Cannot use that moment: ${fault?.message}`, {
    fix: "Give a date (2026-09-09), a time (2026-09-09T14:30, 2026-09-09T21:30Z) or `now`.",
  });
}
