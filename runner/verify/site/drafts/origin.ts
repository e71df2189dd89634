// People keep files by hand in an output folder, and no render can make those again. So the guard
// removes a file only on evidence that a render made or copied it.
import { readFileSync } from "node:fs";
import { extname, join, relative } from "node:path";
import { kindOf } from "../../../base/paths.ts";
import { rememberedFor } from "../../../base/remembered.ts";
import { sameBytes } from "../../../base/same_bytes.ts";
import { readTextOrNothing } from "../../../base/text_file.ts";
import type { Page } from "../../../project/page.ts";
import { pathFrom } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";

/** Names that only Quarto gives. */
const QUARTOS_NAME =
  /^(search\.json|listings\.json|sitemap\.xml|llms\.txt)$|\.llms\.md$|\.(out|embed)\.ipynb$/;
const FIGURE_FOLDER = /_files\/(figure-[^/]+|mediabag)\//;

/** The path in the output as the disk spells it, which may be in another Unicode form. */
function onDisk({ site, output }: Inspection, path: string): string {
  return relative(site.config.outputDir, output.files.get(path)!);
}

/** The project's file at the same path as a file of the output. It may be under a `_` folder. */
export function originalOf(inspection: Inspection, path: string): string | undefined {
  const { config, tree } = inspection.site;
  const file = tree.get(path) ?? join(config.dir, onDisk(inspection, path));
  return kindOf(file) === "file" ? file : undefined;
}

export function isCopy(inspection: Inspection, path: string): boolean {
  const original = originalOf(inspection, path);
  const file = inspection.output.files.get(path)!;
  if (!original) return false;
  if (sameBytes(original, file)) return true;
  // In the copy of a style sheet, Quarto makes paths from the top of the site relative.
  const withoutPaths = (css: string): string => readTextOrNothing(css).replace(/[./\\]/g, "");
  return /\.css$/i.test(path) && withoutPaths(original) === withoutPaths(file);
}

/** Quarto's own record of the outputs that it has rendered here. A fresh clone has none. */
const renderRecord = rememberedFor(({ site }: Inspection): Map<string, string[]> | undefined => {
  try {
    const index = JSON.parse(readFileSync(join(site.config.dir, ".quarto/xref/INDEX"), "utf8"));
    return new Map(
      Object.keys(index).map((source) => [pathFrom("", source), Object.keys(index[source])]),
    );
  } catch {
    return undefined;
  }
});

/** Whether a page must have been rendered, although the record does not have it. */
function isRenderedUnrecorded(inspection: Inspection, page: Page): boolean {
  const record = renderRecord(inspection);
  // A test may join the output of several renders, and then has the record of the last one.
  return page.rendered && (!record || (!record.has(page.source) && Boolean(inspection.render)));
}

/** One of the formats that a page asks for, unless the page was never rendered to it. */
function isRenderedFormat(inspection: Inspection, path: string): boolean {
  const page = inspection.pageAt(path);
  if (!page?.outputs.some((output) => output.path === path)) return false;
  // The record has the name of what Pandoc wrote, which LaTeX or Typst may then have compiled.
  const kindOfFile = (name: string): string => extname(name).replace(/^\.(tex|typ)$/, ".pdf");
  const recorded = renderRecord(inspection)?.get(page.source) ?? [];
  if (recorded.some((name) => kindOfFile(name) === kindOfFile(path))) return true;
  // A web page would have Quarto's mark, unless it has a template of its own.
  const lacksMark = inspection.output.pages.has(path) && !inspection.render;
  return !lacksMark && isRenderedUnrecorded(inspection, page);
}

/** Quarto keeps a copy of all that a page's code put in its `_files` folder. */
function isFigure(inspection: Inspection, path: string): boolean {
  const { site, output } = inspection;
  const file = output.files.get(path)!;
  const frozen = onDisk(inspection, path).replace(/^(.*)_files(?=[\\/])/, "$1");
  const isFrozen = [".quarto/_freeze", "_freeze"]
    .some((freezer) => sameBytes(join(site.config.dir, freezer, frozen), file));
  if (isFrozen || !FIGURE_FOLDER.test(path)) return isFrozen;
  // Diagrams are drawn later, and are not kept there.
  const page = inspection.pageAt(path.replace(/^(.*)_files\/.*/, "$1.llms.md"));
  const isDiagram = /\/(mermaid|dot)-figure-\d+\.\w+$|\/mediabag\//.test(path);
  return page !== undefined && (isDiagram || isRenderedUnrecorded(inspection, page));
}

/** Whether Quarto wrote this file of the output, as opposed to copying it. */
export function isWrittenByQuarto(inspection: Inspection, path: string): boolean {
  const { files, pages, indexes } = inspection.output;
  const page = pages.get(path);
  const text = (): string => readTextOrNothing(files.get(path));
  if (page?.version) return true;
  if (page?.isRedirect && text().includes("var redirects = ")) return true;
  if (indexes.has(path) && text().includes("<generator>quarto")) return true;
  return QUARTOS_NAME.test(path) || isRenderedFormat(inspection, path) ||
    (path.includes("_files/") && isFigure(inspection, path));
}

export function comesFromRender(inspection: Inspection, path: string): boolean {
  return isWrittenByQuarto(inspection, path) || isCopy(inspection, path);
}
