// Lists the elements of a document twice, from our parser and from Pandoc's syntax tree.
import { convert } from "pandoc-wasm";
import { textAt } from "../../../runner/document/element.ts";
import { parseMarkdown } from "../../../runner/document/markdown.ts";

/** Quotation marks and indents differ between a source and Pandoc's text. */
const squeezed = (text) => text.replace(/[\s>]/g, "");
const attributesText = (classes, pairs) => [...classes, ...pairs.map(([key]) => key)].join(" ");
/** The numbered words that a generated document is made of. They show how far an element reaches. */
const wordsIn = (text) => [...new Set(text.match(/\bw\d+\b/g))].join(" ");

function describeNode({ t: type, c: parts }) {
  const attributes = ([, classes, pairs]) => attributesText(classes, pairs);
  const words = (content) => wordsIn(JSON.stringify(content).replaceAll("\\n", " "));
  if (type === "CodeBlock") return `code block: ${squeezed(parts[1])}`;
  if (type === "Code") return `code span ${attributes(parts[0])}: ${squeezed(parts[1])}`;
  if (type === "Math") return `math: ${squeezed(parts[1])}`;
  if (type === "Header") return `heading ${parts[0]} ${attributes(parts[1])}: ${words(parts[2])}`;
  if (type === "Div" || type === "Span") {
    return `${type.toLowerCase()} ${attributes(parts[0])}: ${words(parts[1])}`;
  }
  if (type === "Link" || type === "Image") {
    if (/^(uri|email)$/.test(parts[0][1][0])) return undefined;
    return `${type.toLowerCase()} ${attributes(parts[0])} ${squeezed(decodeURI(parts[2][0]))}`;
  }
  if (!/^Raw/.test(type)) return undefined;
  if (parts[0] === "html" && parts[1].startsWith("<!--")) {
    return `comment: ${squeezed(parts[1].slice(4, -3))}`;
  }
  // We list no single tag or TeX command.
  const isListed = !/^(html|tex|latex)$/.test(parts[0]) ||
    /^(\\begin|<(script|style|pre))/.test(parts[1]);
  return isListed ? `raw: ${squeezed(parts[1])}` : undefined;
}

function describeTree(node) {
  if (typeof node !== "object" || node === null) return [];
  // These repeat, as a caption or as a citation's parts, what stands elsewhere in the tree.
  if (node.t === "Figure") return describeTree(node.c[2]);
  const own = node.t && describeNode(node);
  return [...own ? [own] : [], ...Object.values(node).flatMap(describeTree)];
}

/** What Pandoc finds, sorted. Quarto hides the headers of cells from Pandoc in much the same way. */
export async function pandocsElements(text) {
  const input = text.replace(
    /^([\s>]*(?:- |1\. )*```+ *)\{+[a-z]\w*([ ,].*)?\}[ \r]*$/gim,
    "$1cell",
  );
  const { stdout, stderr } = await convert({ from: "markdown", to: "json" }, input, {});
  if (!stdout) throw new Error(stderr);
  return describeTree(JSON.parse(stdout).blocks).sort();
}

function describeElement(markdown, element) {
  const { kind, classes, pairs, content, level, target, name } = element;
  const attributes = attributesText(classes, pairs);
  const inside = textAt(markdown, content);
  if (kind === "cell") {
    return `code block: ${squeezed(textAt(markdown, element).split("\n").slice(1, -1).join(""))}`;
  }
  if (kind === "code block" || kind === "math" || kind === "comment") {
    return `${kind}: ${squeezed(inside)}`;
  }
  if (kind === "code span") {
    return `code span ${attributes}: ${squeezed(inside)}`;
  }
  if (kind === "raw") {
    const isListed = !/^(html|tex|latex)$/.test(name) ||
      /^(\\begin|<(script|style|pre))/.test(inside);
    return isListed ? `raw: ${squeezed(inside)}` : [];
  }
  if (kind === "heading") return `heading ${level} ${attributes}: ${wordsIn(inside)}`;
  if (kind === "link" || kind === "image") return `${kind} ${attributes} ${squeezed(target)}`;
  const isText = element.mistake && element.mistake !== "unclosed";
  return /^(div|span)$/.test(kind) && !isText ? `${kind} ${attributes}: ${wordsIn(inside)}` : [];
}

/** What we find, in the same form. */
export function ourElements(text) {
  const markdown = parseMarkdown(text);
  return markdown.elements().flatMap((element) => describeElement(markdown, element)).sort();
}
