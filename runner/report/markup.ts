import { printable } from "./style.ts";

/** HTML or XML that is ready to be written. Anything else is text, and gets escaped. */
export interface Markup {
  readonly source: string;
}

/** `false` and `undefined` are nothing, so that `condition && part` reads well. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

export type MarkupAttributes = Record<string, string | number | boolean | undefined>;

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
};

function escaped(text: string, special: RegExp): string {
  // XML allows neither half a character nor these two.
  const legal = printable(text).toWellFormed().replace(/[\ufffe\uffff]/g, "\ufffd");
  return legal.replace(special, (character) => ENTITIES[character]);
}

export function sourceOf(content: Content): string {
  if (content === false || content === undefined) return "";
  if (typeof content !== "object") return escaped(String(content), /[&<>]/g);
  return "source" in content ? content.source : content.map(sourceOf).join("");
}

/** For markup that we wrote ourselves; never for anything that comes from a test. */
export function trusted(source: string): Markup {
  return { source };
}

/** A tag with no content or end tag, such as HTML's `<input>`. */
export function startTag(name: string, attributes: MarkupAttributes): Markup {
  const pairs = Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => ` ${key}="${value === true ? "" : escaped(`${value}`, /[&<>"\n]/g)}"`);
  return trusted(`<${name}${pairs.join("")}>`);
}

export function tag(name: string, attributes: MarkupAttributes, ...content: Content[]): Markup {
  return trusted(`${startTag(name, attributes).source}${sourceOf(content)}</${name}>`);
}
