// Quarto's hash leaves includes out, but the frozen markdown has their text as it was.
import { markdownBlocks } from "../../../base/markdown_blocks.ts";
import { cellsOf, NOT_RUN, type SourceLine } from "../../log/source_lines.ts";

/** What an engine replaces within a line. */
const COMPUTED = /`(?:r |\{\w+\})[^`]*`?|\{\{<.*?>\}\}/;
const HIDES_CODE = /\b(echo|include|eval|output)\s*[:=]|opts_chunk|\bref[.-]label|\btidy\b/;
/** Options, and code that is hidden or rewritten line by line. */
const UNSHOWN = /^\s*(#|\/\/|--|%%?)\s?\||^\s*%|<\d+>\s*$|#\s*(hide|\||<<)/;

const squeezed = (text: string): string => text.replace(/\s/g, "");

/** Stretches of lines that an engine passes on as they are. */
function stretchesOf(lines: SourceLine[], showsCode: boolean): SourceLine[][] {
  const cells = cellsOf(lines);
  const isHiddenAnywhere = lines.some(({ text }) => /opts_chunk|^knitr:/.test(text));
  const inBlocks = new Set(
    markdownBlocks(lines.map(({ text }) => text))
      .flatMap(({ open, close }) => lines.slice(open, close + 1)),
  );
  const stretches: SourceLine[][] = [[]];
  for (const line of lines) {
    const [first, ...rest] = inBlocks.has(line) ? ["", ""] : line.text.split(COMPUTED);
    stretches.at(-1)!.push({ ...line, text: first });
    stretches.push(...rest.map((text) => [{ ...line, text }]));
  }
  const code = cells.filter(({ header, body }) =>
    showsCode && !isHiddenAnywhere && /^(r|python|julia)\b/.test(header) && !NOT_RUN.test(header) &&
    !HIDES_CODE.test([header, ...body.map(({ text }) => text)].join("\n"))
  ).flatMap(({ body }) => body.filter(({ text }) => !UNSHOWN.test(text)).map((line) => [line]));
  return [...stretches, ...code];
}

/** The first line, of what the source `own` includes, that differs from what was frozen, if one does. */
export function changedInclude(
  own: string,
  lines: SourceLine[],
  frozen: string,
  showsCode: boolean,
): SourceLine | undefined {
  const kept = squeezed(frozen);

  for (const stretch of stretchesOf(lines, showsCode)) {
    const included = stretch.filter(({ file, text }) => file !== own && text.trim());
    const has = (end: number): boolean =>
      kept.includes(squeezed(stretch.slice(0, end).map(({ text }) => text).join("")));
    if (included.length === 0 || has(stretch.length)) continue;
    const parting = stretch.find((_, index) => !has(index + 1))!;
    return parting.file === own ? included.at(-1) : parting;
  }
  return undefined;
}
