import { tableCheck } from "../table_check.ts";
import type { Path, Pattern, Verify } from "../types.ts";
import { type PairCheck, pairCheck } from "./files.ts";

/**
 * Each XPath of the first list selects something in the document, and none of the second does.
 *
 * @example
 * ```ts
 * ensureDocxXpath("report.docx", ["//w:tbl"]);
 * ```
 */
export const ensureDocxXpath: PairCheck<string> = pairCheck("ensureDocxXpath");

/** Like `ensureDocxXpath`, for an OpenDocument text. */
export const ensureOdtXpath: PairCheck<string> = pairCheck("ensureOdtXpath");

/** Like `ensureDocxXpath`, for a JATS article. */
export const ensureJatsXpath: PairCheck<string> = pairCheck("ensureJatsXpath");

/** Like `ensureFileRegexMatches`, on the document's XML. */
export const ensureDocxRegexMatches: PairCheck<Pattern> = pairCheck("ensureDocxRegexMatches");

/** The XML of a slide, counted from 1, matches each regex. */
export function ensurePptxRegexMatches(file: Path, regexes: Pattern[], slide: number): Verify {
  return tableCheck("ensurePptxRegexMatches", [regexes, slide], { file });
}

/** Like `ensureDocxXpath`, on one slide. */
export function ensurePptxXpath(
  file: Path,
  slide: number,
  matches: string[],
  noMatches: string[] = [],
): Verify {
  return tableCheck("ensurePptxXpath", [slide, matches, noMatches], { file });
}

/** A slide uses the layout of that name. */
export function ensurePptxLayout(file: Path, slide: number, layout: string): Verify {
  return tableCheck("ensurePptxLayout", [slide, layout], { file });
}

/** There are no more slides than `most`. */
export function ensurePptxMaxSlides(file: Path, most: number): Verify {
  return tableCheck("ensurePptxMaxSlides", most, { file });
}

/** Each named file in the book matches the first list of its `regexes`, and none of the second. */
export function ensureEpubFileRegexMatches(
  file: Path,
  parts: { path: string; regexes: Pattern[][] }[],
): Verify {
  return tableCheck("ensureEpubFileRegexMatches", parts, { file });
}
