import { parseSourceDocument, readSourceDocument } from "../base/front_matter.ts";
import type { SourceDocument } from "../base/front_matter.ts";
import { readText } from "../base/text_file.ts";

const SCRIPT = /\.(r|py|jl)$/i;

/** Whether a script opens with the comment that makes Quarto render it. */
export function isScriptPage(path: string): boolean {
  if (!SCRIPT.test(path)) return false;
  const opening = /\.r$/i.test(path) ? /^\s*#'\s*---/ : /^\s*#\s*%%+\s+\[(markdown|raw)\]/;
  return opening.test(readText(path));
}

/** Reads a document, or the prose that a script keeps in its comments. */
export function readPageSource(path: string, name: string): SourceDocument {
  if (!SCRIPT.test(path)) return readSourceDocument(path, name, { lastKeyWins: true });
  const prose = /\.r$/i.test(path) ? /^#' ?(.*)/ : /^#(?!\s*%%|\|) ?(.*)/;
  const lines = readText(path, name).split("\n").map((line) => prose.exec(line)?.[1] ?? "");
  return parseSourceDocument(lines.join("\n"), name, { lastKeyWins: true });
}
