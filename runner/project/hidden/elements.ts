import { type Attributes, BRACES, cellAttributes, readAttributes } from "./attributes.ts";
import { type CodeBlock, type Range, splitCode } from "./code_blocks.ts";

/** A piece of markdown that has attributes. Its own range takes in its fences or brackets. */
export interface Element extends Range, Attributes {
  kind: "div" | "span" | "code block" | "cell" | "heading" | "image" | "link" | "code span";
  content: Range;
  /** Whether it is a div that touches the paragraph above, and so is a part of that. */
  isJoined?: boolean;
}

const FENCE = new RegExp(
  String.raw`^[ \t>]*(?:(?:[-*+]|\d+[.)]) +)?:{3,}[ \t]*(${BRACES}|[^\s:].*)?`,
  "gm",
);
const HEADING = /^(#{1,6}) .*/gm;
const INLINE = new RegExp(String.raw`(?<!\\)[\])\x60]${BRACES}`, "g");
const TAG = /<(\/?)(?:div|(span))\b([^<>]{0,2000})>/g;

function divs(prose: string): Element[] {
  const found: Element[] = [];
  const open: Element[] = [];
  let waiting: Element[] = [];
  for (const { 0: fence, 1: braces, index } of prose.matchAll(FENCE)) {
    const end = index + fence.length;
    if (!braces) {
      // Quarto's versions differ on a div that is never closed, so it ends at the first fence.
      for (const div of [...waiting, ...open.splice(-1)]) [div.end, div.content.end] = [end, index];
      waiting = [];
      continue;
    }
    const above = prose.slice(prose.lastIndexOf("\n", index - 2) + 1, index);
    const div: Element = {
      kind: "div",
      ...readAttributes(braces.startsWith("{") ? braces : `.${braces}`),
      ...{ start: index, end: prose.length, content: { start: end, end: prose.length } },
      isJoined: fence.startsWith(":") && /^\p{L}.*[^>|\s]\s*$/u.test(above),
    };
    for (const list of [found, open, waiting]) list.push(div);
  }
  return found;
}

function htmlElements(prose: string): Element[] {
  const open: Record<string, Element[]> = { div: [], span: [] };
  return [...prose.matchAll(TAG)].flatMap(({ 0: tag, 1: slash, 2: span, 3: written, index }) => {
    const [kind, end] = [span ? "span" as const : "div" as const, index + tag.length];
    if (slash) {
      return open[kind].splice(-1)
        .map((element) => ({ ...element, end, content: { ...element.content, end: index } }));
    }
    const content = { start: end, end };
    open[kind].push({ kind, ...readAttributes(written), start: index, end, content });
    return [];
  });
}

/** A heading with attributes stands for its whole section. */
function sections(prose: string): Element[] {
  const headings = [...prose.matchAll(HEADING)];
  return headings.flatMap(({ 0: line, 1: marks, index: start }, at) => {
    const braces = /\s(\{[^{}]*\})\s*$/.exec(line)?.[1];
    if (!braces) return [];
    const next = headings.find((other, index) => index > at && other[1].length <= marks.length);
    const range = { start, end: next?.index ?? prose.length };
    return [{ kind: "heading", ...readAttributes(braces), ...range, content: range }];
  });
}

/** Where the bracket, parenthesis or backtick at `close` was opened, or -1. */
function opening(prose: string, close: number): number {
  if (prose[close] === "`") return prose.lastIndexOf("`", prose.lastIndexOf("x", close));
  const opener = prose[close] === "]" ? "[" : "(";
  for (let [at, depth] = [close, 0]; at >= 0 && !prose.startsWith("\n\n", at); at--) {
    if (prose[at - 1] === "\\") continue;
    if (prose[at] === prose[close]) depth++;
    if (prose[at] === opener && --depth === 0) return at;
  }
  return -1;
}

function inlines(prose: string): Element[] {
  return [...prose.matchAll(INLINE)].flatMap(({ 0: match, index }): Element[] => {
    let start = opening(prose, index);
    if (match[0] === ")") start = prose[start - 1] === "]" ? opening(prose, start - 1) : -1;
    if (start === -1) return [];
    const link = prose[start - 1] === "!" ? "image" : "link";
    return [{
      kind: match[0] === "]" ? "span" : match[0] === "`" ? "code span" : link,
      ...readAttributes(match.slice(1)),
      ...{ start, end: index + match.length, content: { start, end: index + 1 } },
    }];
  });
}

function codeElement(text: string, { start, end, info, isCell }: CodeBlock): Element {
  const attributes = isCell ? cellAttributes(text.slice(start, end)) : readAttributes(info);
  return {
    kind: isCell ? "cell" : "code block",
    ...attributes,
    start,
    end,
    content: { start, end },
  };
}

/** The elements of some markdown, in the order of their starts. Examples in code are passed over. */
export function elementsIn(text: string): Element[] {
  const { code, prose } = splitCode(text);
  return [
    ...[divs, htmlElements, sections, inlines].flatMap((find) => find(prose)),
    ...code.map((block) => codeElement(text, block)),
  ].sort((a, b) => a.start - b.start || b.end - a.end);
}
