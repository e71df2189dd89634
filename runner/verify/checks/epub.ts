import { posix } from "node:path";
import { z } from "zod";
import { didYouMean } from "../../base/did_you_mean.ts";
import { openArchive } from "../archive.ts";
import type { Check } from "../check.ts";
import { firstFew } from "../excerpt.ts";
import { outputFile } from "../output_file.ts";
import { unmetPatterns } from "../patterns.ts";
import { conditionsOf, lintEmpty, lintPair, pairOf, regex } from "../values.ts";

const files = z.array(
  z.strictObject({ path: z.string(), regexes: z.union([pairOf(regex), z.tuple([])]) }),
);

export const ensureEpubFileRegexMatches: Check<z.infer<typeof files>> = {
  name: "ensureEpubFileRegexMatches",
  summary:
    "Checks files inside an EPUB. Each `path` must exist. In `regexes`, every regex in the " +
    "first list must match that file, and none in the second.",
  example: `- path: EPUB/content.opf
  regexes: [['<dc:language>en'], ['UNTITLED']]`,
  schema: files,
  reads: "output",
  extensions: ["epub"],
  lint: (value) => [
    ...lintEmpty(value),
    ...value.flatMap(({ regexes }, index) =>
      regexes.length === 0 ? [] : lintPair(regexes as [null], [index, "regexes"])
    ),
  ],
  async run(value, output) {
    const book = await openArchive(outputFile(output));
    return value.flatMap(({ path, regexes: [must = [], mustNot] }, index) => {
      const entry = posix.join("/", path.replaceAll("\\", "/")).slice(1);
      if (book.entries.includes(entry)) {
        return unmetPatterns(
          conditionsOf([must, mustNot], [index, "regexes"]),
          book.read(entry),
          "",
        );
      }
      return [{
        path: [index, "path"],
        id: "file-missing",
        subject: path,
        message: `Expected ${path} in ${book.name}, but it is not there`,
        fix: didYouMean(entry, book.entries),
        detail: `It holds:\n${firstFew(book.entries, 20)}`,
      }];
    });
  },
};
