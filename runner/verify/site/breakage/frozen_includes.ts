// Quarto's hash leaves includes out, but the frozen markdown has their text as it was.
import { elementsOf, type Kind, replaceRanges, textAt } from "../../../document/element.ts";
import type { FullDocument, SourceLine } from "../../../document/includes.ts";

/** What an engine may rewrite. */
const REWRITTEN: Kind[] = [
  "yaml",
  "cell",
  "code block",
  "raw",
  "comment",
  "inline code",
  "shortcode",
  "escaped shortcode",
];
const HIDES_CODE = /\b(echo|include|eval|output)\s*[:=]|opts_chunk|\bref[.-]label|\btidy\b/;
/** Options, and code that is hidden or rewritten line by line. */
const UNSHOWN = /^\s*(#|\/\/|--|%%?)\s?\||^\s*%|<\d+>\s*$|#\s*(hide|\||<<)/;

const squeezed = (text: string): string => text.replace(/\s/g, "");

/** Stretches of lines that an engine passes on as they are. */
function stretchesOf({ markdown, lines }: FullDocument, showsCode: boolean): SourceLine[][] {
  const kept = replaceRanges(
    markdown.text,
    elementsOf(markdown, ...REWRITTEN),
    (text) => text.replace(/^.*/gm, "\0"),
  ).split("\n");
  const stretches: SourceLine[][] = [[]];
  for (const [index, line] of lines().entries()) {
    const [first, ...rest] = kept[index].split("\0");
    stretches.at(-1)!.push({ ...line, text: first });
    stretches.push(...rest.map((text) => [{ ...line, text }]));
  }
  if (!showsCode || /opts_chunk|^knitr:/m.test(markdown.text)) return stretches;
  const code = elementsOf(markdown, "cell")
    .filter((cell) =>
      /^(r|python|julia)$/.test(cell.name ?? "") && !HIDES_CODE.test(textAt(markdown, cell))
    )
    .flatMap((cell) => lines(cell).slice(1, -1).filter(({ text }) => !UNSHOWN.test(text)));
  return [...stretches, ...code.map((line) => [line])];
}

/** The first line, of what `source` includes, that differs from what was frozen, if one does. */
export function changedInclude(
  source: FullDocument,
  frozen: string,
  showsCode: boolean,
): SourceLine | undefined {
  const kept = squeezed(frozen);
  const own = source.document.file;
  for (const stretch of stretchesOf(source, showsCode)) {
    const included = stretch.filter(({ file, text }) => file !== own && text.trim());
    const has = (end: number): boolean =>
      kept.includes(squeezed(stretch.slice(0, end).map(({ text }) => text).join("")));
    if (included.length === 0 || has(stretch.length)) continue;
    const firstChanged = stretch.find((_, index) => !has(index + 1))!;
    return firstChanged.file === own ? included.at(-1) : firstChanged;
  }
  return undefined;
}
