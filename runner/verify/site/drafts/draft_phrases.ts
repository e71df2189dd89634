import { join } from "node:path";
import { kindOf } from "../../../base/paths.ts";
import { readText } from "../../../base/text_file.ts";
import type { FileTree } from "../../../project/file_tree.ts";
import { filesMentioned, pathsMentioned } from "../../../project/mentions.ts";
import type { Page } from "../../../project/page.ts";
import type { Site } from "../../../project/site.ts";
import { eachPhrase, PHRASE_WORDS, type Sieve, sieveOf, UNSPACED } from "./phrases.ts";
import { paragraphsOf, withoutMarkup } from "./prose.ts";

/** A paragraph of one or more drafts. */
export interface Passage {
  text: string;
  drafts: Page[];
  /** How many of its phrases a file must have for that to be no accident. */
  enough: number;
}

export interface DraftPhrase {
  check: number;
  passages: Passage[];
}

/** The phrases that only drafts have, by key. */
export type DraftPhrases = ReadonlyMap<number, DraftPhrase>;

/** Five phrases in a row are ten words. */
export const ENOUGH_PHRASES = 5;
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
  yield settings;
  for (const path of new Set([...named, ...data, "_variables.yml"])) {
    const isSupport = DATA.test(path) || (TEXT.test(path) && !files.has(path));
    if (!isSupport || site.pages.has(path)) continue;
    const real = site.tree.get(path) ?? join(site.config.dir, path);
    if (kindOf(real) === "file" && Deno.statSync(real).size <= MOST_BYTES) {
      yield readText(real, path);
    }
  }
}

function* publicTexts(site: Site, drafts: Page[], files: FileTree): Generator<string> {
  const hidden = new Set(drafts.map(({ source }) => source));
  const pages = [...site.pages.values()].filter(({ source }) => !hidden.has(source));
  for (const { document } of drafts) yield stringsOf([document.data.title, document.data.subtitle]);
  for (const each of new Set(pages.flatMap((page) => [page.document, ...page.includes]))) {
    if (!hidden.has(each.file)) yield `${stringsOf(each.data)}\n${each.body}`;
  }
  for (const { data } of new Set(pages.flatMap((page) => page.folderLayers))) yield stringsOf(data);
  yield* supportingTexts(site, pages, files);
}

/**
 * Phrases that are half made of public words. Where a published source has a footnote or a citation
 * that the draft's copy lacks, the phrases across that seam are public too, once it is rendered.
 */
function seams(text: string, draftPhrases: DraftPhrases): number[] {
  const keys: number[] = [];
  eachPhrase(text, (key) => keys.push(key));
  const reach = PHRASE_WORDS / 2;
  return keys.filter((_, at) =>
    keys.slice(Math.max(0, at - reach), at + reach + 1).some((key) => !draftPhrases.has(key))
  );
}

/** Finds what the drafts say that nothing published does. `files` are those of the output. */
export function draftPhrasesOf(site: Site, files: FileTree): DraftPhrases {
  const drafts = [...site.pages.values()].filter((page) => page.draft?.mode === "gone");
  const draftPhrases = new Map<number, DraftPhrase>();
  const passages = new Map<string, Passage>();
  for (const draft of drafts) {
    for (const text of new Set(paragraphsOf(draft))) {
      const passage = passages.get(text) ?? { text, drafts: [], enough: 0 };
      passages.set(text, passage);
      if (passage.drafts.push(draft) > 1) continue;
      const keys = new Set<number>();
      eachPhrase(text, (key, check) => {
        if (!draftPhrases.has(key)) draftPhrases.set(key, { check, passages: [] });
        if (!keys.has(key) && draftPhrases.get(key)!.check === check) {
          draftPhrases.get(key)!.passages.push(passage);
        }
        keys.add(key);
      });
      // Where each character counts as a word, a phrase says less.
      passage.enough = UNSPACED.test(text)
        ? 3 * ENOUGH_PHRASES
        : Math.min(keys.size, ENOUGH_PHRASES);
    }
  }
  if (draftPhrases.size === 0) return draftPhrases;
  const sieve = sieveOf(draftPhrases.keys());
  const forget = (key: number, check: number): void => {
    if (draftPhrases.get(key)?.check === check) draftPhrases.delete(key);
  };
  for (const text of publicTexts(site, drafts, files)) {
    eachPhrase(text, forget, sieve);
    const plain = withoutMarkup(text);
    if (plain.length !== text.length) eachPhrase(plain, forget, sieve);
  }
  for (const key of [...passages.keys()].flatMap((text) => seams(text, draftPhrases))) {
    draftPhrases.delete(key);
  }
  return draftPhrases;
}

/** A passage of a draft, found in a file of the output. */
export interface TextMatch {
  path: string;
  passage: Passage;
  phrases: Set<DraftPhrase>;
}

const sieves = new WeakMap<DraftPhrases, Sieve>();

export function matchesIn(draftPhrases: DraftPhrases, path: string, text: string): TextMatch[] {
  if (draftPhrases.size === 0) return [];
  if (!sieves.has(draftPhrases)) sieves.set(draftPhrases, sieveOf(draftPhrases.keys()));
  const found = new Map<Passage, Set<DraftPhrase>>();
  eachPhrase(text, (key, check) => {
    const phrase = draftPhrases.get(key);
    if (phrase?.check !== check) return;
    for (const passage of phrase.passages) {
      found.set(passage, (found.get(passage) ?? new Set<DraftPhrase>()).add(phrase));
    }
  }, sieves.get(draftPhrases));
  return [...found].filter(([passage, phrases]) => phrases.size >= passage.enough)
    .map(([passage, phrases]) => ({ path, passage, phrases }));
}
