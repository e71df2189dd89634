import type { AnyNode, Element } from "domhandler";
import { parseFragment, serializeOuter } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";

/** White space beside these does not show, so each can have a line of its own. */
const BLOCKS = new Set(
  ("address article aside blockquote body caption col colgroup dd details dialog div dl dt " +
    "fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hr html li link main " +
    "meta nav ol p pre script section style summary table tbody td tfoot th thead title tr ul")
    .split(" "),
);
/** In these, every space counts. */
const VERBATIM = new Set(["pre", "script", "style", "textarea"]);
const SPACE = /[ \t\n\r\f]+/g;

function isBlock(node: AnyNode): node is Element {
  return adapter.isElementNode(node) && BLOCKS.has(node.name);
}

function written(node: AnyNode): string {
  return serializeOuter(node, { treeAdapter: adapter, scriptingEnabled: false });
}

/** An element's two tags, with attributes and classes in order. A void element has no second. */
function tagsOf({ name, attribs }: Element): [string, string] {
  const sorted = Object.keys(attribs).sort().map((key) => {
    const value = key === "class"
      ? attribs[key].trim().split(SPACE).sort().join(" ")
      : attribs[key];
    return [key.toLowerCase(), value.replaceAll("&", "&amp;").replaceAll('"', "&quot;")] as const;
  });
  const attributes = [...new Map(sorted)].map(([key, value]) => ` ${key}="${value}"`).join("");
  const isVoid = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/.test(name);
  return [`<${name.toLowerCase()}${attributes}>`, isVoid ? "" : `</${name.toLowerCase()}>`];
}

function inline(node: AnyNode, isVerbatim = false): string {
  if (!adapter.isElementNode(node)) {
    return isVerbatim ? written(node) : written(node).replace(SPACE, " ");
  }
  const keepsSpace = isVerbatim || VERBATIM.has(node.name);
  return tagsOf(node).join(node.children.map((child) => inline(child, keepsSpace)).join(""));
}

function linesOf(nodes: AnyNode[], indent: string): string[] {
  const lines: string[] = [];
  let run = "";
  const endRun = (): void => {
    if (run.trim()) lines.push(indent + run.trim());
    run = "";
  };
  for (const node of nodes) {
    if (!isBlock(node)) {
      run += inline(node);
      continue;
    }
    endRun();
    const [start, end] = tagsOf(node);
    if (VERBATIM.has(node.name)) lines.push(indent + inline(node));
    else if (!node.children.some(isBlock)) {
      lines.push(indent + start + linesOf(node.children, "").join("") + end);
    } else lines.push(indent + start, ...linesOf(node.children, `${indent}  `), indent + end);
  }
  endRun();
  return lines;
}

/** Elements as HTML that depends on their content alone, and not on how it was laid out. */
export function partText(elements: AnyNode[]): string {
  return elements.flatMap((element) => linesOf([element], "")).map((line) => `${line}\n`).join("");
}

/** The same for HTML that someone saved in a layout of their own. */
export function savedPartText(html: string): string {
  return partText(parseFragment(html, { treeAdapter: adapter, scriptingEnabled: false }).children);
}
