import type { Line } from "./places.ts";

const FENCE = /^[\s>]*(?:[-*+]\s+|\d+[.)]\s+)?:{3,}\s*(.*?)[\s:]*$/;
/** A class by itself, or braces around identifiers, classes and values. */
const ATTRIBUTES = /^([^\s{]+|\{(\s*([#.][^\s{},]+|[\w:.-]+=("[^"]*"|'[^']*'|[^\s{}"']*)))*\s*\})$/;
const ENDS_BLOCK = /^[\s>]*($|#|:::|---|<.*>\s*$|\{\{<.*>\}\}\s*$)/;

export interface Fences {
  /** Those that Pandoc takes for text. */
  stray: Line[];
  /** Those that open a div which nothing closes. */
  unclosed: Line[];
}

/** Pairs the `:::` of a document as Pandoc does, closely enough to say which one is at fault. */
export function fencesOf(lines: Line[]): Fences {
  const stray: Line[] = [];
  const unclosed: Line[] = [];
  for (const [index, line] of lines.entries()) {
    const attributes = FENCE.exec(line.prose)?.[1];
    if (attributes === undefined) {
      if (/(?<![\\:]):::+\s*($|\{)/.test(line.prose)) stray.push(line);
    } else if (attributes === "") {
      if (!unclosed.pop()) stray.push(line);
    } else {
      const opens = attributes.length < 500 && ATTRIBUTES.test(attributes) &&
        ENDS_BLOCK.test(lines[index - 1]?.prose ?? "");
      (opens ? unclosed : stray).push(line);
    }
  }
  return { stray, unclosed };
}
