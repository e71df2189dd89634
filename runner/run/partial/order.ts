// A finding gives the line of an entry in an index, so the entries must stand where a whole render
// would put them.
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { valueAt } from "../../base/plain_data.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { Doubt } from "./doubt.ts";
import type { Index } from "./indexes.ts";
import type { SiteSources } from "./sources.ts";

/** How a whole render goes through a site's pages. */
export interface RenderOrder {
  sources: string[];
  /** It takes them as the disk lists them, so that the place of a new one can be told. */
  followsDisk: boolean;
  /** It turns its list of results round after each page, and makes the indexes from that. */
  turnsRound: boolean;
}

/** `node:fs` would sort the names. */
function onDisk(dir: string, { pages }: SiteSources): string[] {
  const sources = Object.keys(pages);
  const walk = (folder: string): string[] =>
    [...Deno.readDirSync(join(dir, folder))].flatMap(({ name }) => {
      const path = (folder + name).normalize();
      if (pages[path]) return path;
      return sources.some((source) => source.startsWith(`${path}/`))
        ? walk(`${folder}${name}/`)
        : [];
    });
  return walk("");
}

export function inIndexes({ sources, turnsRound }: RenderOrder): string[] {
  const results: string[] = [];
  for (const source of sources) {
    results.push(source);
    if (turnsRound) results.reverse();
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
  const order = [true, false].map((turnsRound) => ({ sources, followsDisk, turnsRound })).find(
    explains,
  );
  if (!order) throw new Doubt("the order of the indexes cannot be explained");
  return order;
}

/** The order that a whole render would have now. */
export function nextOrder(old: RenderOrder, dir: string, site: SiteSources): RenderOrder {
  const sources = old.followsDisk
    ? onDisk(dir, site)
    : old.sources.filter((source) => site.pages[source]);
  const added = Object.keys(site.pages).find((source) => !sources.includes(source));
  if (added) throw new Doubt(`${added} is new, and its place among the pages is not known`);
  return { ...old, sources };
}
