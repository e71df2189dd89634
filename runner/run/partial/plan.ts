import { isDocument } from "../../base/paths.ts";
import { folderOf, isUnder } from "../../project/site_paths.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import type { KeptRender } from "./kept_render.ts";
import type { SiteSources } from "./sources.ts";

/** How to bring a kept render up to date. */
export interface Plan {
  kept: KeptRender;
  /** The files that were edited, added or removed since. */
  changed: Set<string>;
  /** The pages whose earlier output is out of date, including those that were deleted. */
  stale: Set<string>;
  /** The pages of each call of Quarto, in turn. */
  calls: string[][];
}

type DigestOf = (name: string) => string | undefined;

/** What one more call of Quarto costs, in pages. */
const CALL_COST = { warm: 1, cold: 6 };

function differences(a: Record<string, string>, b: Record<string, string>): string[] {
  return Object.keys({ ...a, ...b }).filter((key) => a[key] !== b[key]);
}

/** The files among `reads` whose content is no longer what was read. */
function changedSince(reads: Record<string, string>, digestOf: DigestOf): string[] {
  return Object.keys(reads).filter((name) => reads[name] !== digestOf(name));
}

function assertNoSharedChange(kept: KeptRender, now: SiteSources, changed: Set<string>): void {
  const old = kept.sources;
  const shared = new Set([...old.shared, ...now.shared, ...Object.keys(kept.sharedReads)]);
  for (const file of changed.intersection(shared)) {
    throw new NeedsWholeRender(`${file} changed, which every page uses`);
  }
  if (old.settings !== now.settings) {
    throw new NeedsWholeRender("the schedule changes the site's settings");
  }
  const known = new Set([
    ...[old, now].flatMap(({ pages }) => Object.values(pages)).flatMap(({ inputs }) => inputs),
    ...Object.values(kept.pages).flatMap(({ reads }) => Object.keys(reads)),
  ]);
  for (const file of changed.difference(known)) {
    const wasUnread = kept.sawAllReads && old.files[file] && now.files[file] && !isDocument(file);
    // Quarto finds these without being told.
    const isFound = /(?:^|\/)_/.test(file) || (isDocument(file) && !old.files[file]);
    if (isFound && !wasUnread) {
      throw new NeedsWholeRender(`${file} changed, and any page may use it`);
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
    const before = old.pages[source];
    const page = now.pages[source];
    const made = kept.pages[source];
    if (!before || !page || page.volatile || made.volatile || made.ranCode) return true;
    const used = [...before.inputs, ...page.inputs, ...made.uses, ...Object.keys(made.reads)];
    return before.context !== page.context || (hasNewNavigation && !made.isBlank) ||
      (page.listsAnything ? changed.size > 0 : page.lists !== undefined && hasOtherDocuments) ||
      (page.hasResources && hasNewFiles) ||
      used.some((file) => changed.has(file));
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

function whySoMany(kept: KeptRender, now: SiteSources, stale: string[]): string {
  const [shown] = differences(kept.sources.navigation, now.navigation);
  if (shown) return `the navigation shows ${shown}, whose title, settings or draft state changed`;
  const volatile = stale.find((source) => kept.pages[source]?.volatile);
  if (volatile) return `${volatile} ${kept.pages[volatile].volatile}`;
  return `${stale.length} of the ${Object.keys(now.pages).length} pages needed a render`;
}

/** Finds the pages that must be rendered again. Throws `NeedsWholeRender` if that is all of them. */
export function planFrom(kept: KeptRender, now: SiteSources, digestOf: DigestOf): Plan {
  const reads = [kept.sharedReads, ...Object.values(kept.pages).map(({ reads }) => reads)];
  const changed = new Set([
    ...differences(kept.sources.files, now.files),
    ...reads.flatMap((each) => changedSince(each, digestOf)),
  ]);
  assertNoSharedChange(kept, now, changed);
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
    throw new NeedsWholeRender(`${source} has results in _freeze, but no \`freeze\` setting`);
  }
  const plan = { kept, changed, stale, calls: callsFor(sources, now, kept.isBook) };
  if (costOf(plan) >= all.length) throw new NeedsWholeRender(whySoMany(kept, now, sources));
  return plan;
}
