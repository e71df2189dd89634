import { valueAt } from "../../base/plain_data.ts";
import { stringsIn } from "../../project/layers.ts";
import type { Page } from "../../project/page.ts";
import type { Site } from "../../project/site.ts";
import { pathFrom } from "../../project/site_paths.ts";
import { digest } from "../../render/cache/store.ts";

const HEADING = /^#.*|^.+\n[=-]+[ \t]*$/gm;
/** Before the first heading, these may hide it or bring another. */
const HIDES_HEADING = /```|~~~|\{\{<|<!--/;

/** Only the page itself and listings show these. */
const NOT_IN_NAVIGATION =
  /^(?:date|date-modified|author|subtitle|description|categories|image|keywords|aliases|toc|_quarto)$/;

/** The headings that a page's title could come from. */
function titleHeadings({ document, includes }: Page): unknown {
  const [first] = document.body.matchAll(HEADING);
  if (first && !HIDES_HEADING.test(document.body.slice(0, first.index))) return first[0];
  return [document, ...includes].map(({ body }) => body.match(HEADING));
}

/** The entries of `website.drafts` by the path that they mean, each as Quarto is given it. */
export function draftEntriesOf({ config }: Site): Map<string, string[]> {
  const entries = stringsIn(valueAt(config.data, "website", "drafts"));
  return Map.groupBy(entries, (entry) => pathFrom("", entry));
}

/** A digest of all that links and the navigation can show of a page. */
export function outlineOf(page: Page, { config }: Site, draftEntries: string[] = []): string {
  const { document, includes, metadata } = page;
  const layers = [...page.layers.slice(config.layers.length), ...includes];
  return digest(JSON.stringify([
    layers.map(({ data }) => Object.entries(data).filter(([key]) => !NOT_IN_NAVIGATION.test(key))),
    draftEntries,
    (!metadata.title || config.type === "book") && titleHeadings(page),
    document.body.trim() === "",
    [document, ...includes].some(({ body }) => /#refs\b/.test(body)),
  ]));
}
