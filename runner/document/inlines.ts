// What stands within paragraphs and headings, read from left to right as Pandoc reads it.
import { BRACES, readAttributes } from "./attributes.ts";
import { type Element, element, type Range } from "./element.ts";

/** What opens text that is not markdown, and that may run over blank lines. */
export const OPENS_VERBATIM = /<!--|<(?:pre|script|style|textarea)(?![\w-])|\\begin\{[\w*]{1,50}\}/;

const TOKEN = new RegExp(
  [
    String.raw`(?<opener>${OPENS_VERBATIM.source}|\x60{1,999}|\$\$)`,
    String
      .raw`(?<math>\$(?!\s)(?:\\text\{[^{}]*\}|\\(?!text\{[^{}]*\})[^]|[^$\\]){1,5000}(?<!\s)\$(?!\d))`,
    String.raw`<(?<tag>/?[a-zA-Z][\w-]{0,50})(?<inTag>\s(?:"[^"]{0,2000}"|[^<>"]){0,2000})?/?>`,
    String.raw`\\[^]|\{\{<[^<]{0,1000}?>\}\}|!?\[|\]`,
  ].join("|"),
  "g",
);
const ATTRIBUTES = new RegExp(BRACES, "y");
const TARGET = /\(([^()\\]*(?:(?:\\.|\([^()]*\))[^()\\]*)*)\)/y;
/** A document that leaves more kinds of thing open is not searched to its end for each. */
export const MOST_UNCLOSED = 100;

/** The text that ends what `opener` begins. */
export function closerOf(opener: string): string {
  if (opener === "<!--") return "-->";
  return opener.startsWith("<") ? `</${opener.slice(1)}>` : opener.replace("begin", "end");
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** A code span, which `{=html}` after it makes raw text. */
function codeSpan(text: string, start: number, content: Range, end: number): Element {
  const braces = matchAt(ATTRIBUTES, text, end)?.[0] ?? "";
  const range = { start, end: end + braces.length };
  const format = /^\{\s*=([\w-]+)\s*\}/.exec(braces)?.[1];
  if (format) return element("raw", range, { content, name: format });
  return element("code span", range, { content, ...readAttributes(braces) });
}

/** Code, a formula, a comment or raw text, from `opener` at `start` to its closer at `close`. */
function verbatim(text: string, opener: string, start: number, close: number): Element {
  const content = { start: start + opener.length, end: close };
  const end = close + closerOf(opener).length;
  if (opener[0] === "`") return codeSpan(text, start, content, end);
  if (opener[0] === "$") return element("math", { start, end }, { content });
  if (opener === "<!--") return element("comment", { start, end }, { content });
  return element("raw", { start, end }, { name: opener[0] === "<" ? "html" : "tex" });
}

/** The link, image or span, if any, whose brackets open at `start` and close at `close`. */
function bracketed(text: string, start: number, close: number): Element | undefined {
  const isImage = text[start] === "!";
  const content = { start: start + (isImage ? 2 : 1), end: close };
  const [parentheses = "", inside = ""] = matchAt(TARGET, text, close + 1) ?? [];
  const braces = matchAt(ATTRIBUTES, text, close + 1 + parentheses.length)?.[0] ?? "";
  const range = { start, end: close + 1 + parentheses.length + braces.length };
  const details = { content, ...readAttributes(braces) };
  if (!parentheses) return braces ? element("span", range, details) : undefined;
  const target = inside.trim().split(/\s["']/)[0].trim().replace(/^<(.*)>$/, "$1");
  return element(isImage ? "image" : "link", range, { ...details, target });
}

/** The elements in some paragraphs of a text. */
export function readInlines(whole: string, paragraphs: Range[]): Element[] {
  const found: Element[] = [];
  const openTags: Record<string, Element[]> = { div: [], span: [] };

  function readTag(name: string, written: string, range: Range): void {
    if (name === "div" || name === "span") {
      const content = { start: range.end, end: range.end };
      const attributes = { ...readAttributes(written), mistake: undefined };
      openTags[name].push(element(name, range, { ...attributes, content }));
    }
    const open = name === "/div" || name === "/span" ? openTags[name.slice(1)].pop() : undefined;
    if (!open) return;
    found.push({ ...open, end: range.end, content: { start: open.end, end: range.start } });
  }

  for (const paragraph of paragraphs) {
    // A slice shares its characters with the whole, and keeps each search within the paragraph.
    const text = whole.slice(0, paragraph.end);
    const brackets: number[] = [];
    const unclosed = new Set<string>();
    for (let at = paragraph.start, token; (token = matchAt(TOKEN, text, at));) {
      const { opener, math, tag, inTag = "" } = token.groups!;
      const start = token.index;
      let read: Element | undefined;
      at = start + token[0].length;
      if (opener && !unclosed.has(opener) && unclosed.size < MOST_UNCLOSED) {
        const closer = opener[0] === "`"
          ? `(?<!\`)${opener}(?!\`)`
          : RegExp.escape(closerOf(opener));
        const close = matchAt(new RegExp(closer, "g"), text, at)?.index;
        if (close === undefined) unclosed.add(opener);
        else read = verbatim(text, opener, start, close);
      } else if (math) read = verbatim(text, "$", start, at - 1);
      else if (tag) readTag(tag, inTag, { start, end: at });
      else if (token[0] === "[" || token[0] === "![") brackets.push(start);
      else if (token[0] === "]" && brackets.length > 0) {
        read = bracketed(text, brackets.pop()!, start);
      }
      if (read) found.push(read);
      at = read?.end ?? at;
    }
  }
  return found;
}

/** Quarto expands shortcodes everywhere: in code, in attributes and in front matter too. */
export function readShortcodes(text: string): Element[] {
  const open: RegExpExecArray[] = [];
  const marks = /(?<!\{)(\{\{+)<\s*(\/\*)?\s*([\w-]*)|>\}\}+/g;
  return [...text.includes("{{<") ? text.matchAll(marks) : []].flatMap((mark) => {
    if (mark[1]) open.push(mark);
    const opener = mark[1] ? undefined : open.pop();
    if (!opener) return [];
    const { 0: written, 1: braces, 2: comment, 3: name, index: start } = opener;
    const kind = braces.length > 2 || comment ? "escaped shortcode" : "shortcode";
    const content = { start: start + written.length, end: mark.index };
    return element(kind, { start, end: mark.index + 1 + braces.length }, { name, content });
  });
}

/** An engine runs `` `r x` `` and `` `{python} x` `` anywhere outside its cells, even in a comment. */
export function readInlineCode(text: string): Element[] {
  const calls = text.matchAll(/(?<!`)`(r|\{[a-zA-Z]\w*\})\s([^`]+)`/g);
  return Array.from(calls, ({ 0: call, 1: language, 2: code, index: start }) => {
    const end = start + call.length;
    const content = { start: end - 1 - code.length, end: end - 1 };
    return element("inline code", { start, end }, { content, name: language.replace(/[{}]/g, "") });
  });
}
