/** A date from a page's front matter. Times are in milliseconds. */
export interface WrittenDate {
  /** As if it were written in UTC. */
  time: number;
  /** Whether the zone of the machine that rendered it could shift it. */
  isLocal: boolean;
}

/** The most by which a local time differs from UTC. */
export const MAX_ZONE_OFFSET = 14 * 3_600_000;

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const CLOCK = String.raw`(?:[T ](?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d)(?:\.\d+)?)? ?` +
  String.raw`(?<zone>Z|[+-]\d\d:?\d\d)?)?`;
const SPELLINGS = [
  String.raw`(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)${CLOCK}`,
  String.raw`(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4})`,
  String.raw`(?<month>[a-z]{3,9})\.? (?<day>\d\d?),? (?<year>\d{4})`,
  String.raw`(?<day>\d\d?) (?<month>[a-z]{3,9}),? (?<year>\d{4})`,
].map((pattern) => new RegExp(`^${pattern}$`, "i"));

/** Reads a `date:` in the formats that Quarto reads unambiguously. Others give undefined. */
export function readDate(value: unknown): WrittenDate | undefined {
  if (typeof value !== "string") return undefined;
  const parts = SPELLINGS.map((spelling) => spelling.exec(value.trim())?.groups).find(Boolean);
  if (!parts) return undefined;
  const { year, day, hour = 0, minute = 0, second = 0, zone } = parts;
  const month = Number(parts.month) || MONTHS.indexOf(parts.month.slice(0, 3).toLowerCase()) + 1;
  const time = Date.UTC(+year, month - 1, +day, +hour, +minute, +second);
  // `Date.UTC` rolls an impossible day or time over into the next.
  const date = new Date(time);
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== +day) return undefined;
  if (date.getUTCMinutes() !== +minute) return undefined;
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)/.exec(zone ?? "") ?? [];
  const offset = (sign === "-" ? -1 : 1) * (+hours * 60 + +minutes) * 60_000;
  return { time: time - offset, isLocal: !zone };
}
