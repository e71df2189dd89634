// Quarto puts a page's title in the navigation, and rewrites or drops each link to the page. So a
// page depends on the "outline" of each page that it links to, or that the navigation shows: the
// title, the draft state and the like, but not the text.
import { basename } from "node:path";
import { isDocument } from "../../base/paths.ts";
import { isMapping, valueAt } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import type { SourceDocument } from "../../document/source.ts";
import { stringsIn } from "../../project/layers.ts";
import type { Page } from "../../project/page.ts";
import type { Site } from "../../project/site.ts";
import { folderOf, pathFrom } from "../../project/site_paths.ts";
import { digest } from "../cache/store.ts";
import type { Inputs } from "./follow_names.ts";
import { pageNamesIn } from "./source_scan.ts";

/** All paths are relative to the project. */
export interface PageLinks {
  site: Site;
  /** The documents that the navigation may show. */
  navigation: string[];
  /** The documents that a page's sources name, or that `moreNames` do. */
  linkedFrom(source: string, inputs: Inputs, moreNames?: Iterable<string>): string[];
  /** A digest of all that a link or the navigation can show of a document. */
  outlineOf(source: string): string;
}

const HEADING = /^#.*|^.+\n[=-]+[ \t]*$/gm;
/** Before the first heading, these may hide it or bring another. */
const HIDES_HEADING = /```|~~~|\{\{<|<!--/;
/** Only the page itself and listings show these. */
const NOT_IN_NAVIGATION =
  /^(?:date|date-modified|author|subtitle|description|categories|image|keywords|aliases|toc|_quarto)$/;
/** These name pages without linking to them from any one page. */
const LINKS_NOWHERE = /(?:^|[\\/])_extensions[\\/].*scheduled-docs[\\/][^\\/]*\.yml$/;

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

/** `deleted` documents count as if they were still there, to find what showed them. */
export function pageLinks(site: Site, deleted: string[] = []): PageLinks {
  const { config, pages, tree } = site;
  const sources = new Set([...pages.keys(), ...tree.keys().filter(isDocument), ...deleted]);
  const endingIn = remembered((end) => [...sources].filter((source) => source.endsWith(end)));

  /** What is no page's path may be the end of one: the rest could stand before a space. */
  function sourcesNamed(name: string, folder: string): string[] {
    const exact = [folder, ""].map((from) => pathFrom(from, name))
      .filter((path) => sources.has(path));
    return exact.length > 0
      ? exact
      : endingIn(name.normalize().replace(/^(?:.*\*)?(?:\.*\/)*/, ""));
  }

  const settings = displaySettings(site);
  const named = [...pageNamesIn(JSON.stringify(settings, null, 1))]
    .flatMap((name) => name.includes("*") ? [] : sourcesNamed(name, ""));
  const starts = ["website", "book"]
    .flatMap((key) => automaticStarts(valueAt(settings, key, "sidebar"), "sidebar"));
  const isInNavigation = (source: string): boolean =>
    named.includes(source) || starts.some((start) => source.includes(start));
  const settingsFiles = config.files.map((file) => basename(file));
  const isSettings = (path: string): boolean =>
    /^_quarto\b|^_schedule\b/.test(basename(path)) || settingsFiles.includes(basename(path)) ||
    LINKS_NOWHERE.test(path);
  const drafts = draftEntriesOf(site);
  return {
    site,
    navigation: [...sources].filter(isInNavigation).sort(),
    linkedFrom(source, { scans }, moreNames = []) {
      const names = scans.flatMap(({ path, names }) =>
        isSettings(path) ? [] : [...names?.pages ?? []]
      );
      const found = [...names, ...moreNames].flatMap((name) =>
        sourcesNamed(name, folderOf(source))
      );
      return [...new Set(found)].sort();
    },
    outlineOf: remembered((source) => {
      const page = pages.get(source);
      return digest(JSON.stringify([page && outlineText(page, site), drafts.get(source)]));
    }),
  };
}
