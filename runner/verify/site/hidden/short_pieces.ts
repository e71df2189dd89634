import { headOf } from "../../../base/phrases.ts";
import { remembered } from "../../../base/remembered.ts";
import { replaceRanges } from "../../../document/element.ts";
import { parseMarkdown } from "../../../document/markdown.ts";
import type { Conditional, PageWithHiddenContent } from "../../../project/hidden/hidden_content.ts";
import { publicTexts } from "../drafts/public_texts.ts";
import type { Inspection } from "../inspection.ts";
import { ownTextFinder } from "./own_texts.ts";
import { asRead, type Piece, piecesOf, wordsOf } from "./pieces.ts";
import type { PrintedTest } from "./printed.ts";

/**
 * Quarto puts "Figure 1" or "Exercise 2.3" before a published text, which a solution may repeat.
 */
const LABEL = /^ [a-z]+ [\d.]+(?= \S+ \S+ \S)/;

/** Hidden text, found in a file of the output. */
export interface HiddenMatch {
  hidden: Conditional;
  path: string;
  line?: number;
  quote: string;
}

/** One match in a file is enough for all the blocks of a page that have the same fix. */
export function matchKey({ page, condition }: Conditional, path: string): string {
  const mistakes = condition.mistakes.map(({ id, subject }) => `${id} ${subject}`);
  return [page.source, path, ...mistakes].join("\n");
}

function shownWords({ page, hidden }: PageWithHiddenContent): string {
  const text = replaceRanges(asRead(page.full.markdown), hidden.map(({ element }) => element));
  return wordsOf(`${page.metadata.title} ${text}`);
}

function bothWays(markdown: string): string {
  return `${wordsOf(markdown)}\n${wordsOf(asRead(parseMarkdown(markdown)))}`;
}

/**
 * Adds what the search for phrases cannot find: a short answer, a number, a formula or code.
 * Anywhere else these could be chance, so it looks only in what is made from the page.
 */
export function shortPieceFinder(
  inspection: Inspection,
  isPrinted: PrintedTest,
): (page: PageWithHiddenContent, matches: Map<string, HiddenMatch>) => Promise<void> {
  const { site, output } = inspection;
  const textsOf = ownTextFinder(inspection);
  let everything: string | undefined;
  const isAnywhere = remembered((words) => {
    everything ??= Array.from(publicTexts(site, output.files), bothWays).join("\n");
    return everything.includes(words);
  });
  return async (page, matches) => {
    const pieces = piecesOf(page);
    let shown: string | undefined;
    const isPublic = ({ words, quote }: Piece, sign: string): boolean => {
      shown ??= shownWords(page);
      // Quarto shows words that the source has only as markup: a callout's kind, or a caption.
      const isMarkup = /\p{L}{3}/u.test(words) && wordsOf(page.shown).includes(words);
      if (shown.includes(words.replace(LABEL, "")) || isMarkup || isPrinted(page.page, sign)) {
        return true;
      }
      // One or two words are not evidence: some other page is bound to have them.
      return isAnywhere(quote.split(" ").length > 2 ? words : sign);
    };
    for (const { path, words } of textsOf(page.page)) {
      let text: string | undefined;
      for (const piece of pieces) {
        const { hidden, signs, quote } = piece;
        const key = matchKey(hidden, path);
        if (matches.has(key)) continue;
        text ??= await words();
        if (!signs.some((sign) => text!.includes(sign) && !isPublic(piece, sign))) continue;
        matches.set(key, { hidden, path, quote: headOf(quote, 60) });
      }
    }
  };
}
