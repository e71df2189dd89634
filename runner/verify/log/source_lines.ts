import { dirname, join } from "node:path";
import { markdownOf } from "../../base/front_matter.ts";
import { markdownBlocks } from "../../base/markdown_blocks.ts";
import { FENCE } from "../../base/notebook.ts";
import { kindOf } from "../../base/paths.ts";
import { readText } from "../../base/text_file.ts";
import { findProjectDir } from "../../project/config.ts";
import type { Problem } from "../check.ts";

/** A line of a document as an engine sees it, and where its author wrote it. */
export interface SourceLine {
  text: string;
  /** Absolute. */
  file: string;
  line: number;
}

export interface Cell {
  /** What stands between the braces, such as `r load, echo=FALSE`. Empty in a notebook. */
  header: string;
  open: SourceLine;
  body: SourceLine[];
}

const INCLUDE = /^\s*\{\{<\s*include\s+["']?(.+?)["']?\s*>\}\}\s*$/;
/** Diagrams and Observable pass through an engine, which does not run them. */
export const NOT_RUN = /^(?:mermaid|dot|ojs)\b/;

/** A document's lines, with its includes in place. A file that cannot be read has none. */
export function sourceLines(document: string): SourceLine[] {
  const read = (file: string, above: string[]): SourceLine[] => {
    const { markdown, fileLine } = markdownOf(readText(file), file);
    return markdown.split("\n").flatMap((text, index) => {
      const name = INCLUDE.exec(text)?.[1];
      const root = name?.startsWith("/") ? findProjectDir(document) : undefined;
      const included = name && join(root ?? dirname(document), name);
      return included && kindOf(included) === "file" && !above.includes(included)
        ? read(included, [...above, included])
        : { text, file, line: fileLine(index + 1) };
    });
  };
  try {
    return read(document, [document]);
  } catch {
    return [];
  }
}

export function cellsOf(lines: SourceLine[]): Cell[] {
  const texts = lines.map(({ text }) => text.replace(/^[ \t]*(?:>[ \t]?)+/, ""));
  return markdownBlocks(texts).flatMap(({ kind, open, close }) => {
    const header = texts[open] === FENCE ? "" : /^\s*`+\s*\{(\w.*)\}\s*$/.exec(texts[open])?.[1];
    if (kind !== "code" || header === undefined) return [];
    return { header, open: lines[open], body: lines.slice(open + 1, close) };
  });
}

/** The first line that holds one of `clues`, trying them in order. */
export function lineWith(lines: SourceLine[], ...clues: unknown[]): SourceLine | undefined {
  for (const clue of clues) {
    const wanted = typeof clue === "string" ? clue.trim().toLowerCase() : "";
    const found = wanted && lines.find(({ text }) => text.toLowerCase().includes(wanted));
    if (found) return found;
  }
  return undefined;
}

/** The fields that put a problem on a line. No expectation asked for it, so it points at none. */
export function placeAt(source: SourceLine | undefined): Partial<Problem> {
  return source ? { file: source.file, line: source.line, expectation: undefined } : {};
}
