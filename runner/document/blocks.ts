// The blocks of markdown, read line by line. As in Pandoc, the lines of a quotation or a list item
// lose their marks and are then read like a document of their own.
import { NOTEBOOK_FENCE } from "../base/notebook.ts";
import { BRACES, OPTION_LINE, readAttributes, readCellOptions } from "./attributes.ts";
import { type Element, element, type Range } from "./element.ts";
import { closerOf, MOST_UNCLOSED, OPENS_VERBATIM } from "./inlines.ts";

export const OPENS_YAML = /^---[ \t]*$/;
export const CLOSES_YAML = /^(---|\.\.\.)[ \t]*$/;

const CODE_FENCE = /^([ \t]*)(`{3,999}|~{3,999})(.*)/;
const CELL_HEADER = /^\{([a-zA-Z][\w.]*)([ ,].*)?\}$/;
const DIV_FENCE = new RegExp(String.raw`^([ \t]*):{3,}[ \t]*(${BRACES}|[^\s:].*)?(.*)`);
const HEADING = /^(#{1,6})(?:[ \t]+|$)/;
/** Braces that touch a bracket or a backtick belong to a span, a link or code. */
const HEADING_BRACES = new RegExp(String.raw`(?<![\])\x60\\{])${BRACES}\s*$`);
const UNDERLINE = /^(?:=+|-+)[ \t]*$/;
const RULE = /^ {0,3}([-*_])(?:[ \t]*\1){2,}[ \t]*$/;
const INDENTED = /^(?: {4}| {0,3}\t)/;
const TABLE_ROW = /\||^\+[-=:]/;
const QUOTE = /^ {0,3}> ?/;
/** What begins an item of a list, a definition or a footnote. */
const ITEM =
  /^ {0,3}(?:[-*+:~]|\(?(?:\d+|#|@[\w-]*|[a-z]|[ivx]+)[.)]|\(?[A-Z]\)|[A-Z]\.(?= {2})|\[\^[^\]\s]+\]:)(?: {1,4}(?! )|[ \t]|$)/;
const BLOCK_TAGS = "article|aside|blockquote|center|details|div|figcaption|figure|footer|form|" +
  "h[1-6r]|header|iframe|li|main|nav|[dou]l|p|pre|script|section|style|summary|table|t[rdh]|video";
/** A line of text after which a new block can start. */
const ENDS_BLOCK = new RegExp([
  String.raw`</?(?:${BLOCK_TAGS})(?:\s[^<>]*)?/?>\s*$`,
  // A table's border, a link's definition, an include.
  String.raw`^\s*(?:-{3}[ -]*|\[[^\]]+\]: .*|\{\{< include .*>\}\})\s*$`,
].join("|"));
const VERBATIM_OR_CODE = new RegExp(
  String.raw`(${OPENS_VERBATIM.source})|(?<!\x60)(\x60+)[^\x60].{0,1000}?(?<!\x60)\2(?!\x60)|\\.`,
  "g",
);
const MOST_ATTRIBUTE_LINES = 20;
const DEEPEST = 30;

/** A line, less the marks of the quotations and lists that it stands in. */
interface Line extends Range {
  text: string;
}

export interface Blocks {
  elements: Element[];
  /** The text that is left for `readInlines`. */
  paragraphs: Range[];
}

/** Says whether the text between two lines of dashes is metadata. */
export type MetadataTest = (content: Range, whole: Range) => boolean;

/** What all the quotations and list items of one text share. */
interface Reading extends Blocks {
  text: string;
  isMetadata: MetadataTest;
  /** Divs that were still open at the end of their quotation or list item. */
  leftOpen: Element[];
}

/** The whole text, a quotation or a list item, while it is read. */
interface Container {
  lines: Line[];
  depth: number;
  isInList: boolean;
  openDivs: Element[];
  /** The paragraph that the next line of text would go on with. */
  paragraph?: Range;
  /** Looking again for an end that is known to be missing would take quadratic time. */
  missing: Set<string>;
}

/** Reads the block that starts on line `first`, if it is of its kind, and gives its last line. */
type BlockReader = (reading: Reading, container: Container, first: number) => number | undefined;

const isBlank = (line?: Line): boolean => !line?.text.trim();

function withoutMark(line: Line, mark: RegExp): Line {
  const length = mark.exec(line.text)?.[0].length ?? 0;
  return { text: line.text.slice(length), start: line.start + length, end: line.end };
}

function findLine({ lines, missing }: Container, from: number, end: RegExp): number | undefined {
  if (missing.has(end.source) || missing.size > MOST_UNCLOSED) return undefined;
  for (let at = from; at < lines.length; at++) if (end.test(lines[at].text)) return at;
  missing.add(end.source);
  return undefined;
}

/** The lines between `first` and `last`. */
function between(lines: Line[], first: number, last: number): Range {
  return {
    start: lines[first + 1].start,
    end: Math.max(lines[first + 1].start, lines[last - 1].end),
  };
}

const readYaml: BlockReader = (reading, container, first) => {
  const { lines, paragraph, depth } = container;
  // After text, three dashes underline a heading; before a blank line, they are a rule.
  if (paragraph || depth > 0 || !OPENS_YAML.test(lines[first].text)) return undefined;
  const last = isBlank(lines[first + 1]) ? undefined : findLine(container, first + 1, CLOSES_YAML);
  if (!last) return undefined;
  const range = { start: lines[first].start, end: lines[last].end };
  const content = between(lines, first, last);
  if (!reading.isMetadata(content, range)) return undefined;
  reading.elements.push(element("yaml", range, { content }));
  return last;
};

const readFencedCode: BlockReader = ({ elements }, container, first) => {
  const { lines, paragraph } = container;
  const [, indent, fence, rest] = CODE_FENCE.exec(lines[first].text) ?? [];
  if (!fence) return undefined;
  const info = rest.trim();
  const header = fence[0] === "`" ? CELL_HEADER.exec(info) : null;
  // An engine finds its cells wherever they stand. Pandoc is stricter.
  const isCell = header !== null || lines[first].text === NOTEBOOK_FENCE;
  const isText = fence[0] === "`" ? info.includes("`") : paragraph !== undefined;
  if (!isCell && (isText || INDENTED.test(indent))) return undefined;
  const margin = INDENTED.test(indent) ? "\\s*" : " {0,3}";
  const last = findLine(container, first + 1, new RegExp(`^${margin}${fence}+\\s*$`));
  if (!last) return undefined;
  const range = { start: lines[first].start, end: lines[last].end };
  if (isCell) {
    const body = lines.slice(first + 1, last + 1).map(({ text }) => text);
    const options = body.slice(0, body.findIndex((text) => !OPTION_LINE.test(text)));
    const content = between(lines, first + options.length, last);
    const attributes = readCellOptions(header?.[2] ?? "", options);
    elements.push(element("cell", range, { content, name: header?.[1], ...attributes }));
    return last;
  }
  const content = between(lines, first, last);
  const format = /^\{\s*=([\w-]+)\s*\}/.exec(info)?.[1];
  const { classes, pairs, id } = readAttributes(info.replace(/^(?=[^{])/, "."));
  const details = { content, name: format ?? classes[0], classes, pairs, id };
  elements.push(element(format ? "raw" : "code block", range, details));
  return last;
};

