import { readSourceDocument, type SourceDocument } from "../base/front_matter.ts";

/** Reads a page, be it a document or a script, as leniently as Quarto does. */
export function readPageSource(path: string, name: string): SourceDocument {
  return readSourceDocument(path, name, { lastKeyWins: true });
}
