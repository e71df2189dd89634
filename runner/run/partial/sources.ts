import { statSync } from "node:fs";
import { join, posix } from "node:path";
import { isInside, kindOf, relativePosix } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import type { ProjectConfig } from "../../project/config.ts";
import type { Page } from "../../project/page.ts";
import type { Schedule } from "../../project/schedule/mod.ts";
import { readSite, type Site } from "../../project/site.ts";
import { withoutExtension } from "../../project/site_paths.ts";
import { fileDigest } from "../../render/cache/fingerprints.ts";
import { surroundingsOf } from "../../render/cache/render_key.ts";
import { digest, type Store } from "../../render/cache/store.ts";
import { type Dependencies, uses } from "../../render/inputs/graph.ts";
import {
  displaySettings,
  draftEntriesOf,
  linkedFrom,
  outlineSite,
} from "../../render/inputs/page_links.ts";
import { pageNamesIn } from "../../render/inputs/source_scan.ts";
import type { Sandbox } from "../../render/sandbox/sandbox.ts";
import type { Run } from "../run.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import { type PageFacts, pageFacts } from "./page_facts.ts";
import type { Steps } from "./steps.ts";

/** What one page is made from. Paths are relative to the project. */
export interface PageSources extends PageFacts {
  /** The files that its sources name, apart from those that every page's do. */
  inputs: string[];
  /** The files that Quarto may copy to the output for it. */
  mayCopy: string[];
  /** A digest of what else it depends on: the pages that it links to, the schedule, the date. */
  context: string;
  /** Why it can come out differently each time, if it can. */
  volatile?: string;
  computesNames: boolean;
  /** Its code, if it runs, may read the other pages. */
  readsDocuments: boolean;
}

/** What a site is made from, as plain data that a later run compares with its own. */
export interface SiteSources {
  /** The digest of each file. */
  files: Record<string, string>;
  /** The files that every page reads. */
  shared: string[];
  /** A digest of the project's settings, with what the schedule adds but for the drafts. */
  settings: string;
  /** The outline of each page that the navigation may show. */
  navigation: Record<string, string>;
  pages: Record<string, PageSources>;
}

export interface SiteInSandbox {
  site: Site;
  sources: SiteSources;
  /** The digest of any file, also of one that `sources` does not know. */
  digestOf(name: string): string;
  /** A path's name in `sources`. Nothing for the files of the schedule, which count in another way. */
  sourceName(path: string): string | undefined;
  /** What a page depends on, given the names of the files that it was seen to read. */
  dependenciesOf(page: Page, reads: string[]): Dependencies;
}

function assertSupported({ config, unreadable, pages }: Site): void {
  if (!["website", "book"].includes(config.type)) {
    throw new NeedsWholeRender("the project is no website or book");
  }
  if (config.outputDir === config.dir || !isInside(config.dir, config.outputDir)) {
    throw new NeedsWholeRender("the output has no folder of its own in the project");
  }
  if (pages.size < 2) throw new NeedsWholeRender("the site has only one page");
  for (const source of unreadable) throw new NeedsWholeRender(`${source} cannot be read`);
}

function mentionsSchedule(texts: string[], schedule: Schedule | undefined): boolean {
  const names = schedule ? [posix.basename(schedule.file), schedule.settings.filesDir] : [];
  return names.some((name) => texts.some((text) => text.includes(name)));
}

/** Whether a page's own sources name the schedule, or a file that is made from it. */
function readsSchedule(
  { scans }: Dependencies,
  project: ProjectConfig,
  schedule?: Schedule,
): boolean {
  if (!schedule) return false;
  const isOwn = (path: string): boolean =>
    !project.files.includes(path) && !/scheduled-docs[\\/]|[\\/]_quarto\b/.test(path) &&
    !path.endsWith(posix.basename(schedule.file));
  return scans.some(({ path, names }) =>
    names && isOwn(path) && mentionsSchedule([...names.exact, ...names.loose], schedule)
  );
}

/**
 * Reads the sources in the sandbox, where no save can change them during the render. Throws a
 * `NeedsWholeRender` for a site whose pages cannot be rendered one by one.
 */
