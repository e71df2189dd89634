import { posix } from "node:path";
import { z } from "zod";
import { count } from "../../base/phrases.ts";
import type { DataPath } from "../../base/plain_data.ts";
import type { Output } from "../../model/output.ts";
import { type Archive, openArchive } from "../archive.ts";
import type { Check, Problem } from "../check.ts";
import { type NamedText, outputFile } from "../output_file.ts";
import { unmetPatterns } from "../patterns.ts";
import { type Condition, conditionsIn, lintEmpty, oneOrList, regex } from "../values.ts";
import { lintXpaths } from "./xml.ts";

const slideNumber = z.int().min(1);
const PPTX = { reads: "output", extensions: ["pptx"] } as const;

function slideCount(deck: Archive): number {
  return deck.entries.filter((entry) => /^ppt\/slides\/slide\d+\.xml$/.test(entry)).length;
}

/** Hands a slide's XML to `inspect`, unless the deck has no such slide. */
async function onSlide(
  output: Output,
  slide: number,
  path: DataPath,
  inspect: (xml: NamedText, deck: Archive) => Problem[],
): Promise<Problem[]> {
  const deck = await openArchive(outputFile(output));
  const entry = `ppt/slides/slide${slide}.xml`;
  if (deck.entries.includes(entry)) {
    return inspect({ ...deck.read(entry), name: `slide ${slide} of ${deck.name}` }, deck);
  }
  const slides = count(slideCount(deck), "slide");
  return [{
    id: "no-slide",
    subject: String(slide),
    path,
    message: `Expected a slide ${slide}, but ${deck.name} has ${slides}`,
  }];
}

/** Reads "one row or a list of rows", where a row is itself a list that starts with a number. */
function rowsOf<Row extends unknown[]>(value: Row | Row[]): { row: Row; path: DataPath }[] {
  if (typeof value[0] === "number") return [{ row: value as Row, path: [] }];
  return (value as Row[]).map((row, index) => ({ row, path: [index] }));
}

export const ensurePptxRegexMatches: Check<[string[], number]> = {
  name: "ensurePptxRegexMatches",
  summary: "Takes `[regexes, slide]`. Every regex must match the XML of that slide.",
  example: "- ['<a:t>Results</a:t>']\n- 2",
  schema: z.tuple([z.array(regex), slideNumber]),
  ...PPTX,
  lint: ([regexes]) => lintEmpty(regexes),
  run: ([regexes, slide], output) =>
    onSlide(output, slide, [1], (xml) => unmetPatterns(conditionsIn(regexes, true, [0]), xml, "")),
};

const xpathRow = z.tuple([slideNumber, z.array(z.string()), z.array(z.string()).nullish()]);
type XpathRow = z.infer<typeof xpathRow>;

function xpathConditions([, must, mustNot]: XpathRow, path: DataPath): Condition[] {
  return [...conditionsIn(must, true, [...path, 1]), ...conditionsIn(mustNot, false, [...path, 2])];
}

export const ensurePptxXpath: Check<XpathRow | XpathRow[]> = {
  name: "ensurePptxXpath",
  summary: "Takes `[slide, must, mustNot]`, or a list of those. On that slide, every XPath in " +
    "`must` has to match, and none in `mustNot`.",
  example: `- [2, ["//p:pic"], ["//a:tbl"]]`,
  schema: oneOrList(xpathRow),
  ...PPTX,
  async lint(value) {
    const conditions = rowsOf(value).flatMap(({ row, path }) => xpathConditions(row, path));
    return [...lintEmpty(conditions), ...await lintXpaths(conditions)];
  },
  async run(value, output) {
    const { unmetXpaths } = await import("../xpath.ts");
    const slides = rowsOf(value).map(({ row, path }) =>
      onSlide(output, row[0], path, (xml) => unmetXpaths(xpathConditions(row, path), xml))
    );
    return (await Promise.all(slides)).flat();
  },
};

export const ensurePptxLayout: Check<[number, string] | [number, string][]> = {
  name: "ensurePptxLayout",
  summary: "Takes `[slide, name]`, or a list of those. That slide must use the named layout.",
  example: "- [1, Title Slide]\n- [2, Two Content]",
  schema: oneOrList(z.tuple([slideNumber, z.string()])),
  ...PPTX,
  lint: (value) => lintEmpty(value),
  async run(value, output) {
    const { parseXml, selectorFor } = await import("../xpath.ts");
    const stringIn = (xml: NamedText, xpath: string): string =>
      String(selectorFor(parseXml(xml))(`string(${xpath})`));
    const slides = rowsOf(value).map(({ row: [slide, expected], path }) =>
      onSlide(output, slide, path, ({ name }, deck) => {
        const links = deck.read(`ppt/slides/_rels/slide${slide}.xml.rels`);
        const target = stringIn(links, "//*[ends-with(@Type, '/slideLayout')]/@Target");
        const layout = deck.read(posix.resolve("/ppt/slides", target).slice(1));
        const actual = stringIn(layout, "//*:cSld/@name");
        const message = `Expected the layout "${expected}" on ${name}, but found "${actual}"`;
        return actual === expected ? [] : [{ id: "layout", subject: name, path, message }];
      })
    );
    return (await Promise.all(slides)).flat();
  },
};

export const ensurePptxMaxSlides: Check<number | [number]> = {
  name: "ensurePptxMaxSlides",
  summary: "The deck must have exactly this many slides. As in quarto-cli, fewer fail too.",
  example: "12",
  schema: z.union([slideNumber, z.tuple([slideNumber])]),
  ...PPTX,
  async run(value, output) {
    const deck = await openArchive(outputFile(output));
    const expected = Array.isArray(value) ? value[0] : value;
    const actual = slideCount(deck);
    const message = `Expected ${count(expected, "slide")} in ${deck.name}, but found ${actual}`;
    return actual === expected ? [] : [{ message }];
  },
};
