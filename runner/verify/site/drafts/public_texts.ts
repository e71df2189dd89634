import { join } from "node:path";
import { kindOf } from "../../../base/paths.ts";
import { readText } from "../../../base/text_file.ts";
import type { FileTree } from "../../../project/file_tree.ts";
import { hiddenContentOf } from "../../../project/hidden/hidden_content.ts";
import { filesMentioned, pathsMentioned } from "../../../project/mentions.ts";
import type { Page } from "../../../project/page.ts";
import type { Site } from "../../../project/site.ts";

const MOST_BYTES = 4 * 1024 * 1024;
const DATA = /\.(bib|bibtex|ya?ml|csl)$/i;
const TEXT = /\.(\w{0,2}md|html?|txt|csv|tsv|json|ejs|lua|r|py|jl|tex|ipynb)$/i;

function stringsOf(data: unknown): string {
  return JSON.stringify(data).replace(/\\[nt]/g, " ");
}

/** Bibliographies, data, templates and child documents can put text on a published page. */
function* supportingTexts(site: Site, pages: Page[], files: FileTree): Generator<string> {
  const settings = stringsOf(site.config.data);
  const data = [...site.tree.keys()].filter((path) => DATA.test(path));
  const named = [...pathsMentioned(settings, ""), ...pages.flatMap(filesMentioned)];
  const included = new Set(pages.flatMap(({ includes }) => includes.map(({ file }) => file)));
  yield settings;
  for (const path of new Set([...named, ...data, "_variables.yml"])) {
    const isSupport = DATA.test(path) || (TEXT.test(path) && !files.has(path));
    if (!isSupport || site.pages.has(path) || included.has(path)) continue;
    const real = site.tree.get(path) ?? join(site.config.dir, path);
    if (kindOf(real) === "file" && Deno.statSync(real).size <= MOST_BYTES) {
      yield readText(real, path);
    }
  }
}

/** All in the sources that is meant to be read. `files` are those of the output. */
export function* publicTexts(site: Site, files: FileTree): Generator<string> {
  const isGone = (page?: Page): boolean => page?.draft?.mode === "gone";
  const all = [...site.pages.values()];
  const pages = all.filter((page) => !isGone(page));
  const hiding = hiddenContentOf(site).pages;
  const documentsOf = (page: Page): Page["includes"] =>
    [page.document, ...page.includes].filter(({ file }) => !isGone(site.pages.get(file)));
  for (const { document: { data } } of all.filter(isGone)) {
    yield stringsOf([data.title, data.subtitle]);
  }
  for (const each of new Set(pages.filter((page) => !hiding.has(page)).flatMap(documentsOf))) {
    yield `${stringsOf(each.data)}\n${each.body}`;
  }
  for (const { page, shown } of hiding.values()) {
    if (!page.rendered) continue;
    yield `${stringsOf(documentsOf(page).map(({ data }) => data))}\n${shown}`;
  }
  for (const { data } of new Set(pages.flatMap((page) => page.folderLayers))) yield stringsOf(data);
  yield* supportingTexts(site, pages, files);
}
