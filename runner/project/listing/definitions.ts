import { asList, type DataPath, isMapping, type Mapping, valueAt } from "../../base/plain_data.ts";
import { type Location, stringsIn } from "../layers.ts";
import type { Page } from "../page.ts";

export interface SortKey {
  field: string;
  descending: boolean;
}

/** One listing as its page asks for it. */
export interface ListingDefinition extends Location {
  id: string;
  /** default, grid, table or custom. */
  type: string;
  /** Patterns and inline items. Absent when it lists every page at or below its own. */
  contents?: unknown[];
  /** Absent for the default order; empty for the order given. */
  sort?: SortKey[];
  maxItems?: number;
  options: Mapping;
}

function sortKeys(sort: unknown): SortKey[] | undefined {
  if (sort === false) return [];
  if (typeof sort !== "string" && !Array.isArray(sort)) return undefined;
  return stringsIn(sort).map((text) => {
    const [field, ...direction] = text.split(" ");
    return { field, descending: direction.length === 1 && direction[0] !== "asc" };
  });
}

function locate(page: Page, index: number): Location {
  const paths: DataPath[] = [["format", page.outputs[0]?.format, "listing"], ["listing"]];
  for (const layer of page.layers.toReversed()) {
    const path = paths.find((path) => valueAt(layer.data, ...path) !== undefined);
    if (path) return { file: layer.file, line: layer.lineOf([...path, index]) };
  }
  return { file: page.source, line: 1 };
}

export function listingsOf(page: Page): ListingDefinition[] {
  const written = page.metadata.listing;
  if (!written) return [];
  const isList = Array.isArray(written);
  const all = isList
    ? written.filter(isMapping)
    : [isMapping(written) ? written : { type: written }];
  let unnamed = 0;
  return all.map((options: Mapping, index) => ({
    ...locate(page, index),
    id: String(options.id || (isList ? `listing-${++unnamed}` : "listing")),
    type: options.template
      ? "custom"
      : /^(grid|table|custom)$/.exec(String(options.type))?.[0] ?? "default",
    contents: options.contents ? asList(options.contents) : undefined,
    sort: sortKeys(options.sort),
    maxItems: Number(options["max-items"]) || undefined,
    options,
  }));
}
