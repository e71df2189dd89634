import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDocument, kindOf, relativePosix } from "../../base/paths.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { digest, type Store } from "../../render/cache/store.ts";
import { Doubt } from "./doubt.ts";
import type { RenderOrder } from "./order.ts";
import type { PageRender } from "./page_output.ts";
import type { SiteSources } from "./sources.ts";

/** A site's render as Quarto left it. The files themselves are in the store, by their digests. */
export interface KeptRender {
  sources: SiteSources;
  pages: Record<string, PageRender>;
  order: RenderOrder;
  /** Digests by path, in the output folder and in `.quarto`. */
  output: Record<string, string>;
  scratch: Record<string, string>;
  isBook: boolean;
  hasSteps: boolean;
  wasWarm: boolean;
}

/** What Quarto knows of each page and of a book's labels, and its analysis of the theme. */
const SCRATCH = ["idx", "xref", "project-cache"];
/** Stands for the project's folder, which differs in each sandbox. */
const PROJECT = "<quarto-smoke project>";

export function filesIn(folder: string): string[] {
  if (!kindOf(folder)) return [];
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relativePosix(folder, join(entry.parentPath, entry.name)));
}

function inJson(dir: string): string {
  return JSON.stringify(dir).slice(1, -1);
}

/** Stores the files of a render that has just ended. Copies of sources need no room. */
export function storeFiles(
  store: Store,
  { dir, outputDir }: ProjectConfig,
  { files }: SiteSources,
): Pick<KeptRender, "output" | "scratch"> {
  const put = (data: Uint8Array, source?: string): string => {
    const name = digest(data);
    if (name !== source && !store.get(name)) store.put(name, data);
    return name;
  };
  const scratchFile = (path: string): Uint8Array => {
    const data = readFileSync(join(dir, ".quarto", path));
    if (!path.startsWith("idx/")) return data;
    return new TextEncoder().encode(data.toString().replaceAll(inJson(dir), PROJECT));
  };
  const scratch = SCRATCH.flatMap((name) =>
    filesIn(join(dir, ".quarto", name)).map((path) => `${name}/${path}`)
  );
  return {
    output: Object.fromEntries(
      filesIn(outputDir).map((
        path,
      ) => [
        path,
        put(readFileSync(join(outputDir, path)), kindOf(join(dir, path)) && files[path]),
      ]),
    ),
    scratch: Object.fromEntries(scratch.map((path) => [path, put(scratchFile(path))])),
  };
}

function stored(store: Store, name: string): Uint8Array {
  const data = store.get(name);
  if (!data) throw new Doubt("a file of the last render is no longer in the cache");
  return data;
}

export function storedText(store: Store, name: string): string {
  return new TextDecoder().decode(stored(store, name));
}

function withFolder(path: string): string {
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

/** Puts files of a kept render into the output folder. None may be a copy of a changed source. */
export function restoreOutput(
  store: Store,
  kept: KeptRender,
  paths: string[],
  { dir, outputDir }: ProjectConfig,
): void {
  for (const path of paths) {
    const [name, to] = [kept.output[path], withFolder(join(outputDir, path))];
    if (name === kept.sources.files[path] && kindOf(join(dir, path))) {
      copyFileSync(join(dir, path), to);
    } else writeFileSync(to, stored(store, name));
  }
}

/** Gives Quarto back what it knew, but for what it knew of the `stale` pages' sources. */
export function restoreScratch(
  store: Store,
  kept: KeptRender,
  stale: Set<string>,
  { dir }: ProjectConfig,
): void {
  for (const [path, name] of Object.entries(kept.scratch)) {
    const source = /^idx\/(.*)\.json$/.exec(path.normalize())?.[1];
    if (source && stale.has(source)) continue;
    const data = source
      ? storedText(store, name).replaceAll(PROJECT, () => inJson(dir))
      : stored(store, name);
    writeFileSync(withFolder(join(dir, ".quarto", path)), data);
  }
}

/** Throws a `Doubt` if the pages of a render depend on the order in which they were rendered. */
export function refuseEntangled({ sources, pages, output }: KeptRender): void {
  for (const [source, { uses, ranCode }] of Object.entries(pages)) {
    const { outputs, looksAround } = sources.pages[source];
    if (ranCode && looksAround) throw new Doubt(`the code of ${source} may read other pages`);
    // Quarto warns of such a link unless it has written the file already.
    const made = uses.find((path) =>
      isDocument(path) && output[path] && !sources.files[path] && !outputs.includes(path)
    );
    if (made) throw new Doubt(`${source} links to ${made}, which the render writes`);
  }
}
