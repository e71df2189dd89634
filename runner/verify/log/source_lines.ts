import { orNothing } from "../../base/errors.ts";
import { elementsOf } from "../../document/element.ts";
import {
  type FullDocument,
  readWithIncludes,
  type SourceLine,
  withoutIncludes,
} from "../../document/includes.ts";
import { plainDocument } from "../../document/source.ts";
import { findProjectDir } from "../../project/config.ts";
import type { Problem } from "../check.ts";

/** A document with its includes. One that cannot be read is taken as empty. */
export function sourceAt(path: string, projectDir = findProjectDir(path)): FullDocument {
  return orNothing(() => readWithIncludes(path, projectDir)) ??
    withoutIncludes(plainDocument("", path));
}

/** The lines that have inline code, among those from the index `from` up to `to`. */
export function inlineCodeLines(
  { markdown, lines }: FullDocument,
  from: number,
  to?: number,
): SourceLine[] {
  const having = new Set(elementsOf(markdown, "inline code").map((code) => lines(code)[0]));
  return lines().slice(from, to).filter((line) => having.has(line));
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

/** The fields that place a problem on a source line. It comes from no expectation. */
export function placeAt(source: SourceLine | undefined): Partial<Problem> {
  return source ? { file: source.path, line: source.line, expectation: undefined } : {};
}
