import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isInside, kindOf, relativePosix } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { readSite, type Site } from "../../project/site.ts";
import { withoutExtension } from "../../project/site_paths.ts";
import { digest } from "../../render/cache/store.ts";
import type { Inputs } from "../../render/inputs/inputs.ts";
import { ON_THE_CLOCK } from "../../render/inputs/volatility.ts";
import type { Sandbox } from "../../render/sandbox/sandbox.ts";
import { stampAt } from "../../render/sandbox/written.ts";
import type { Run } from "../run.ts";
import { Doubt } from "./doubt.ts";
import { mentionReader, mentionsSchedule, pagesInNavigation } from "./mentions.ts";
import { draftEntriesOf, outlineOf } from "./outline.ts";
import { type PageFacts, pageFacts } from "./page_facts.ts";
import type { Steps } from "./steps.ts";

/** What one page is made from. Paths are relative to the project. */
export interface PageSources extends PageFacts {
  /** The files that it may read, beyond those that every page does. */
  inputs: string[];
  /** Those of them that Quarto may copy to the output for its sake. */
  mayCopy: string[];
  /** A digest of what no file of its own says: the pages that it links to, the schedule, the day. */
  context: string;
  /** It can turn out differently each time. */
  varies: boolean;
  /** Its code, if it runs, may look at the other pages. */
  looksAround: boolean;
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

const MOST_HASHED_BYTES = 16 * 1024 * 1024;

function settingsOf({ config: { data } }: Site): unknown {
  const website = { ...Object(data.website), drafts: undefined };
  return { ...data, website, site: undefined, project: undefined, "metadata-files": undefined };
}

function refuseOddSites({ config, unreadable, pages }: Site): void {
  if (!["website", "book"].includes(config.type)) {
    throw new Doubt("the project is no website or book");
  }
  if (config.outputDir === config.dir || !isInside(config.dir, config.outputDir)) {
    throw new Doubt("the output has no folder of its own in the project");
  }
  if (pages.size < 2) throw new Doubt("the site has no second page");
  for (const source of unreadable) throw new Doubt(`${source} cannot be read`);
  for (const { source, document, includes } of pages.values()) {
    if (![document, ...includes].some(({ body }) => /\{\{<\s*embed\s/.test(body))) continue;
    throw new Doubt(`${source} embeds a notebook, which Quarto renders once for all pages`);
  }
}

function whyVaries({ scans }: Inputs): string | undefined {
  return scans.find(({ volatile }) => volatile && volatile !== ON_THE_CLOCK)?.volatile;
}

function isOnTheClock({ scans }: Inputs): boolean {
  return scans.some(({ volatile }) => volatile === ON_THE_CLOCK);
}

/** A file that the sandbox lacks is one that the render reads where it is, or not at all. */
function copyOf(path: string, { inside }: Sandbox): string {
  return kindOf(inside(path)) ? inside(path) : path;
}

function digestOf(path: string, sandbox: Sandbox): string {
  const copy = copyOf(path, sandbox);
  const isLarge = statSync(copy).size > MOST_HASHED_BYTES;
  return isLarge ? stampAt(path, Deno.statSync(path)) : digest(readFileSync(copy));
}

/**
 * Reads the sources in the sandbox, which no save can change under the render. Throws a `Doubt`
 * for a site whose pages cannot be rendered apart.
 */
export function readSiteSources(
  project: ProjectConfig,
  { schedule, generated }: Steps,
  sandbox: Sandbox,
  { finder, now }: Pick<Run, "finder" | "now">,
): { site: Site; sources: SiteSources } {
  const site = readSite(sandbox.inside(project.dir), project.profiles, { generated });
  refuseOddSites(site);
  const nameOf = remembered((path) => relativePosix(project.dir, path).normalize());
  // Only what the schedule's step makes of it counts, so that one date is as good as another.
  const isSource = (path: string): boolean =>
    nameOf(path) !== schedule?.file && !generated.has(nameOf(path));
  const found = [...site.pages.values()].filter(({ rendered }) => rendered).map((page) => {
    const inputs = finder.ofDocument(sandbox.outside(page.path), project, "html");
    const frozen = finder.index.filesUnder(
      join(project.dir, "_freeze", withoutExtension(page.source)),
    );
    return { page, inputs, paths: [...inputs.files, ...frozen].filter(isSource) };
  });
  if (found.every(({ inputs }) => whyVaries(inputs))) {
    throw new Doubt(`every page ${whyVaries(found[0].inputs)}`);
  }

  const shared = found.map(({ paths }) => new Set(paths)).reduce((a, b) => a.intersection(b));
  const drafts = draftEntriesOf(site);
  const outline = remembered((source) =>
    outlineOf(site.pages.get(source)!, site, drafts.get(source))
  );
  const mentionsIn = mentionReader(site, schedule, nameOf, (path) => copyOf(path, sandbox));
  const scheduled = schedule && digest(JSON.stringify([schedule.lines, ...generated]));
  const showsTimes = found.some(({ inputs }) => isOnTheClock(inputs));
  const pages = found.map(({ page, inputs, paths }): [string, PageSources] => {
    const facts = pageFacts(page, site, paths.map(nameOf));
    const mentioned = mentionsIn(page, paths);
    const own = paths.filter((path) => !shared.has(path));
    const context = [
      [page.source, ...mentioned.pages].map((source) => [source, outline(source)]),
      (mentioned.schedule || facts.listsAnything) && scheduled,
      showsTimes && statSync(sandbox.outside(page.path)).mtimeMs,
      isOnTheClock(inputs) && [now.slice(0, 10), new Date(now).toDateString()],
    ];
    return [page.source, {
      ...facts,
      inputs: own.map(nameOf),
      mayCopy: own.filter((path) => facts.hasResources || !inputs.inFolders.has(path)).map(nameOf),
      context: digest(JSON.stringify(context)),
      varies: whyVaries(inputs) !== undefined,
      looksAround: inputs.scans.some((scan) => scan.readsDocuments),
    }];
  });

  const files = new Set([
    ...finder.index.filesOf(project).filter(isSource),
    ...found.flatMap(({ paths }) => paths),
  ]);
  const settings = settingsOf(site);
  const unmatchedDrafts = [...drafts].filter(([source]) => !site.pages.has(source));
  const forAll = [
    settings,
    unmatchedDrafts,
    mentionsSchedule(JSON.stringify(settings), schedule) && scheduled,
  ];
  const sources = {
    files: Object.fromEntries([...files].map((path) => [nameOf(path), digestOf(path, sandbox)])),
    shared: [...shared].map(nameOf),
    settings: digest(JSON.stringify(forAll)),
    navigation: Object.fromEntries(
      pagesInNavigation(site, settings).map(({ source }) => [source, outline(source)]),
    ),
    pages: Object.fromEntries(pages),
  };
  return { site, sources };
}
