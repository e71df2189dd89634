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

/** The line of the fence that a page shows with `attributes` after its colons. */
export function fenceShownAs(lines: Line[], attributes: string): Line | undefined {
  const wordsIn = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");
  const words = wordsIn(attributes);
  const isSame = ({ prose }: Line): boolean => wordsIn(prose).includes(words);
  const { stray, unclosed } = fencesOf(lines);
  // Raw HTML and other things that the pairing does not know can spoil a fence that looks sound.
  const others = words ? [...unclosed, ...lines.filter(({ prose }) => FENCE.test(prose))] : [];
  return [...stray, ...others].find(isSame);
}
