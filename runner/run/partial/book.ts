// Quarto joins a book's chapters at the end of a render: it numbers the references between them,
// and collects their citations on one page.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { kindOf } from "../../base/paths.ts";
import { isMapping } from "../../base/plain_data.ts";
import { formatsIn, isWebPageFormat } from "../../project/formats.ts";
import type { Site } from "../../project/site.ts";
import { holdsReferences } from "../../render/inputs/page_links.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import type { Index } from "./indexes.ts";

/** The file in `.quarto/xref` for one chapter. */
interface Labels {
  entries: { key: string; parent?: string }[];
  headings: string[];
}

/** What the rest of a book takes from a chapter. */
export interface Exports {
  /** What each label and heading stands for. */
  labels: Map<string, string>;
  citations: string;
}

export function assertBookHasPages({ config }: Site): void {
  const format = config.type === "book" &&
    formatsIn(config.data).find((each) => !isWebPageFormat(each));
  if (format) throw new NeedsWholeRender(`the book's ${format} is made of all its chapters`);
}

function htmlOf(source: string, { pages, config }: Site): string {
  return readFileSync(join(config.outputDir, pages.get(source)!.outputs[0].path), "utf8");
}

/** Reads a chapter's labels from the sandbox. */
export function exportsOf(source: string, html: string, { config }: Site): Exports {
  const read = <Data>(name: string): Data =>
    JSON.parse(readFileSync(join(config.dir, ".quarto/xref", name), "utf8"));
  const files = Object.values(read<Record<string, Record<string, string>>>("INDEX")[source]);
  const labels = files.filter((name) => kindOf(join(config.dir, ".quarto/xref", name))).map(
    read<Labels>,
  )
    .flatMap(({ entries, headings }): [string, string][] => [
      ...headings.map((id): [string, string] => [id, "heading"]),
      ...entries.map((entry): [string, string] => [
        entry.key,
        JSON.stringify([entry, entries.find(({ key }) => key === entry.parent)], sortedKeys),
      ]),
    ]);
  return { labels: new Map(labels), citations: String(html.match(/ data-cites="[^"]*"/g)) };
}

/** Lua writes a table's keys in any order. */
function sortedKeys(_key: string, value: unknown): unknown {
  return isMapping(value) ? Object.fromEntries(Object.entries(value).sort()) : value;
}

/** Throws `NeedsWholeRender` if a chapter's citations changed, or a label that another one uses. */
export function assertSameExports(source: string, before: Exports, site: Site): void {
  const now = exportsOf(source, htmlOf(source, site), site);
  if (now.citations !== before.citations) {
    throw new NeedsWholeRender(`the citations of ${source} changed`);
  }
  const changed = [...new Set([...before.labels.keys(), ...now.labels.keys()])]
    .filter((id) => before.labels.get(id) !== now.labels.get(id));
  if (changed.length === 0) return;
  const reference = new RegExp(`[#?@](?:${changed.map(RegExp.escape).join("|")})(?![\\w-])`);
  for (const other of site.pages.values()) {
    const found = other.rendered && other.source !== source &&
      reference.exec(htmlOf(other.source, site));
    if (found) {
      throw new NeedsWholeRender(
        `${found[0].slice(1)} changed in ${source}, and ${other.source} refers to it`,
      );
    }
  }
}

/** The page of references is only right when it is rendered with all chapters that cite something. */
export function assertNotReferencesPage(source: string, { pages }: Site): void {
  if (holdsReferences(pages.get(source)!)) {
    throw new NeedsWholeRender(`${source} holds the references of the whole book`);
  }
}

/** Outside a warm worker, Quarto can index a chapter while it is being written, and find it empty. */
export function assertChaptersInSearch(indexes: Index[], { pages }: Site): void {
  const search = indexes.find(({ name }) => name === "search.json");
  for (const { source, rendered, draft, metadata, document } of search ? pages.values() : []) {
    const hasText = /^[^#\s]/m.test(document.body);
    if (!rendered || draft || metadata.search === false || !hasText) continue;
    if (!search!.entries.has(source)) {
      throw new NeedsWholeRender(`Quarto left ${source} out of search.json`);
    }
  }
}