const readIndentedCode: BlockReader = ({ elements }, { lines, paragraph }, first) => {
  // Pandoc lets HTML be indented under its opening tag.
  const isAfterTag = lines[first - 1]?.text.endsWith(">");
  if (paragraph || isAfterTag || !INDENTED.test(lines[first].text)) return undefined;
  let last = first;
  for (let at = first + 1; at < lines.length; at++) {
    if (isBlank(lines[at])) continue;
    if (!INDENTED.test(lines[at].text)) break;
    last = at;
  }
  elements.push(element("code block", { start: lines[first].start, end: lines[last].end }));
  return last;
};

/** Pairs fences as they were meant, even those that Pandoc takes for text. */
const readDivFence: BlockReader = (reading, container, first) => {
  const { lines, paragraph, openDivs } = container;
  if (!DIV_FENCE.test(lines[first].text)) return undefined;
  const ahead = lines.slice(first, first + MOST_ATTRIBUTE_LINES).map(({ text }) => text);
  const [fence, indent, written, after] = DIV_FENCE.exec(ahead.join("\n"))!;
  const last = first + fence.split("\n").length - 1;
  const { start } = lines[first];
  const { end } = lines[last];
  if (!written) {
    if (openDivs.length === 0 || indent) {
      reading.elements.push(element("stray fence", { start, end }));
    }
    const div = openDivs.pop() ?? reading.leftOpen.pop();
    if (div) Object.assign(div, { end, content: { start: div.content.start, end: start } });
    return first;
  }
  const name = written.replace(/(?<![\s:])[\s:]+$/, "");
  const attributes = readAttributes(name.startsWith("{") ? name : `.${name}`);
  const div = element("div", { start, end }, { ...attributes, content: { start: end, end } });
  if (/[^\s:]/.test(after) || /^\{.*[^}]$/.test(name)) div.mistake = "attributes";
  if (indent) div.mistake = "indented";
  if (paragraph) div.mistake = "joined";
  reading.elements.push(div);
  openDivs.push(div);
  return last;
};

const readHeading: BlockReader = ({ elements, paragraphs }, { lines, paragraph }, first) => {
  const underline = UNDERLINE.exec(lines[first + 1]?.text ?? "")?.[0];
  const marks = HEADING.exec(lines[first].text)?.[1];
  if (paragraph || !(underline || marks) || /^\s*</.test(lines[first].text)) return undefined;
  if (awaitedCloser(lines[first].text)) return undefined;
  const { text, start, end } = withoutMark(lines[first], HEADING);
  const braces = HEADING_BRACES.exec(text)?.[0] ?? "";
  const content = { start, end: end - braces.length };
  const last = underline ? first + 1 : first;
  const level = underline ? (underline[0] === "=" ? 1 : 2) : marks!.length;
  const range = { start: lines[first].start, end: lines[last].end };
  elements.push(element("heading", range, { content, level, ...readAttributes(braces) }));
  paragraphs.push(content);
  return last;
};

