import { remembered, rememberedFor } from "../../../base/remembered.ts";
import type { FileTree } from "../../../project/file_tree.ts";
import { type Conditional, hiddenContentOf } from "../../../project/hidden/hidden_content.ts";
import type { Page } from "../../../project/page.ts";
import type { Site } from "../../../project/site.ts";
import { eachPhrase, PHRASE_WORDS, sieveOf, UNSPACED } from "./phrases.ts";
import { paragraphsIn, paragraphsOf, withoutMarkup } from "./prose.ts";
import { publicTexts } from "./public_texts.ts";

/** A paragraph of one or more drafts, or of content that published pages hide. */
export interface Passage {
  text: string;
  drafts: Page[];
  hidden: Conditional[];
  /** How many of its phrases a file must have for that to be no accident. */
  enough: number;
}

export interface DraftPhrase {
  check: number;
  passages: Passage[];
}

/** The phrases that only drafts and hidden content have, by key. */
export type DraftPhrases = ReadonlyMap<number, DraftPhrase>;

/** Five phrases in a row are ten words. */
export const ENOUGH_PHRASES = 5;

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

type Phrases = Map<number, DraftPhrase>;

/** Gives the passage of a text, and files its phrases when it is new. */
function passageFiler(phrases: Phrases, mayBeShort: boolean): (text: string) => Passage {
  return remembered((text) => {
    const passage: Passage = { text, drafts: [], hidden: [], enough: ENOUGH_PHRASES };
    const keys = new Set<number>();
    eachPhrase(text, (key, check) => {
      if (!phrases.has(key)) phrases.set(key, { check, passages: [] });
      if (!keys.has(key) && phrases.get(key)!.check === check) {
        phrases.get(key)!.passages.push(passage);
      }
      keys.add(key);
    });
    // Where each character counts as a word, a phrase says less.
    if (UNSPACED.test(text)) passage.enough *= 3;
    else if (mayBeShort) passage.enough = Math.min(keys.size, ENOUGH_PHRASES);
    return passage;
  });
}

function forget(phrases: Phrases, texts: Iterable<string>): void {
  if (phrases.size === 0) return;
  const sieve = sieveOf(phrases.keys());
  const drop = (key: number, check: number): void => {
    if (phrases.get(key)?.check === check) phrases.delete(key);
  };
  for (const text of texts) {
    eachPhrase(text, drop, sieve);
    const plain = withoutMarkup(text);
    if (plain.length !== text.length) eachPhrase(plain, drop, sieve);
  }
}

/** Finds what is said only by drafts and hidden content. `files` are those of the output. */
export function draftPhrasesOf(site: Site, files: FileTree): DraftPhrases {
  const phrases: Phrases = new Map();
  const ofDraft = passageFiler(phrases, true);
  const ofHidden = passageFiler(phrases, false);
  for (const draft of site.pages.values()) {
    if (draft.draft?.mode !== "gone") continue;
    for (const text of new Set(paragraphsOf(draft))) ofDraft(text).drafts.push(draft);
  }
  const hidden = [...hiddenContentOf(site).pages.values()].flatMap((page) => page.hidden);
  // What a draft shares with hidden content is charged to the published page alone.
  forget(phrases, hidden.map(({ markdown }) => markdown));
  for (const each of hidden) {
    const paragraphs = paragraphsIn(each.page.full.markdown, each.element.content);
    for (const text of new Set(paragraphs)) ofHidden(text).hidden.push(each);
  }
  const passages = new Set([...phrases.values()].flatMap((phrase) => phrase.passages));
  forget(phrases, publicTexts(site, files));
  for (const key of [...passages].flatMap(({ text }) => seams(text, phrases))) phrases.delete(key);
  return phrases;
}

/** A passage, found in a file of the output. */
export interface TextMatch {
  path: string;
  passage: Passage;
  phrases: Set<DraftPhrase>;
}

const sieveFor = rememberedFor((phrases: DraftPhrases) => sieveOf(phrases.keys()));

export function matchesIn(draftPhrases: DraftPhrases, path: string, text: string): TextMatch[] {
  if (draftPhrases.size === 0) return [];
  const found = new Map<Passage, Set<DraftPhrase>>();
  eachPhrase(text, (key, check) => {
    const phrase = draftPhrases.get(key);
    if (phrase?.check !== check) return;
    for (const passage of phrase.passages) {
      found.set(passage, (found.get(passage) ?? new Set<DraftPhrase>()).add(phrase));
    }
  }, sieveFor(draftPhrases));
  return [...found].filter(([passage, phrases]) => phrases.size >= passage.enough)
    .map(([passage, phrases]) => ({ path, passage, phrases }));
}
