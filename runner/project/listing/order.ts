import { MAX_ZONE_OFFSET, readDate, type WrittenDate } from "../dates.ts";
import type { ListingDefinition, SortKey } from "./definitions.ts";
import { DATE_FIELDS, UNKNOWN } from "./fields.ts";
import type { ListingItem } from "./items.ts";

/** Negative when `a` must come first, positive when `b` must; 0 on a tie or when it is unknown. */
export type Order = (a: ListingItem, b: ListingItem) => number;

/** A value that the sources do not give, as the rendered page has it. */
export type ShownValue = (item: ListingItem, field: string) => number | undefined;

type SortValue = string | number | boolean | WrittenDate | undefined | typeof UNKNOWN;

const DEFAULT_SORT = ["order", "title"].map((field) => ({ field, descending: false }));

/** The keys that a listing is sorted by; none when it keeps the order given. */
export function sortOf(listing: ListingDefinition, items: ListingItem[]): SortKey[] {
  const hasPages = items.some(({ page, fields }) => page && fields.outputHref && fields.title);
  return listing.sort ?? (hasPages ? DEFAULT_SORT : []);
}

export function sortValue(item: ListingItem, key: SortKey, shown?: ShownValue): SortValue {
  const value = item.fields[key.field];
  if (value === undefined) return key.field === "order" && key.descending ? 0 : undefined;
  const isDate = key.field === "date" ||
    (DATE_FIELDS.includes(key.field) && item.fields.outputHref !== undefined);
  if (isDate || value === UNKNOWN) {
    const date = readDate(value);
    const number = date ? undefined : shown?.(item, key.field);
    if (number === undefined) return date ?? UNKNOWN;
    return isDate ? { time: number, isLocal: false } : number;
  }
  if (Array.isArray(value)) return value.join(",");
  return typeof value === "object" ? UNKNOWN : value as SortValue;
}

/** What has no value comes last. Undefined when the two cannot be compared. */
function compareValues(a: SortValue, b: SortValue): number | undefined {
  if (a === UNKNOWN || b === UNKNOWN) return undefined;
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  if (typeof a === "object" && typeof b === "object") {
    const gap = a.time - b.time;
    return a.isLocal !== b.isLocal && Math.abs(gap) <= MAX_ZONE_OFFSET ? undefined : gap;
  }
  return typeof a === typeof b ? Number(a > b) - Number(a < b) : undefined;
}

/** Which of two files one pattern finds first depends on the disk. */
const givenOrder: Order = ({ given: a }, { given: b }) => {
  if (a.position !== b.position) return a.position < b.position ? -1 : 1;
  return a.file === b.file ? a.index - b.index : 0;
};

export function orderBy(keys: SortKey[], shown?: ShownValue): Order {
  if (keys.length === 0) return givenOrder;
  return (a, b) => {
    for (const key of keys) {
      const order = compareValues(sortValue(a, key, shown), sortValue(b, key, shown));
      if (order !== 0) return (order ?? 0) * (key.descending ? -1 : 1);
    }
    return 0;
  };
}

/** A feed is newest first, with undated items last. */
export const feedOrder: Order = (a, b) => {
  const key = { field: "date", descending: true };
  const first = sortValue(a, key);
  const second = sortValue(b, key);
  const order = compareValues(first, second) ?? 0;
  return first === undefined || second === undefined ? order : -order;
};
