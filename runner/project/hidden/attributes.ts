/** What stands in an element's braces, in the order written. A key may come several times. */
export interface Attributes {
  classes: string[];
  pairs: [key: string, value: string][];
  /** Words with no dot before them and no value after. Pandoc then reads the braces as text. */
  bare: string[];
}

/** The source of a regex for braces with attributes, which may run over lines. */
export const BRACES = String.raw`\{(?:"[^"\n]*"|[^{}"\n]|\n(?!\n)){0,1000}\}`;

const ATTRIBUTE = /([^\s={}<>"',]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s{}>]*)))?/g;

/** Reads Pandoc's `{.a b="c"}`, or the attributes of an HTML tag. */
export function readAttributes(text: string): Attributes {
  const attributes: Attributes = { classes: [], pairs: [], bare: [] };
  for (const [, name, double, single, plain] of text.matchAll(ATTRIBUTE)) {
    const value = double ?? single ?? plain;
    if (name === "class" && value) attributes.classes.push(...value.split(/\s+/));
    else if (value !== undefined) attributes.pairs.push([name, value]);
    else if (name.startsWith(".")) attributes.classes.push(name.slice(1));
    else if (!name.startsWith("#")) attributes.bare.push(name);
  }
  return attributes;
}

/** A cell's `#|` options, which become the attributes of its div. */
export function cellAttributes(cell: string): Attributes {
  const pairs = [...cell.matchAll(/^\s*(?:#|\/\/|--|%%)\s?\| ?([\w-]+): *(.*)/gm)]
    .map(([, key, value]): [string, string] => [key, value.replace(/["'[\]]/g, "").trim()]);
  const classes = pairs.flatMap(([key, value]) => key === "classes" ? value.split(/[\s,.]+/) : []);
  return { classes, pairs, bare: [] };
}