/** Reads a quotation or a list item. A line of text can go on with either, with no mark or indent. */
const readNested: BlockReader = (reading, container, first) => {
  const { lines, paragraph, depth, isInList, openDivs } = container;
  const isQuote = QUOTE.test(lines[first].text);
  const mark = (isQuote ? QUOTE : ITEM).exec(lines[first].text)?.[0];
  if (!mark || depth === DEEPEST) return undefined;
  if (paragraph && (isQuote || !(isInList || /[:~]\s/.test(mark)))) return undefined;
  const width = /\[\^|\t/.test(mark) ? 4 : mark.length;
  const margin = isQuote ? QUOTE : new RegExp(`^(?: {${width}}| {0,3}\\t)`);
  const inside = [withoutMark(lines[first], isQuote ? QUOTE : ITEM)];
  for (let at = first + 1; at < lines.length; at++) {
    const { text } = lines[at];
    const startsBlock = /^ {0,3}(?:```|~~~)/.test(text) ||
      ((isInList || !isQuote) && ITEM.test(text)) ||
      (openDivs.length > 0 && /^:{3,}\s*$/.test(text));
    const goesOn = isBlank(lines[at]) ? !isQuote : !isBlank(lines[at - 1]) && !startsBlock;
    if (!goesOn && !margin.test(text)) break;
    inside.push(withoutMark(lines[at], margin));
  }
  readContainer(reading, inside, depth + 1, isInList || !isQuote);
  return first + inside.length - 1;
};

/** A pipe table, a grid table or a line block. Blocks in the cells of a grid are not looked for. */
const readTable: BlockReader = ({ paragraphs }, { lines, paragraph }, first) => {
  if (paragraph || !TABLE_ROW.test(lines[first].text)) return undefined;
  const isTable = /^(?:\| |\+[-=:])/.test(lines[first].text) ||
    /^[ |:]*-[ |:+-]*$/.test(lines[first + 1]?.text ?? "");
  if (!isTable) return undefined;
  let last = first;
  while (TABLE_ROW.test(lines[last + 1]?.text ?? "")) last++;
  paragraphs.push({ start: lines[first].start, end: lines[last].end });
  return last;
};

const readRule: BlockReader = (_, { lines, paragraph }, first) =>
  !paragraph && RULE.test(lines[first].text) ? first : undefined;

/** What must close the comment or the raw text that a line leaves open, if it leaves one. */
function awaitedCloser(text: string): string | undefined {
  VERBATIM_OR_CODE.lastIndex = 0;
  for (let match; (match = VERBATIM_OR_CODE.exec(text));) {
    if (!match[1]) continue;
    const close = text.indexOf(closerOf(match[1]), match.index);
    if (close === -1) return closerOf(match[1]);
    VERBATIM_OR_CODE.lastIndex = close;
  }
  return undefined;
}

/** Adds a line to the paragraph, with any further lines of a comment or of raw text. */
function readText({ paragraphs }: Reading, container: Container, first: number): number {
  const { lines } = container;
  const startsRaw = !container.paragraph && /^\s*(?:<!--|\\[a-zA-Z])/.test(lines[first].text);
  let last = first;
  for (let closer; (closer = awaitedCloser(lines[last].text));) {
    const close = findLine(container, last + 1, new RegExp(RegExp.escape(closer)));
    if (!close) break;
    last = close;
  }
  const { text, end } = lines[last];
  if (!container.paragraph) paragraphs.push({ start: lines[first].start, end });
  paragraphs.at(-1)!.end = end;
  const endsBlock = ENDS_BLOCK.test(text) ||
    (startsRaw && /(?:-->|\}|^\\[a-zA-Z]+)\s*$/.test(text));
  container.paragraph = endsBlock ? undefined : paragraphs.at(-1);
  return last;
}

/** In the order in which they are tried. */
const READERS = [
  readFencedCode,
  readYaml,
  readIndentedCode,
  readDivFence,
  readRule,
  readNested,
  readHeading,
  readTable,
];

function readContainer(reading: Reading, lines: Line[], depth: number, isInList: boolean): void {
  const container: Container = { lines, depth, isInList, openDivs: [], missing: new Set() };
  for (let first = 0; first < lines.length; first++) {
    let last = isBlank(lines[first]) ? first : undefined;
    for (const read of READERS) last ??= read(reading, container, first);
    if (last !== undefined) container.paragraph = undefined;
    first = last ?? readText(reading, container, first);
  }
  for (const div of container.openDivs) {
    div.end = div.content.end = lines.at(-1)!.end;
    div.mistake ??= "unclosed";
    reading.leftOpen.push(div);
  }
}

/** The blocks of a text. A fence or a comment that nothing closes is only text. */
export function readBlocks(text: string, isMetadata: MetadataTest): Blocks {
  let end = -1;
  const lines = text.split("\n").map((line) => {
    const start = end + 1;
    end = start + line.length;
    return { text: line, start, end };
  });
  const reading: Reading = { text, isMetadata, elements: [], paragraphs: [], leftOpen: [] };
  readContainer(reading, lines, 0, false);
  return reading;
}
