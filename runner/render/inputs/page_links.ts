// Quarto puts a page's title in the navigation, and rewrites or drops each link to the page. So a
// page depends on the "outline" of each page that it links to, or that the navigation shows: the
// title, the draft state and the like, but not the text.
import { isDocument } from "../../base/paths.ts";
import { isMapping, valueAt } from "../../base/plain_data.ts";
import { remembered, rememberedFor } from "../../base/remembered.ts";
import type { SourceDocument } from "../../document/source.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { stringsIn } from "../../project/layers.ts";
import type { Page } from "../../project/page.ts";
import type { Site } from "../../project/site.ts";
import { folderOf, pathFrom } from "../../project/site_paths.ts";
import { digest } from "../cache/store.ts";
import type { Inputs } from "./follow_names.ts";
import { pageNamesIn } from "./source_scan.ts";

/** What a site's pages can show of one another, as plain data. Paths are relative to the project. */
export interface SiteOutline {
  /** For each document, a digest of all that a link or the navigation can show of it. */
  outlines: Record<string, string>;
  /** The documents that the navigation may show. */
  navigation: string[];
  /** Quarto stops at a page that it cannot read, even when it is to render another. */
  broken: string[];
}

const HEADING = /^#.*|^.+\n[=-]+[ \t]*$/gm;
/** Before the first heading, these may hide it or bring another. */
const HIDES_HEADING = /```|~~~|\{\{<|<!--/;
/** Only the page itself and listings show these. */
const NOT_IN_NAVIGATION =
  /^(?:date|date-modified|author|subtitle|description|categories|image|keywords|aliases|toc|_quarto)$/;
/** These name pages without linking to them from any one page. */
const FOR_ALL_PAGES = /[\\/](?:_quarto\b|_schedule\b|scheduled-docs[\\/])[^\\/]*\.ya?ml$/;

/** The headings that a page's title could come from. */
function titleHeadings({ document, includes }: Page): unknown {
  const [first] = document.body.matchAll(HEADING);
  if (first && !HIDES_HEADING.test(document.body.slice(0, first.index))) return first[0];
  return [document, ...includes].map(({ body }) => body.match(HEADING));
}

export function holdsReferences({ document, includes }: Page): boolean {
  return [document, ...includes].some(({ body }) => /#refs\b/.test(body));
}

/** What a page's own files contribute to its outline. */
export function outlineText(page: Page, { config }: Site): string {
  const layers = [...page.layers.slice(config.layers.length), ...page.includes];
  const shown = ({ data }: Pick<SourceDocument, "data">): unknown =>
    Object.entries(data).filter(([key]) => !NOT_IN_NAVIGATION.test(key));
  return JSON.stringify([
    layers.map(shown),
    (!page.metadata.title || config.type === "book") && titleHeadings(page),
    page.document.body.trim() === "",
    holdsReferences(page),
  ]);
}

/** The entries of `website.drafts` by the path that they mean, each as Quarto is given it. */
export function draftEntriesOf({ config }: Site): Map<string, string[]> {
  const entries = stringsIn(valueAt(config.data, "website", "drafts"));
  return Map.groupBy(entries, (entry) => pathFrom("", entry));
}

/** The project's settings, less those that say which pages to render and which are drafts. */
export function displaySettings({ config: { data } }: Site): unknown {
  const website = { ...Object(data.website), drafts: undefined };
  return { ...data, website, site: undefined, project: undefined, "metadata-files": undefined };
}

/** What `auto` and `contents` give a sidebar to fill itself from, up to the first wildcard. */
function automaticStarts(value: unknown, key = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => automaticStarts(each, key));
  if (isMapping(value)) {
    return Object.keys(value).flatMap((key) => automaticStarts(value[key], key));
  }
  if (!value || !["auto", "contents", "sidebar"].includes(key)) return [];
  if (value === true || value === "auto") return [""];
  return [pathFrom("", String(value).replace(/^!|[*?[{].*/g, ""))];
}

const sourcesEndingIn = rememberedFor((outlines: SiteOutline["outlines"]) =>
  remembered((end) => Object.keys(outlines).filter((source) => source.endsWith(end)))
);

/** What is no page's path may be the end of one: the rest could stand before a space. */
function sourcesNamed(name: string, folder: string, outlines: SiteOutline["outlines"]): string[] {
  const exact = [folder, ""].map((from) => pathFrom(from, name)).filter((path) => outlines[path]);
  if (exact.length > 0) return exact;
  return sourcesEndingIn(outlines)(name.normalize().replace(/^(?:.*\*)?(?:\.*\/)*/, ""));
}

/** `deleted` documents count as if they were still there, to find what showed them. */
export function outlineSite(site: Site, deleted: string[] = []): SiteOutline {
  const { pages, tree, unreadable } = site;
  const sources = [...new Set([...pages.keys(), ...tree.keys().filter(isDocument), ...deleted])];
  const drafts = draftEntriesOf(site);
  const outlines = Object.fromEntries(
    sources.sort().map((source) => {
      const page = pages.get(source);
      return [
        source,
        digest(JSON.stringify([page && outlineText(page, site), drafts.get(source)])),
      ];
    }),
  );
  const settings = displaySettings(site);
  const named = [...pageNamesIn(JSON.stringify(settings, null, 1))]
    .flatMap((name) => name.includes("*") ? [] : sourcesNamed(name, "", outlines));
  const starts = ["website", "book"]
    .flatMap((key) => automaticStarts(valueAt(settings, key, "sidebar"), "sidebar"));
  const navigation = sources.filter((source) =>
    named.includes(source) || starts.some((start) => source.includes(start))
  );
  const lacksInclude = sources.filter((source) => pages.get(source)?.full.missing.length);
  return { outlines, navigation, broken: [...unreadable, ...lacksInclude] };
}

/** The documents that the sources of the page `source` name, or that `moreNames` do. */
export function linkedFrom(
  source: string,
  { scans }: Inputs,
  project: ProjectConfig,
  { outlines }: SiteOutline,
  moreNames: string[] = [],
): string[] {
  const isOwn = (path: string): boolean =>
    !project.files.includes(path) && !FOR_ALL_PAGES.test(path);
  const names = scans.flatMap(({ path, names }) => isOwn(path) ? [...names?.pages ?? []] : []);
  const found = [...names, ...moreNames]
    .flatMap((name) => sourcesNamed(name, folderOf(source), outlines));
  return [...new Set(found)].sort();
}
