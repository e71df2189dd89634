import {
  blanked,
  type Element,
  type Markdown,
  type Range,
  replaceRanges,
} from "../../../document/element.ts";
import type { Conditional, PageWithHiddenContent } from "../../../project/hidden/hidden_content.ts";

/** A paragraph, span or run of code that is hidden, and how to recognise it in a file. */
export interface Piece {
  hidden: Conditional;
  quote: string;
  /** As `wordsOf` gives them. */
  words: string;
  /** Runs of words. A file that has any of them has the piece. */
  signs: string[];
}

const WORD = /[a-z]+|\d+(?:\.\d+)*|\p{L}/gu;
const TAG_OR_FOOTNOTE = /<\/?[a-z][^<>]{0,2000}>|\[\^[^\]\s]{1,100}\]/g;
const PARAGRAPH = /\S.*(?:\n[ \t]*\S.*)*/g;
/** How far to look for the words on either side of a piece, in characters. */
const REACH = 300;
/** Quarto numbers sections and items itself, so a small number before one may be its own. */
const NUMBERED = /^\s*(#|[\w@#]{1,3}[.)]\s)/;

/** The words and numbers of a text in lower case, each between spaces. */
export function wordsOf(text: string): string {
  // Reading a file takes `\n` and its like for JSON's escapes, even in a formula.
  const plain = text.replace(/\\[nrt]/g, " ").normalize("NFKD").replace(/\p{M}/gu, "");
  return ` ${(plain.toLowerCase().match(WORD) ?? []).join(" ")} `;
}

/** The parts of an element that no reader sees: its fences, brackets, target and attributes. */
function marksOf({ kind, start, end, content }: Element): Range[] {
  if (kind === "yaml" || kind === "shortcode") return [{ start, end }];
  if (kind === "math" || kind === "inline code" || kind === "escaped shortcode") return [];
  const after = { start: content.end, end };
  return kind === "heading" ? [after] : [{ start, end: content.start }, after];
}

/** Markdown with spaces in place of what no reader sees. It keeps code and maths. */
export function asRead(markdown: Markdown): string {
  const marks = markdown.elements().flatMap(marksOf).sort((a, b) => a.start - b.start);
  return replaceRanges(markdown.text, marks).replace(TAG_OR_FOOTNOTE, blanked);
}

/** The words at `start` to `end` with the two before them, and with the two after. */
function inContext(text: string, start: number, end: number): string[] {
  // Outside the Latin script `wordsOf` gives letters, so the neighbours are counted here.
  const near = (part: string): string[] => part.match(/[\p{L}\p{M}]+|\d[\d.]*/gu) ?? [];
  const before = near(text.slice(Math.max(0, start - REACH), start)).slice(-2).join(" ");
  const after = near(text.slice(end, end + REACH)).slice(0, 2).join(" ");
  const own = text.slice(start, end);
  return [before && `${before} ${own}`, after && `${own} ${after}`].filter(Boolean).map(wordsOf);
}

/** The hidden pieces of a page. A short one is recognised only with the words around it. */
export function piecesOf({ page, text, hidden: all }: PageWithHiddenContent): Piece[] {
  const read = asRead(page.full.markdown);
  return all.flatMap((hidden) => {
    const { content } = hidden.element;
    // With no condition, a div most often holds set-up code or macros, which may be seen.
    if (hidden.condition.tests.size === 0 && /```|\$|\\/.test(hidden.markdown)) return [];
    const paragraphs = read.slice(content.start, content.end).matchAll(PARAGRAPH);
    return [...paragraphs].flatMap(({ 0: written, index }): Piece[] => {
      const words = wordsOf(written);
      if (!words.trim()) return [];
      const start = content.start + index;
      const end = start + written.length;
      const standsAlone = (written.match(/\p{L}{2,}/gu) ?? []).length >= 4;
      const mayBeCounter = /^ 1?\d(\.\d+)* $/.test(words) &&
        NUMBERED.test(read.slice(end, end + REACH));
      const signs = standsAlone
        ? [words, wordsOf(text.slice(start, end))]
        : mayBeCounter
        ? inContext(text, start, end).slice(0, 1)
        : [text, read].flatMap((each) => inContext(each, start, end));
      const quote = written.replace(/\s+/g, " ").trim().replace(/^\[(.*)\]$/, "$1");
      return [{ hidden, quote, words, signs: [...new Set(signs)] }];
    });
  });
}
