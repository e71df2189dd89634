import { join } from "node:path";
import { kindOf } from "../../../base/paths.ts";
import { isMapping } from "../../../base/plain_data.ts";
import { readText } from "../../../base/text_file.ts";
import { readLayer, stringsIn } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";
import type { Site } from "../../../project/site.ts";
import { folderOf, pathFrom } from "../../../project/site_paths.ts";

/** An entry's key in BibTeX, or its `id` in CSL's JSON or YAML. */
const KEY = /^\s*@\w+\s*\{\s*([^\s,]+)\s*,|\bid"?:\s*"?([^\s",]+)/gm;

/** The keys that a page may cite. */
export function bibliographyKeys({ config }: Site, { metadata, layers }: Page): string[] {
  const folders = new Set(layers.map(({ file }) => folderOf(file)));
  return stringsIn(metadata.bibliography)
    .flatMap((name) => [...folders].map((folder) => join(config.dir, pathFrom(folder, name))))
    .filter((path) => kindOf(path) === "file")
    .flatMap((path) => [...readText(path).matchAll(KEY)].map((match) => match[1] ?? match[2]));
}

function dottedKeys(data: unknown): string[] {
  return Object.entries(isMapping(data) ? data : {}).flatMap(([key, value]) =>
    isMapping(value) ? dottedKeys(value).map((rest) => `${key}.${rest}`) : [key]
  );
}

/** What the shortcode `var` or `meta` can name in a page. */
export function variableNames(
  { config }: Site,
  page: Page | undefined,
  shortcode: string,
): string[] {
  if (shortcode === "meta") return dottedKeys(page?.metadata);
  const path = join(config.dir, "_variables.yml");
  return shortcode === "var" && kindOf(path) ? dottedKeys(readLayer(config.dir, path).data) : [];
}
