import type { Check } from "../check.ts";
import { isBinary, outputFile, readRendered } from "../output_file.ts";
import { unmetPatterns } from "../patterns.ts";
import { conditionsOf, lintPair, type Pair, pairOf, regex } from "../values.ts";

const FOR_ARCHIVES: Record<string, string> = {
  docx: "ensureDocxRegexMatches",
  epub: "ensureEpubFileRegexMatches",
  odt: "ensureOdtXpath",
  pptx: "ensurePptxRegexMatches",
};

export const ensureFileRegexMatches: Check<Pair<string>> = {
  name: "ensureFileRegexMatches",
  summary: "Checks the text of the output file. Every regex in the first list must match, and " +
    "none in the second. `^` and `$` match at each line.",
  example: `- ['^<h2 .*>Results']
- ['TODO']`,
  schema: pairOf(regex),
  reads: "output",
  lint(pair, { extension = "" }) {
    if (!FOR_ARCHIVES[extension]) return lintPair(pair);
    const message =
      `ensureFileRegexMatches cannot apply to a .${extension} file, which is compressed`;
    return [{ message, fix: `Use ${FOR_ARCHIVES[extension]}.` }];
  },
  run(pair, output) {
    const file = readRendered(outputFile(output));
    const problems = unmetPatterns(conditionsOf(pair), file, "m");
    if (!isBinary(file.text)) return problems;
    // Some of a PDF is plain text, such as its version and its metadata, so this is no error.
    const message = `${file.name} is compressed, so these regexes do not see its text`;
    const fix = "Use a check made for the format, such as ensurePdfRegexMatches.";
    return [...problems.map((each) => ({ ...each, detail: undefined })), {
      id: "compressed",
      subject: file.name,
      severity: "warning",
      message,
      fix,
    }];
  },
};
