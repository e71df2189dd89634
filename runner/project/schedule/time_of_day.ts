import { readZone } from "./zone.ts";

export type TimeParts = Partial<
  Record<"hour" | "minute" | "second" | "fraction" | "half" | "noon" | "zone", string>
>;

const BETWEEN = "(?:T|,? (?:(?:at|@|à|às|a las?|alle|um|om|kl\\.?) )?)";
const CLOCK = "(?<hour>\\d\\d?)(?=:|h|(?:\\.\\d\\d)? ?(?:[ap]\\.?m|Uhr))" +
  "(?:[:.h](?<minute>\\d\\d)(?::(?<second>\\d\\d)(?<fraction>\\.\\d+)?)?|h)?" +
  "(?: ?(?:(?<half>[ap])\\.?m\\.?|Uhr))?";
const NOON = "(?:12(?::00)? ?)?(?<noon>noon|midday)";
const ZONE = "(?<zone>Z|[a-z]{2,4}|(?:UTC|GMT)?[+-]\\d\\d?(?::?\\d\\d)?)";
const DATE = new RegExp(`^(?<day>.+?)${BETWEEN}(?:${NOON}|${CLOCK})(?: ?${ZONE})?$`, "i");

/** The offsets that common zone abbreviations mean. Some mean several. */
// deno-fmt-ignore
const ZONE_NAMES = new Map(Object.entries({
  ET: "America/New_York", CT: "America/Chicago", MT: "America/Denver", PT: "America/Los_Angeles",
  EST: "-05:00", EDT: "-04:00", CST: "-06:00 +08:00", CDT: "-05:00",
  MST: "-07:00", MDT: "-06:00", PST: "-08:00", PDT: "-07:00",
  AKST: "-09:00", AKDT: "-08:00", HST: "-10:00", AST: "-04:00 +03:00", ADT: "-03:00",
  GMT: "+00:00", BST: "+01:00", WET: "+00:00", WEST: "+01:00", IST: "+01:00 +02:00 +05:30",
  CET: "+01:00", CEST: "+02:00", EET: "+02:00", EEST: "+03:00", SAST: "+02:00",
  SGT: "+08:00", HKT: "+08:00", JST: "+09:00", KST: "+09:00", AWST: "+08:00",
  ACST: "+09:30", AEST: "+10:00", AEDT: "+11:00", NZST: "+12:00", NZDT: "+13:00",
}));

export function splitTime(text: string): { day: string; time?: TimeParts } {
  const time = DATE.exec(text)?.groups;
  return { day: time?.day ?? text, time };
}

/** Throws a `RangeError` if there is no such time. */
export function clockOf(parts: TimeParts): Temporal.PlainTime {
  const { hour = 12, minute = 0, second = 0, fraction = 0, half } = parts;
  if (half && (Number(hour) > 12 || Number(hour) === 0)) throw new RangeError("no such hour");
  return new Temporal.PlainTime(
    half ? Number(hour) % 12 + (/p/i.test(half) ? 12 : 0) : Number(hour),
    Number(minute),
    Number(second),
    Math.floor(Number(fraction) * 1000),
  );
}

/** The zone that an abbreviation means. If it means several, the schedule's own zone decides. */
export function zoneNamed(name: string, local: Temporal.ZonedDateTime): string | undefined {
  const meanings = ZONE_NAMES.get(name.toUpperCase())?.split(" ");
  if (!meanings) {
    const { zone, fault } = readZone(name.toUpperCase());
    return fault ? undefined : zone;
  }
  if (meanings.length === 1) return meanings[0];
  return [local, local.add({ months: 6 })].map(({ offset }) => offset)
    .find((offset) => meanings.includes(offset));
}
