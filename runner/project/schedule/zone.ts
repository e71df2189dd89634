import { orNothing } from "../../base/errors.ts";
import type { ScheduleViolation } from "./rules.ts";
import { spelling } from "./spelling.ts";

const EXAMPLES = 'an offset such as "-07:00" or a name such as America/Denver';

export const NO_ZONE: ScheduleViolation = {
  rule: "schedule-bad-zone",
  id: "no-zone",
  subject: "timezone",
  message: "The schedule has no `timezone`, so the extension hides nothing by date",
  fix: `Add \`timezone\`, with ${EXAMPLES}.`,
};

function knownZone(name: string): string | undefined {
  return orNothing(() => new Temporal.ZonedDateTime(0n, name).timeZoneId);
}

/** Reads `timezone`. With a fault, the zone is the best guess at what was meant. */
export function readZone(value: unknown): { zone: string; fault?: ScheduleViolation } {
  const text = spelling(value).trim();
  const offset = /^(?:UTC|GMT)?([+-]?)(\d{1,2}):?(\d\d)?$/.exec(text);
  const [, sign, hours = "", minutes = "00"] = offset ?? [];
  const digits = `${hours.padStart(2, "0")}:${minutes}`;
  const zone = knownZone(offset ? `${sign || "+"}${digits}` : text.replace(/^Z$/i, "UTC"));
  if (zone === undefined) {
    const message = `"${text}" is not a time zone`;
    const about = { rule: "schedule-bad-zone", id: "unknown-zone", subject: text } as const;
    return { zone: "UTC", fault: { ...about, message, fix: `Give ${EXAMPLES}.` } };
  }
  if (!offset || sign) return { zone };
  const fault: ScheduleViolation = {
    rule: "schedule-unsigned-zone",
    subject: text,
    message: `The timezone "${text}" has no sign, so the extension hides nothing by date`,
    fix: digits === "00:00"
      ? 'Write "+00:00".'
      : `Write "+${digits}" (east of Greenwich) or "-${digits}" (west), in quotes.`,
  };
  return { zone, fault };
}

export function inZone(time: number, zone: string): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(zone);
}

/** Such as `2026-09-09T07:00:00Z`. */
export function utcText(time: number): string {
  return new Date(time).toISOString().replace(".000Z", "Z");
}

/** What a clock in `zone` shows, such as `2026-09-09 00:00`; with seconds only if it has any. */
export function localText(time: number, zone: string): string {
  const clock = inZone(time, zone).toPlainDateTime().toString({ smallestUnit: "second" });
  return clock.replace("T", " ").replace(/:00$/, "");
}

/** For messages, such as `2026-09-09 00:00 -07:00`. */
export function zonedText(time: number, zone: string): string {
  return `${localText(time, zone)} ${zone}`;
}
