import { selectAll } from "css-select";
import type { AnyNode, Document, Element } from "domhandler";
import { parse } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";
import { UserError } from "../base/errors.ts";
import { rememberedFor } from "../base/remembered.ts";
import type { Output } from "../model/output.ts";
import { shorten } from "./excerpt.ts";
import { isBinary, outputFile, readRendered } from "./output_file.ts";
import { OPTIONS, readSelector } from "./selector_syntax.ts";

export interface HtmlPage {
  name: string;
  select(selector: string): Element[];
}

/** Adapts an element for css-select: hides a template's content, and lowercases SVG names. */
function asSelectorsSeeIt(element: Element): void {
  if (element.name === "template") element.children = [];
  if (element.namespace === "http://www.w3.org/1999/xhtml") return;
  element.name = element.name.toLowerCase();
  for (const [name, value] of Object.entries(element.attribs)) {
    element.attribs[name.toLowerCase()] = value;
  }
}

/** The output as a browser would parse it, once for all the checks of a test. */
export const pageOf: (output: Output) => HtmlPage = rememberedFor((output) => {
  const { name, text } = readRendered(outputFile(output));
  if (isBinary(text)) throw new UserError(`Cannot read ${name} as HTML: it is a binary file`);
  const root: Document = parse(text, { treeAdapter: adapter, scriptingEnabled: false });
  const select = (selector: string): Element[] =>
    selectAll<AnyNode, Element>(readSelector(selector).tokens, root, OPTIONS);
  for (const element of select("*")) asSelectorsSeeIt(element);
  return { name, select };
});

export function textOf(node: AnyNode): string {
  if (adapter.isTextNode(node)) return node.data;
  return adapter.isElementNode(node) ? node.children.map(textOf).join("") : "";
}

/** An element's start tag and the first of its text, on one line. */
export function describe(element: Element): string {
  const attributes = Object.entries(element.attribs)
    .map(([name, value]) => ` ${name}="${shorten(value, 80)}"`).join("");
  const text = shorten(textOf(element).trim().replace(/\s+/g, " "), 50);
  return shorten(`<${element.name}${attributes}>`, 200) + text;
}
