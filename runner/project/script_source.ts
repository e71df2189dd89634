import type { SourceDocument } from "../base/front_matter.ts";
import { readDecoded, readText } from "../base/text_file.ts";
import { parseLenientDocument } from "./lenient_sources.ts";

const SCRIPT = /\.(r|py|jl)$/i;

/** Whether a script opens with the comment that makes Quarto render it. */
export function isScriptPage(path: string): boolean {
  if (!SCRIPT.test(path)) return false;
  const opening = /\.r$/i.test(path) ? /^\s*#'\s*---/ : /^\s*#\s*%%+\s+\[(markdown|raw)\]/;
  return opening.test(readText(path));
}

/** Reads a document, or the prose that a script keeps in its comments. */
export function readPageSource(path: string, name: string): SourceDocument {
  const { text, encoding } = readDecoded(path, name);
  if (!SCRIPT.test(path)) return parseLenientDocument(text, name, encoding);
  const prose = /\.r$/i.test(path) ? /^#' ?(.*)/ : /^#(?!\s*%%|\|) ?(.*)/;
  const lines = text.split("\n").map((line) => prose.exec(line)?.[1] ?? "");
  return parseLenientDocument(lines.join("\n"), name);
}
