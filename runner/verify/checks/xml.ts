import { z } from "zod";
import { readEntry } from "../archive.ts";
import type { Check, Problem } from "../check.ts";
import { type NamedText, outputFile, readRendered } from "../output_file.ts";
import { patternsIn } from "../patterns.ts";
import { type Condition, conditionsOf, lintPair, type Pair, pairOf } from "../values.ts";

export async function lintXpaths(conditions: Condition[]): Promise<Problem[]> {
  const { xpathError } = await import("../xpath.ts");
  return conditions.flatMap(({ item, path }) => {
    const error = xpathError(item);
    return error ? [{ path, message: `Invalid XPath "${item}": ${error}` }] : [];
  });
}

function xpathsIn(
  what: string,
  read: (file: string) => NamedText | Promise<NamedText>,
): Omit<Check<Pair<string>>, "name" | "example"> {
  return {
    summary: `Every XPath in the first list must match in ${what}, and none in the second.`,
    schema: pairOf(z.string()),
    reads: "output",
    lint: async (pair) => [...lintPair(pair), ...await lintXpaths(conditionsOf(pair))],
    async run(pair, output) {
      const xml = await read(outputFile(output));
      return (await import("../xpath.ts")).unmetXpaths(conditionsOf(pair), xml);
    },
  };
}

export const ensureJatsXpath: Check<Pair<string>> = {
  name: "ensureJatsXpath",
  example: `- ["//fig/caption"]\n- ["//xref[not(@rid)]"]`,
  extensions: ["xml"],
  ...xpathsIn("the XML output", readRendered),
};

export const ensureDocxXpath: Check<Pair<string>> = {
  name: "ensureDocxXpath",
  example: `- ["//w:pStyle[@w:val='Heading1']", "count(//w:tbl) = 2"]\n- ["//w:del"]`,
  extensions: ["docx"],
  ...xpathsIn("`word/document.xml`", (file) => readEntry(file, "word/document.xml")),
};

export const ensureOdtXpath: Check<Pair<string>> = {
  name: "ensureOdtXpath",
  example: `- ["//text:h[@text:outline-level='1']"]`,
  extensions: ["odt"],
  ...xpathsIn("`content.xml`", (file) => readEntry(file, "content.xml")),
};

export const ensureDocxRegexMatches: Check<Pair<string>> = {
  name: "ensureDocxRegexMatches",
  summary: "Every regex in the first list must match `word/document.xml`, and none in the second.",
  example: `- ['<w:t[^>]*>Results</w:t>']`,
  extensions: ["docx"],
  ...patternsIn((output) => readEntry(outputFile(output), "word/document.xml"), ""),
};
