import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDocument, kindOf, relativePosix } from "../../base/paths.ts";
import { entriesUnder, readFolder } from "../../base/walk.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { digest, inJson, putContent, type Store } from "../../render/cache/store.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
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
  /** The digests of files that Quarto read, where we cannot tell for which page. */
  sharedReads: Record<string, string>;
  /** Every read was seen, so a file that is in no record was not read. */
  sawAllReads: boolean;
  isBook: boolean;
  hasSteps: boolean;
  wasWarm: boolean;
}

/** What Quarto knows of each page and of a book's labels, and its analysis of the theme. */
const SCRATCH = ["idx", "xref", "project-cache"];
/** Stands for the project's folder, which differs in each sandbox. */
const PROJECT = "<quarto-smoke project>";

export function filesIn(folder: string): string[] {
  return entriesUnder(folder, undefined, readFolder).filter((entry) => !entry.isDirectory)
    .map(({ path }) => relativePosix(folder, path));
}

/** Stores the files of a render that has just ended. A plain copy of a source is not stored. */
export function storeFiles(
  store: Store,
  { dir, outputDir }: ProjectConfig,
  { files }: SiteSources,
): Pick<KeptRender, "output" | "scratch"> {
  const storeOutput = (path: string): string => {
    const data = readFileSync(join(outputDir, path));
    const isCopy = files[path] && kindOf(join(dir, path)) && files[path] === digest(data);
    return isCopy ? files[path] : putContent(store, data);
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
    output: Object.fromEntries(filesIn(outputDir).map((path) => [path, storeOutput(path)])),
    scratch: Object.fromEntries(
      scratch.map((path) => [path, putContent(store, scratchFile(path))]),
    ),
  };
}

function stored(store: Store, name: string): Uint8Array {
  const data = store.get(name);
  if (!data) throw new NeedsWholeRender("a file of the last render is no longer in the cache");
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
    const name = kept.output[path];
    const to = withFolder(join(outputDir, path));
    if (name === kept.sources.files[path] && kindOf(join(dir, path))) {
      copyFileSync(join(dir, path), to);
    } else writeFileSync(to, stored(store, name));
  }
}

/** Restores Quarto's `.quarto` folder, without its index of the `stale` pages. */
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

/** Throws `NeedsWholeRender` if the pages of a render depend on the order in which they were rendered. */
export function assertPagesIndependent({ sources, pages, output }: KeptRender): void {
  for (const [source, { uses, ranCode }] of Object.entries(pages)) {
    const { outputs, readsDocuments } = sources.pages[source];
    if (ranCode && readsDocuments) {
      throw new NeedsWholeRender(`the code of ${source} may read other pages`);
    }
    // Quarto warns of such a link unless it has written the file already.
    const made = uses.find((path) =>
      isDocument(path) && output[path] && !sources.files[path] && !outputs.includes(path)
    );
    if (made) throw new NeedsWholeRender(`${source} links to ${made}, which the render writes`);
  }
}
