import { useApplyAdvice } from "./applier.ts";
import { englishName } from "./calendar_names.ts";
import type { Day } from "./date_format.ts";
import { type Calendar, eitherReading, isoDay, numberedDay, readDay } from "./day.ts";
import { splitDate } from "./moment.ts";
import type { ScheduleViolation } from "./rules.ts";
import type { ScheduleSettings } from "./settings.ts";

/** Where the month is written before the day, always or often. */
const MONTH_FIRST_REGIONS = ["US", "CA", "PR", "GU", "PH", "CN", "TW", "JP", "KR"];
const MONTH_FIRST_OFFSETS = /^(UTC|Etc\/|-(0[4-9]|1)|\+0[89]:00)/;
const RULE = "schedule-doubtful-date";

function suggestsDayFirst(zone: string): boolean {
  if (MONTH_FIRST_OFFSETS.test(zone)) return false;
  const own = new Temporal.ZonedDateTime(0n, zone);
  // `equals` knows that US/Eastern is America/New_York.
  return !MONTH_FIRST_REGIONS.flatMap((region) => new Intl.Locale(`und-${region}`).getTimeZones()!)
    .some((name) => own.equals(own.withTimeZone(name)));
}

function weekdayOf({ year, month, day }: Day): number {
  return Temporal.PlainDate.from({ year, month, day }).dayOfWeek;
}

function weekdayDoubt(text: string, day: Day, weekday: number, others: Day[]): ScheduleViolation[] {
  if (weekdayOf(day) === weekday) return [];
  const [said, real] = [weekday, weekdayOf(day)].map((each) => englishName("weekday", each));
  const nearby = [1, -1].map((step) => ({ ...day, year: day.year + step }));
  const meant = [...others, ...nearby].find((each) => weekdayOf(each) === weekday);
  return [{
    rule: RULE,
    id: "weekday",
    subject: text,
    message: `"${text}" contradicts itself: it is read as ${isoDay(day)}, which is a ${real}`,
    fix: `Correct the weekday or the date${meant ? `: ${isoDay(meant)} is a ${said}` : ""}.`,
  }];
}

/** 1999, 2099 and the like are how people write "long ago" and "never". */
function yearDoubt(text: string, { year }: Day, years: number[]): ScheduleViolation[] {
  const digits = (each: number): string => [...`${each}`.padStart(4, "0")].sort().join("");
  const meant = years.find((each) => each >= 2000 && each < 2050 && digits(each) === digits(year));
  const isSwapped = meant !== undefined && Math.abs(year - meant) > 20;
  const isFar = (year < 1970 || year > 2100) && !/99$|000$|^1900$/.test(`${year}`);
  if (!isSwapped && !isFar) return [];
  const message = `"${text}" is in the year ${year}, which is implausible`;
  const fix = isSwapped ? `Did you mean ${meant}?` : "Correct the year.";
  return [{ rule: RULE, id: "year", subject: text, message, fix }];
}

/** Returns a function that warns of a date that is valid, but may not be what the author meant. */
export function doubtFinder(
  days: string[],
  calendar: Calendar,
  { extension }: ScheduleSettings,
  projectDir: string,
): (date: string, day: Day) => ScheduleViolation[] {
  const read = days.map((each) => readDay(each, calendar));
  const years = [...new Set(read.flatMap((day) => "year" in day ? day.year : []))];
  let isDayFirstZone: boolean | undefined;

  /** A short date is month first, as in the extension, unless the file's other dates are not. */
  function orderDoubt(text: string, day: Day, readings: Day[]): ScheduleViolation[] {
    const shown = calendar.orders?.["/"];
    if (!calendar.orders || shown === "mdy") return [];
    isDayFirstZone ??= suggestsDayFirst(calendar.zone);
    if (isDayFirstZone === (shown === "dmy")) return [];
    const [taken, usual] = isDayFirstZone ? ["month", "day"] : ["day", "month"];
    return [{
      rule: "schedule-ambiguous-date",
      id: "order-for-zone",
      subject: text,
      isMinor: true,
      message: `"${text}" is read ${taken} first, as ${isoDay(day)}, ` +
        `but the zone ${calendar.zone} suggests that the ${usual} comes first`,
      fix: extension?.dialect === "short"
        ? `${eitherReading(readings, "M/d/yy")} This copy of the extension reads no clearer ` +
          `spelling, so the warning stays while you use it. ${useApplyAdvice(projectDir)} ` +
          `Then write dates as "${isoDay(day)}".`
        : eitherReading(readings),
    }];
  }

  return (date, day) => {
    const { text, day: written, weekday } = splitDate(date, calendar.lang);
    const { dmy, mdy, separator, hasFullYear } = numberedDay(written) ?? {};
    const readings = dmy && mdy ? [dmy, mdy] : [];
    const isOpen = readings.length > 0 && separator === "/" && !hasFullYear;
    return [
      ...isOpen ? orderDoubt(text, day, readings) : [],
      ...weekday ? weekdayDoubt(text, day, weekday, readings) : [],
      ...yearDoubt(text, day, years),
    ];
  };
}
