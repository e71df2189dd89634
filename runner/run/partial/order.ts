// A finding gives the line of an entry in an index, so the entries must stand where a whole render
// would put them.
import { isDeepStrictEqual } from "node:util";
import { relativePosix } from "../../base/paths.ts";
import { valueAt } from "../../base/plain_data.ts";
import { entriesOnDisk, walk } from "../../base/walk.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import type { Index } from "./indexes.ts";
import type { SiteSources } from "./sources.ts";

/** How a whole render goes through a site's pages. */
export interface RenderOrder {
  sources: string[];
  /** Quarto takes them as the disk lists them, so we know where a new one goes. */
  followsDisk: boolean;
  /** Quarto reverses its list of results after each page, and makes the indexes from that list. */
  reversesEachTime: boolean;
}

/** The pages in the order in which the disk lists them. */
function onDisk(dir: string, { pages }: SiteSources): string[] {
  const sources = Object.keys(pages);
  const found: string[] = [];
  walk(dir, (entry) => {
    const path = relativePosix(dir, entry.path).normalize();
    if (pages[path]) found.push(path);
    return sources.some((source) => source.startsWith(`${path}/`));
  }, entriesOnDisk);
  return found;
}

export function inIndexes({ sources, reversesEachTime }: RenderOrder): string[] {
  const results: string[] = [];
  for (const source of sources) {
    results.push(source);
    if (reversesEachTime) results.reverse();
  }
  return results;
}

/** Learns the order from a whole render, which took the pages as in `sources`. */
export function learnOrder(
  sources: string[],
  indexes: Index[],
  { dir, type, data }: ProjectConfig,
  site: SiteSources,
): RenderOrder {
  const hasList = type === "book" || valueAt(data, "project", "render") !== undefined;
  const followsDisk = !hasList && isDeepStrictEqual(onDisk(dir, site), sources);
  const explains = (order: RenderOrder): boolean =>
    indexes.every(({ entries }) =>
      isDeepStrictEqual(
        [...entries.keys()],
        inIndexes(order).filter((source) => entries.has(source)),
      )
    );
  const order = [true, false].map((reversesEachTime) => ({
    sources,
    followsDisk,
    reversesEachTime,
  })).find(
    explains,
  );
  if (!order) {
    throw new NeedsWholeRender(
      "we cannot predict the order of the pages in search.json and the other indexes",
    );
  }
  return order;
}

/** The order that a whole render would have now. */
export function nextOrder(old: RenderOrder, dir: string, site: SiteSources): RenderOrder {
  const sources = old.followsDisk
    ? onDisk(dir, site)
    : old.sources.filter((source) => site.pages[source]);
  const added = Object.keys(site.pages).find((source) => !sources.includes(source));
  if (added) {
    throw new NeedsWholeRender(`${added} is new, and we cannot predict its place in the indexes`);
  }
  return { ...old, sources };
}
