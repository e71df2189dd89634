import { tableCheck } from "../table_check.ts";
import type { Path, Pattern, Verify } from "../types.ts";
import { type PairCheck, pairCheck } from "./files.ts";

type PdfTextOptions = string | {
  text?: string;
  role?: string;
  page?: number;
  edge?: string;
  granularity?: string;
};

interface Position {
  subject: PdfTextOptions;
  relation?: string;
  object?: PdfTextOptions;
  byMin?: number;
  byMax?: number;
  tolerance?: number;
}

type Field = "title" | "author" | "subject" | "keywords" | "creator" | "producer";

/** Like `ensureFileRegexMatches`, on the text of a PDF. */
export const ensurePdfRegexMatches: PairCheck<Pattern> = pairCheck("ensurePdfRegexMatches");

/**
 * Each position of the first list holds, and none of the second does.
 *
 * @example
 * ```ts
 * ensurePdfTextPositions("report.pdf", [{ subject: "Title", relation: "above", object: "Body" }]);
 * ```
 */
export const ensurePdfTextPositions: PairCheck<Position> = pairCheck("ensurePdfTextPositions");

/** Each field contains the text, or every text of a list. */
export function ensurePdfMetadata(
  file: Path,
  fields: Partial<Record<Field | "creationDate" | "modDate", string | string[]>>,
): Verify {
  return tableCheck("ensurePdfMetadata", fields, { file });
}
