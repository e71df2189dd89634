import type { Attributes, Element } from "./element.ts";

/** The source of a regex for braces with attributes, which may run over lines or hold shortcodes. */
export const BRACES = String
  .raw`\{(?!\{<)(?:"(?:\\.|[^"\\\n])*"|\{\{<[^{}\n]*>\}\}|='[^'\n]*'|(?!='[^'\n]*')[^{}"\n]|\n(?!\n)){0,1000}\}`;

/** A line of a cell's options, in any language's comments. */
export const OPTION_LINE = /^[\s>]*(?:#|\/\/|--|%%?) ?\|/;

const ATTRIBUTE =
  /([^\s={}<>"',]+)(?:\s*=\s*(?:"((?:\\.|[^"\\])*)"|'([^']*)'|(\{\{<.*?>\}\}|[^\s{}>]*)))?/g;

/** Reads Pandoc's `{#a .b c="d"}`, or the attributes of an HTML tag. */
export function readAttributes(text: string): Attributes & Pick<Element, "mistake"> {
  const read: Attributes = { classes: [], pairs: [], bare: [] };
  for (const [, name, double, single, plain] of text.matchAll(ATTRIBUTE)) {
    const value = double ?? single ?? plain;
    if (name === "class" && value) read.classes.push(...value.trim().split(/\s+/));
    else if (name === "id" && value) read.id = value;
    else if (value !== undefined) read.pairs.push([name, value]);
    else if (name === "-") read.classes.push("unnumbered");
    else if (name.startsWith(".")) read.classes.push(...name.slice(1).split(/(?=#)/, 1));
    else if (name.startsWith("#")) read.id = name.slice(1);
    else read.bare.push(name);
  }
  const isText = read.bare.length > 0 || /[^{}\s]/.test(text.replace(ATTRIBUTE, ""));
  return isText ? { ...read, mistake: "attributes" } : read;
}

/** The options in `{r label, echo=FALSE}` after the language, and those on a cell's `#|` lines. */
export function readCellOptions(header: string, optionLines: string[]): Attributes {
  const inHeader = header.matchAll(/(?<![\w.-])([\w.-]+) *= *("[^"]*"|'[^']*'|[^,\s]*)/g);
  const inLines = optionLines.map((line) => line.replace(OPTION_LINE, "")).join("\n")
    .matchAll(/^ ?([\w.-]+): *(.*(?:\n(?: {2}| ?- ).*)*)/gm);
  const pairs = [...inHeader, ...inLines]
    .map(([, key, value]): [string, string] => [key, value.replace(/["'[\]]/g, "").trim()]);
  const options = new Map(pairs);
  const firstWord = /^[ ,]+["']?([^,="' ][^,="']{0,200}?)["']? *(?:,|$)/.exec(header)?.[1];
  const id = options.get("label") ?? options.get("id") ?? firstWord;
  return { id, classes: options.get("classes")?.split(/[\s,.]+/) ?? [], pairs, bare: [] };
}

/** A cell's code as its source, a log and a page all have it: no options, fences, annotations or spaces. */
export function bareCode(code: string): string {
  return code.split("\n").filter((line) => !OPTION_LINE.test(line) && !line.startsWith("```"))
    .map((line) => line.replace(/(?<!\S)\S+\s*<\d+>\s*$/, "")).join("").replace(/[\s>]/g, "");
}
