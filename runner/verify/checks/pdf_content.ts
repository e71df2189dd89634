import { basename } from "node:path";
import { z } from "zod";
import { valueAt } from "../../base/plain_data.ts";
import type { Check } from "../check.ts";
import { outputFile } from "../output_file.ts";
import { patternsIn } from "../patterns.ts";
import { pdfText, withPdf } from "../pdf.ts";
import { itemsOf, lintEmpty, oneOrList, type Pair } from "../values.ts";

export const ensurePdfRegexMatches: Check<Pair<string>> = {
  name: "ensurePdfRegexMatches",
  summary: "Checks the text of a PDF. Every regex in the first list must match, and none in the " +
    "second. The text comes from `pdftotext` if it is installed, and otherwise from pdf.js. " +
    "The two break lines differently, so write `\\s+` between words.",
  example: "- ['Figure\\s+1']\n- ['\\?@fig']",
  extensions: ["pdf"],
  ...patternsIn(async (output) => {
    const file = outputFile(output);
    return { name: `the text of ${basename(file)}`, text: await pdfText(file) };
  }, ""),
};

const texts = oneOrList(z.string());
const metadata = z.strictObject({
  title: texts,
  author: texts,
  subject: texts,
  keywords: texts,
  creator: texts,
  producer: texts,
  creationDate: texts,
  modDate: texts,
}).partial();

export const ensurePdfMetadata: Check<z.infer<typeof metadata>> = {
  name: "ensurePdfMetadata",
  summary: "Each field must contain the given text, or every text of a list, ignoring case. The " +
    "fields are `title`, `author`, `subject`, `keywords`, `creator`, `producer`, " +
    "`creationDate` and `modDate`.",
  example: "title: Annual report\nkeywords: [budget, audit]",
  schema: metadata,
  reads: "output",
  extensions: ["pdf"],
  lint: (value) => lintEmpty(Object.values(value).flat().filter(Boolean)),
  async run(value, output) {
    const { info } = await withPdf(outputFile(output), (pdf) => pdf.getMetadata());
    return Object.entries(value).flatMap(([field, expected]) => {
      const actual = String(valueAt(info, field[0].toUpperCase() + field.slice(1)) ?? "");
      const found = actual ? `it is "${actual}"` : "it has none";
      return itemsOf(expected, [field])
        .filter(({ item }) => !actual.toLowerCase().includes(item.toLowerCase()))
        .map(({ item, path }) => ({
          path,
          id: "metadata",
          subject: `${field}, ${item}`,
          message: `Expected "${item}" in the PDF's ${field}, but ${found}`,
        }));
    });
  },
};
