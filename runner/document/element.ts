/** A stretch of a text, by offsets. */
export interface Range {
  start: number;
  end: number;
}

/** What stands in an element's braces, in the order written. A key may come several times. */
export interface Attributes {
  id?: string;
  classes: string[];
  pairs: [key: string, value: string][];
  /** Words with no dot before them and no value after. Pandoc then reads the braces as text. */
  bare: string[];
}

/** A `cell` and `inline code` are for an engine to run. A `code block` and `code span` are shown. */
type CodeKind = "cell" | "inline code" | "code block" | "code span" | "raw" | "math" | "comment";
type TextKind = "div" | "span" | "heading" | "link" | "image" | "stray fence";
export type Kind = CodeKind | TextKind | "yaml" | "shortcode" | "escaped shortcode";

/** A piece of markdown. Its own range takes in its fences or brackets. */
export interface Element extends Range, Attributes {
  kind: Kind;
  /** What stands between the fences or brackets. For a cell, the code after its `#|` options. */
  content: Range;
  /** The language of code, the format of raw text, or the name of a shortcode. */
  name?: string;
  /** Where a link or an image leads, as written. */
  target?: string;
  /** Of a heading. */
  level?: number;
  /** Why Pandoc does not read it as it was meant. `joined` is to the paragraph above. */
  mistake?: "attributes" | "joined" | "indented" | "unclosed";
}

export interface Markdown {
  text: string;
  /** In the order of their starts, the outer one first. They are found when first asked for. */
  elements(): Element[];
}

export function element(kind: Kind, range: Range, details: Partial<Element> = {}): Element {
  return { kind, ...range, content: range, classes: [], pairs: [], bare: [], ...details };
}

export function elementsOf(markdown: Markdown, ...kinds: Kind[]): Element[] {
  return markdown.elements().filter(({ kind }) => kinds.includes(kind));
}

export function textAt({ text }: Markdown, { start, end }: Range): string {
  return text.slice(start, end);
}

/** Spaces in place of `text`, so that offsets and lines stay as they are. */
export function blanked(text: string): string {
  return text.replace(/[^\n]+/g, (line) => " ".repeat(line.length));
}

/** `text` with some ranges, given in the order of their starts, replaced. By default, by spaces. */
export function replaceRanges<Part extends Range>(
  text: string,
  ranges: Part[],
  replace: (written: string, range: Part) => string = blanked,
): string {
  let result = "";
  let done = 0;
  for (const range of ranges) {
    if (range.start < done) continue;
    result += text.slice(done, range.start) + replace(text.slice(range.start, range.end), range);
    done = range.end;
  }
  return result + text.slice(done);
}

/** The text with spaces in place of the elements of these kinds. */
export function textWithout(markdown: Markdown, ...kinds: Kind[]): string {
  return replaceRanges(markdown.text, elementsOf(markdown, ...kinds));
}
