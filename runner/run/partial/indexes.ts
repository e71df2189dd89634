// When Quarto updates an index, it keeps the entries of sections and pages that are gone, and it
// leaves llms.txt alone. So each call starts without indexes, and they are put together here.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { kindOf } from "../../base/paths.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { decodeUrl } from "../../project/site_paths.ts";
import { readIndex } from "../../verify/site/output/indexes.ts";
import { siteSetting } from "../../verify/site/output/urls.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import type { SiteSources } from "./sources.ts";

/** What Quarto writes between two entries. */
const BETWEEN: Record<string, string> = {
  "search.json": ",\n  ",
  "listings.json": ",\n  ",
  "sitemap.xml": "\n  ",
  "llms.txt": "\n",
};

export const INDEXES = Object.keys(BETWEEN);

/** One index, cut into the entries of each page. */
export interface Index {
  name: string;
  head: string;
  entries: Map<string, string[]>;
  tail: string;
}

export function indexReader(
  config: ProjectConfig,
  { pages }: SiteSources,
): (name: string, text: string) => Index {
  const base = String(siteSetting(config, "site-url") ?? "");
  const sourceAt = new Map(
    Object.entries(pages).flatMap(([source, { outputs }]) => outputs.map((path) => [path, source])),
  );
  const sourceOf = (url: string): string | undefined => {
    const path = (url.startsWith(base) ? url.slice(base.length) : url).replace(/^\/|#.*/g, "");
    return [path, decodeUrl(path), `${path}index.html`]
      .map((each) => sourceAt.get(each.normalize())).find(Boolean);
  };
  return (name, text) => {
    const all = readIndex(name, text);
    const entries = Map.groupBy(
      all.map(({ start, end }) => text.slice(start, end)),
      (_, at) => sourceOf(all[at].url) ?? "",
    );
    const start = all[0]?.start ?? text.length;
    const body = [...entries.values()].flat().join(BETWEEN[name]);
    if (entries.has("") || !text.startsWith(body, start)) {
      throw new NeedsWholeRender(`the entries of ${name} cannot be told apart by page`);
    }
    return { name, head: text.slice(0, start), entries, tail: text.slice(start + body.length) };
  };
}

/** The indexes that are in the output folder now. */
export function indexesIn(config: ProjectConfig, sources: SiteSources): Index[] {
  const read = indexReader(config, sources);
  return INDEXES.filter((name) => kindOf(join(config.outputDir, name)))
    .map((name) => read(name, readFileSync(join(config.outputDir, name), "utf8")));
}

export function removeIndexes(folder: string): void {
  for (const name of INDEXES) rmSync(join(folder, name), { force: true });
}

/** One index from the `parts` of it, whose pages differ. */
export function joinIndex(parts: Index[], order: string[]): string {
  const entries = order.flatMap((source) =>
    parts.flatMap((part) => part.entries.get(source) ?? [])
  );
  const { name, head, tail } = parts.find(({ tail }) => tail) ?? parts[0];
  if (entries.length === 0 && tail) throw new NeedsWholeRender(`${name} has no entry left`);
  return head + entries.join(BETWEEN[name]) + tail;
}
