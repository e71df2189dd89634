import { isDocument } from "../../base/paths.ts";
import { folderOf, isUnder } from "../../project/site_paths.ts";
import { Doubt } from "./doubt.ts";
import type { KeptRender } from "./kept_render.ts";
import type { SiteSources } from "./sources.ts";

/** How to bring a kept render up to date. */
export interface Plan {
  kept: KeptRender;
  /** The files that were edited, added or removed since. */
  changed: Set<string>;
  /** The pages whose kept output is of no use, those that are gone included. */
  stale: Set<string>;
  /** The pages of each call of Quarto, in turn. */
  calls: string[][];
}

/** What one more call of Quarto costs, in pages. */
const CALL_COST = { warm: 1, cold: 6 };

function differences(a: Record<string, string>, b: Record<string, string>): string[] {
  return Object.keys({ ...a, ...b }).filter((key) => a[key] !== b[key]);
}

function refuseSharedChanges(
  { sources: old }: KeptRender,
  now: SiteSources,
  changed: Set<string>,
): void {
  for (const file of changed.intersection(new Set([...old.shared, ...now.shared]))) {
    throw new Doubt(`${file} changed, which every page uses`);
  }
  if (old.settings !== now.settings) throw new Doubt("the schedule changes the site's settings");
  const pages = [old, now].flatMap(({ pages }) => Object.values(pages));
  for (const file of changed.difference(new Set(pages.flatMap(({ inputs }) => inputs)))) {
    // Quarto finds these without being told.
    if (/(?:^|\/)_/.test(file) || (isDocument(file) && !old.files[file])) {
      throw new Doubt(`${file} changed, and any page may use it`);
    }
  }
}

function stalePages(kept: KeptRender, now: SiteSources, changed: Set<string>): Set<string> {
  const old = kept.sources;
  const hasNewFiles = [...changed].some((file) => !old.files[file] && !now.pages[file]);
  // A listing can show a document that the project does not render.
  const hasOtherDocuments = [...changed].some((file) =>
    isDocument(file) && !/(?:^|\/)_/.test(file) && !old.pages[file] && !now.pages[file]
  );
  const hasNewNavigation = differences(old.navigation, now.navigation).length > 0;
  const isStale = (source: string): boolean => {
    const [before, page, made] = [old.pages[source], now.pages[source], kept.pages[source]];
    if (!before || !page || page.varies || made.ranCode) return true;
    return before.context !== page.context || (hasNewNavigation && !made.isBlank) ||
      (page.listsAnything ? changed.size > 0 : page.lists !== undefined && hasOtherDocuments) ||
      (page.hasResources && hasNewFiles) ||
      [...before.inputs, ...page.inputs, ...made.uses].some((file) => changed.has(file));
  };
  const stale = new Set(Object.keys({ ...old.pages, ...now.pages }).filter(isStale));
  const listings = [old, now].flatMap(({ pages }) => Object.entries(pages))
    .filter(([, { lists }]) => lists).map(([source, { lists }]) => ({
      source,
      lists: new Set(lists),
    }));
  // A set's iterator also visits what is added, so a listing of listings follows.
  for (const item of stale) {
    for (const { source, lists } of listings) if (lists.has(item)) stale.add(source);
  }
  return stale;
}

/**
 * Quarto takes one page at a call. In a website it also renders the HTML of those pages in that
 * page's folder and above that it believes to list it. Listings come last: they quote the others.
 */
function callsFor(sources: string[], { pages }: SiteSources, isBook: boolean): string[][] {
  const rank = (source: string): number =>
    (pages[source].lists ? 1000 : 0) - 2 * source.split("/").length +
    Number(pages[source].isHtmlOnly);
  const calls: string[][] = [];
  for (const source of sources.toSorted((a, b) => rank(a) - rank(b))) {
    const { lists, isHtmlOnly } = pages[source];
    const open = isBook || !isHtmlOnly ? [] : lists ? calls.slice(-1) : calls;
    const call = open.find(([first]) => isUnder(folderOf(source), first));
    if (call) call.push(source);
    else calls.push([source]);
  }
  return calls;
}

export function costOf({ calls, kept }: Plan): number {
  return calls.flat().length + (calls.length - 1) * CALL_COST[kept.wasWarm ? "warm" : "cold"];
}

function whySoMany(kept: KeptRender, now: SiteSources): string {
  const [page] = differences(kept.sources.navigation, now.navigation);
  return page
    ? `the navigation shows ${page}, whose title, settings or draft state changed`
    : "so many had to be that this was quicker";
}

/** Finds the pages that must be rendered again. Throws a `Doubt` if that is all of them. */
export function planFrom(kept: KeptRender, now: SiteSources): Plan {
  const changed = new Set(differences(kept.sources.files, now.files));
  refuseSharedChanges(kept, now, changed);
  const stale = stalePages(kept, now, changed);
  const all = Object.keys(now.pages);
  // Any call runs the schedule's step, and copies the files of the project as a whole.
  if (!all.some((source) => stale.has(source)) && (changed.size > 0 || kept.hasSteps)) {
    const isPlain = (source: string): boolean =>
      now.pages[source].isHtmlOnly && !now.pages[source].lists && !kept.pages[source].isBlank;
    stale.add(all.find(isPlain) ?? all[0]);
  }
  const sources = all.filter((source) => stale.has(source));
  for (const source of sources.filter((source) => now.pages[source].ignoresFrozen)) {
    throw new Doubt(`${source} has results in _freeze, but no \`freeze\` setting`);
  }
  const plan = { kept, changed, stale, calls: callsFor(sources, now, kept.isBook) };
  if (costOf(plan) >= all.length) throw new Doubt(whySoMany(kept, now));
  return plan;
}
