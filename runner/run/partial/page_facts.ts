import { valueAt } from "../../base/plain_data.ts";
import { executeOption } from "../../project/formats.ts";
import { stringsIn } from "../../project/layers.ts";
import { listingsOf } from "../../project/listing/definitions.ts";
import type { Page } from "../../project/page.ts";
import type { Site } from "../../project/site.ts";
import { withoutExtension } from "../../project/site_paths.ts";
import { listsOnlyPages, mayShow } from "../../render/inputs/listed.ts";
import { llmsFileOf } from "../../verify/site/inspection.ts";
import { aliasFile } from "../../verify/site/output/urls.ts";

/** What a page's metadata says about its render. */
export interface PageFacts {
  /** Relative to the output folder: its formats, its `.llms.md` and its redirects. */
  outputs: string[];
  isHtmlOnly: boolean;
  /** The pages that its listings may show. Absent when it has no listing. */
  lists?: string[];
  /** One of its listings takes items from YAML, or from files that are not pages. */
  listsAnything: boolean;
  /** It has `resources`, whose patterns may match any file. */
  hasResources: boolean;
  /** `_freeze` has results for it that a whole render ignores, and a render of some pages would not. */
  ignoresFrozen: boolean;
}

/** `inputs` are the files that the page may read. */
export function pageFacts(page: Page, site: Site, inputs: string[]): PageFacts {
  const { source, metadata, outputs, layers } = page;
  const paths = outputs.map(({ path }) => path);
  const listings = listingsOf(page);
  const listsAnything = !listings.every((listing) => listsOnlyPages(site, page, listing));
  const matchers = listsAnything ? [] : listings.map((listing) => mayShow(site, page, listing));
  const isListed = (other: string): boolean => listsAnything || matchers.some((has) => has(other));
  const results = `_freeze/${withoutExtension(source)}/execute-results/`;
  const formats = layers.flatMap(({ data }) => Object.values(Object(data.format)));
  return {
    outputs: [
      ...paths,
      llmsFileOf(page),
      ...stringsIn(metadata.aliases).map((alias) => aliasFile(paths[0] ?? source, alias)),
    ],
    isHtmlOnly: outputs.length === 1 && outputs[0].format === "html",
    lists: listings.length > 0 ? [...site.pages.keys()].filter(isListed) : undefined,
    listsAnything,
    hasResources: [metadata, ...formats].some((data) => valueAt(data, "resources")),
    ignoresFrozen: inputs.some((path) => path.startsWith(results)) &&
      executeOption(page, "freeze") === undefined,
  };
}

/** Whether a file of the output is one that this page's render makes for itself. */
export function isOwnFile(path: string, source: string, { outputs, lists }: PageFacts): boolean {
  const stem = withoutExtension(source);
  const rest = path.startsWith(stem) ? path.slice(stem.length) : "";
  return outputs.includes(path) || rest.startsWith("_files/") ||
    (lists !== undefined && /^(?:-[^/]*)?\.xml$/.test(rest));
}