export function readSiteSources(
  project: ProjectConfig,
  { schedule, generated }: Steps,
  sandbox: Sandbox,
  { finder: { index, scanOf }, graph, now, host }: Pick<Run, "finder" | "graph" | "now" | "host">,
  store?: Store,
): SiteInSandbox {
  const site = readSite(sandbox.inside(project.dir), project.profiles, { generated });
  assertSupported(site);
  // Only what the schedule's step writes counts, so that a render of one date can serve another.
  const paths = new Map<string, string>();
  const sourceName = remembered((path) => {
    const name = relativePosix(project.dir, path).normalize();
    paths.set(name, path);
    return name === schedule?.file || generated.has(name) ? undefined : name;
  });
  const namesOf = (files: Iterable<string>): string[] =>
    [...files].flatMap((file) => sourceName(file) ?? []);
  const pathOf = (name: string): string => paths.get(name) ?? join(project.dir, name);
  const dependenciesOf = (page: Page, reads: string[]): Dependencies =>
    graph.ofPage({ path: sandbox.outside(page.path), project, format: "html" }, reads.map(pathOf));
  const digestOf = remembered((name) => {
    const path = pathOf(name);
    // A file that the sandbox lacks is one that the render reads where it is, or not at all.
    return fileDigest(path, store, kindOf(sandbox.inside(path)) ? sandbox.inside(path) : path);
  });

  const found = [...site.pages.values()].filter(({ rendered }) => rendered).map((page) => {
    const needs = dependenciesOf(page, []);
    if (needs.scans.some((scan) => scan.shortcodes?.includes("embed"))) {
      throw new NeedsWholeRender(
        `${page.source} embeds a notebook, which Quarto renders once for all pages`,
      );
    }
    const frozen = index.filesUnder(join(project.dir, "_freeze", withoutExtension(page.source)));
    return { page, needs, frozen, inputs: namesOf([...needs.files, ...frozen]) };
  });
  if (found.every(({ needs }) => needs.volatile)) {
    throw new NeedsWholeRender(`every page ${found[0].needs.volatile}`);
  }

  const outline = outlineSite(site);
  const scheduled = schedule && digest(JSON.stringify([schedule.lines, ...generated]));
  const scheduledPages = pageNamesIn(schedule?.lines.join("\n") ?? "");
  const outlinesOf = (sources: string[]): string[][] =>
    sources.map((source) => [source, outline.outlines[source]]);
  const allOutlines = digest(JSON.stringify(outline.outlines));
  const timeOf = (path: string): number => statSync(path).mtimeMs;

  /** A listing can show the times of its items, and a book's first page that of its newest file. */
  function fileTimes(page: Page, { lists, listsAnything }: PageFacts): number[] {
    const isBookCover = project.type === "book" && withoutExtension(page.source) === "index";
    if (listsAnything || isBookCover) return index.filesOf(project).map(timeOf);
    return [page.source, ...lists ?? []]
      .map((source) => timeOf(sandbox.outside(site.pages.get(source)!.path)));
  }

  const shared = found.map(({ inputs }) => new Set(inputs)).reduce((a, b) => a.intersection(b));
  const pages = found.map(({ page, needs, frozen, inputs }): [string, PageSources] => {
    const facts = pageFacts(page, site, inputs);
    const hasSchedule = readsSchedule(needs, project, schedule);
    const linked = linkedFrom(page.source, needs, project, outline, [
      ...frozen.filter((file) => file.endsWith(".json"))
        .flatMap((file) => [...scanOf(file).names?.pages ?? []]),
      ...hasSchedule ? scheduledPages : [],
    ]);
    const context = [
      outlinesOf([page.source, ...linked]),
      // A file that is read by a computed name may link to any page, or be the schedule.
      needs.computesNames && allOutlines,
      (hasSchedule || facts.listsAnything || needs.computesNames) && scheduled,
      surroundingsOf(needs, project.dir, project, { index, host }),
      uses(needs, "showsFileTime") && fileTimes(page, facts),
      uses(needs, "showsDate") && [now.slice(0, 10), new Date(now).toDateString()],
    ];
    const own = inputs.filter((name) => !shared.has(name));
    const onlyInFolders = new Set(facts.hasResources ? [] : namesOf(needs.inFolders));
    return [page.source, {
      ...facts,
      inputs: own,
      mayCopy: own.filter((name) => !onlyInFolders.has(name)),
      context: digest(JSON.stringify(context)),
      volatile: needs.volatile,
      computesNames: needs.computesNames,
      readsDocuments: uses(needs, "readsDocuments"),
    }];
  });

  const files = new Set([
    ...namesOf(index.filesOf(project)),
    ...found.flatMap(({ inputs }) => inputs),
  ]);
  const settings = JSON.stringify(displaySettings(site));
  const unmatchedDrafts = [...draftEntriesOf(site)].filter(([source]) => !site.pages.has(source));
  const forAll = [settings, unmatchedDrafts, mentionsSchedule([settings], schedule) && scheduled];
  const sources = {
    files: Object.fromEntries([...files].map((name) => [name, digestOf(name)])),
    shared: [...shared],
    settings: digest(JSON.stringify(forAll)),
    navigation: Object.fromEntries(outlinesOf(outline.navigation)),
    pages: Object.fromEntries(pages),
  };
  return { site, sources, digestOf, sourceName, dependenciesOf };
}
