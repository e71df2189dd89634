import { tableCheck } from "../table_check.ts";
import type { Path, Pattern, Verify } from "../types.ts";
import { type PairCheck, pairCheck } from "./files.ts";

/**
 * Each CSS selector of the first list matches an element, and none of the second does.
 *
 * @example
 * ```ts
 * ensureHtmlElements("report.html", ["h2#results"], ["div.draft"]);
 * ```
 */
export const ensureHtmlElements: PairCheck<string> = pairCheck("ensureHtmlElements");

/** The text of each selector's first element matches all of `matches` and none of `noMatches`. */
export function ensureHtmlElementContents(
  file: Path,
  contents: { selectors: string[]; matches?: Pattern[]; noMatches?: Pattern[] },
): Verify {
  return tableCheck("ensureHtmlElementContents", contents, { file });
}

/** Each selector matches as many elements as its count says. */
export function ensureHtmlElementCount(
  file: Path,
  counts: { selectors: string | string[]; counts: number | number[] },
): Verify {
  return tableCheck("ensureHtmlElementCount", counts, { file });
}

/** Like `ensureFileRegexMatches`, on the local style sheets that the page links to. */
export const ensureCssRegexMatches: PairCheck<Pattern> = pairCheck("ensureCssRegexMatches");

/** Like `ensureFileRegexMatches`, on the page's `.llms.md` file. */
export const ensureLlmsMdRegexMatches: PairCheck<Pattern> = pairCheck("ensureLlmsMdRegexMatches");

/** Like `ensureFileRegexMatches`, on the `llms.txt` beside the page. */
export const ensureLlmsTxtRegexMatches: PairCheck<Pattern> = pairCheck("ensureLlmsTxtRegexMatches");

type PageCheck = (page: Path) => Verify;

function pageCheck(name: string): PageCheck {
  return (file) => tableCheck(name, true, { file });
}

/** The page has a `.llms.md` file. */
export const ensureLlmsMdExists: PageCheck = pageCheck("ensureLlmsMdExists");

/** The page has no `.llms.md` file. */
export const ensureLlmsMdDoesNotExist: PageCheck = pageCheck("ensureLlmsMdDoesNotExist");

/** There is an `llms.txt` beside the page. */
export const ensureLlmsTxtExists: PageCheck = pageCheck("ensureLlmsTxtExists");

/** There is no `llms.txt` beside the page. */
export const ensureLlmsTxtDoesNotExist: PageCheck = pageCheck("ensureLlmsTxtDoesNotExist");
