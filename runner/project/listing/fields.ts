import { posix } from "node:path";
import { asList, type Mapping, valueAt } from "../../base/plain_data.ts";
import { globMatcher } from "../globs.ts";
import { mergeMetadata } from "../merge.ts";
import type { Page } from "../page.ts";
import type { Site } from "../site.ts";

/** A placeholder for a value that only a render can give. */
export const UNKNOWN = Symbol("unknown");

export const DATE_FIELDS = ["date", "date-modified", "file-modified"];

/** Quarto splits names and joins them again, which leaves only plain ones as they were. */
function authorsOf(value: unknown): unknown {
  const names = asList(value).map((author) => valueAt(author, "name") ?? author);
  const isPlain = (name: unknown): boolean =>
    typeof name === "string" && /^\p{Lu}[\p{L}.-]*( \p{Lu}[\p{L}.-]*)*$/u.test(name);
  return names.every(isPlain) ? names : UNKNOWN;
}

/** What a listing can sort and filter a file by. */
export function fileFields(path: string): Mapping {
  return { path: `/${path}`, filename: posix.basename(path), "file-modified": UNKNOWN };
}

/** Listings read a page's first YAML block and what is above it, but not its formats. */
export function pageFields(site: Site, page: Page): Mapping {
  const [front, ...later] = page.document.blocks.map(({ data }) => data as Mapping);
  const own = [...page.folderLayers.map((layer) => layer.data), front ?? {}];
  const data = mergeMetadata(site.config.data, ...own);
  const heading = /^#+ |^(=+|-+)$/m.test(page.document.body) ? UNKNOWN : undefined;
  return {
    ...data,
    ...fileFields(page.source),
    title: later.some(({ title }) => title) ? UNKNOWN : page.metadata.title || heading,
    author: authorsOf(data.author),
    categories: data.categories ? asList(data.categories) : undefined,
    description: data.description || data.abstract || UNKNOWN,
    image: typeof data.image === "string" ? UNKNOWN : undefined,
    "date-modified": data.date ? data["date-modified"] : UNKNOWN,
    outputHref: page.outputs[0]?.path,
    "reading-time": UNKNOWN,
    "word-count": UNKNOWN,
  };
}

/** True, false, or undefined where it cannot be known. */
type FieldMatch = boolean | undefined;

function fieldTest(field: string, wanted: unknown): (fields: Mapping) => FieldMatch {
  const tests = asList(wanted).map((want) => {
    const matches = typeof want === "string" && want ? globMatcher(want) : undefined;
    return (value: unknown) =>
      matches && typeof value === "string" ? matches(value) : value === want;
  });
  const isOpaque = DATE_FIELDS.includes(field) || /^\d+$/.test(field);
  return ({ [field]: value }) =>
    value === UNKNOWN || isOpaque
      ? undefined
      : asList(value).some((each) => tests.some((test) => test(each)));
}

/** Whether an item gets past `include` (all must match) and `exclude` (none may). */
export function itemFilter({ include, exclude }: Mapping): (fields: Mapping) => FieldMatch {
  const [includes, excludes] = [include, exclude]
    .map((filter) => Object.entries(filter ?? {}).map(([key, value]) => fieldTest(key, value)));
  return (fields) => {
    const included = includes.map((test) => test(fields));
    const excluded = excludes.map((test) => test(fields));
    if (included.includes(false) || excluded.includes(true)) return false;
    return [...included, ...excluded].includes(undefined) ? undefined : true;
  };
}
