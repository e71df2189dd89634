import type { Check } from "../check.ts";
import { outputFile, readRendered } from "../output_file.ts";
import { patternsIn } from "../patterns.ts";
import { lintPair, type Pair } from "../values.ts";

const PACKED: Record<string, string> = {
  docx: "ensureDocxRegexMatches",
  epub: "ensureEpubFileRegexMatches",
  odt: "ensureOdtXpath",
  pdf: "ensurePdfRegexMatches",
  pptx: "ensurePptxRegexMatches",
};

export const ensureFileRegexMatches: Check<Pair<string>> = {
  name: "ensureFileRegexMatches",
  summary: "The output file matches each regex of the first list and none of the second. " +
    "`^` and `$` match at each line.",
  example: `- ['^<h2 .*>Results']
- ['TODO']`,
  ...patternsIn((output) => readRendered(outputFile(output)), "m"),
  lint(pair, { extension = "" }) {
    if (!PACKED[extension]) return lintPair(pair);
    const message = `A .${extension} file is compressed, so regexes do not see its text`;
    return [...lintPair(pair), { severity: "warning", message, fix: `Use ${PACKED[extension]}.` }];
  },
};
