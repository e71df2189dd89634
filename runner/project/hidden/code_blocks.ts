import { markdownBlocks } from "../../base/markdown_blocks.ts";
import { blanked } from "./page_text.ts";

/** A stretch of a text, by offsets. */
export interface Range {
  start: number;
  end: number;
}

export interface CodeBlock extends Range {
  /** What follows the opening fence. */
  info: string;
  /** Whether an engine runs it. */
  isCell: boolean;
}

/** `notebookMarkdown` gives a notebook's cells this fence and nothing after it. */
const NOTEBOOK_FENCE = "`".repeat(10);
const TAKES_INDENTED = /^( +\S|([-*+:~]|\(?[\w@#]{1,9}[.)]|\[\^.+\]:)\s|<)/;
const QUOTED =
  /(?<!`)(`+)(?!`)((?:[^\n]|\n(?!\n)){1,1000}?)(?<!`)\1(?!`)|<!--[^]{0,9999}?-->|<(pre|code|script)\b[^]{0,9999}?<\/\3>/g;

/** A text's fenced code, and the text with all code and comments blanked. */
export function splitCode(text: string): { code: CodeBlock[]; prose: string } {
  const lines = text.split("\n");
  const starts = [0];
  for (const line of lines) starts.push(starts.at(-1)! + line.length + 1);
  const code: CodeBlock[] = [];
  for (const { kind, open, close } of markdownBlocks(lines)) {
    if (kind === "code") {
      const info = lines[open].replace(/^[\s`~]+/, "");
      const isCell = /^\{[a-z]\w*[\s,}]/i.test(info) || lines[open] === NOTEBOOK_FENCE;
      code.push({ start: starts[open], end: starts[close + 1] - 1, info, isCell });
    }
    if (kind !== "yaml") { for (let at = open; at <= close; at++) lines[at] = blanked(lines[at]); }
  }
  // Outside a list, four spaces after a blank line start code.
  let [isInList, isCode] = [false, false];
  const prose = lines.map((line, index) => {
    if (!line.trim()) return line;
    const isIndented = /^( {4}|\t)/.test(line);
    const isFresh = !lines[index - 1]?.trim();
    if (!isIndented) isInList = TAKES_INDENTED.test(line) || (isInList && !isFresh);
    isCode = isIndented && !isInList && (isCode || isFresh);
    return isCode ? blanked(line) : line;
  }).join("\n").replace(
    QUOTED,
    (all, ticks, inner) => ticks ? ticks + "x".repeat(inner.length) + ticks : blanked(all),
  );
  return { code, prose };
}
