/** A YAML or JSON mapping. */
export type Mapping = Record<string, unknown>;

/** Keys and indexes that lead from the top of a document to one value. */
export type DataPath = readonly (string | number)[];

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads an option that takes one value or a list. A missing value gives the empty list. */
export function asList<T>(value: T | readonly T[] | null | undefined): T[] {
  if (value === null || value === undefined) return [];
  return Array.isArray(value) ? [...value] : [value as T];
}

export function valueAt(data: unknown, ...path: DataPath): unknown {
  let value = data;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Mapping)[key];
  }
  return value;
}
