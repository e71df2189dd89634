import { dirname, join, parse } from "node:path";
import { UserError } from "../../base/errors.ts";
import { kindOf } from "../../base/paths.ts";
import type { Output } from "../../model/output.ts";
import type { Check } from "../check.ts";
import { hasOutput, outputFile, readRendered } from "../output_file.ts";
import { patternsIn } from "../patterns.ts";
import { lintPair, type Pair } from "../values.ts";

export function keepAdvice(extension: string): string {
  return `Set \`keep-${extension}: true\` in the front matter.`;
}

/** The file that a PDF was made from. One left by an earlier render does not count. */
export function keptFile(output: Output, extension: string): string {
  if (output.file?.endsWith(`.${extension}`)) return outputFile(output);
  const stems = [output.file ?? output.input, output.input].map((path) => parse(path).name);
  const folders = [
    dirname(output.input),
    dirname(output.file ?? output.input),
    output.projectDir ?? [],
  ].flat();
  const candidates = folders.flatMap((folder) =>
    stems.map((stem) => join(folder, `${stem}.${extension}`))
  );
  // A book is merged into one file at its root.
  if (output.projectDir && output.written) {
    candidates.push(join(output.projectDir, `index.${extension}`));
  }
  const kept = candidates.find((path) =>
    kindOf(path) === "file" && (output.written?.includes(path) ?? true)
  );
  if (kept) return kept;
  if (!hasOutput(output)) outputFile(output);
  throw new UserError(`The render kept no ${stems[0]}.${extension}`, {
    fix: keepAdvice(extension),
  });
}

function keptSourceCheck(name: string, extension: string, example: string): Check<Pair<string>> {
  return {
    name,
    summary:
      `Checks the \`.${extension}\` file. Every regex in the first list must match, and none in ` +
      `the second. A PDF needs \`keep-${extension}: true\`. \`^\` and \`$\` match at each line.`,
    example,
    extensions: ["pdf", extension],
    ...patternsIn((output) => readRendered(keptFile(output, extension)), "m"),
    lint(pair, context) {
      if (context.extension !== "pdf" || !context.lacks(`keep-${extension}`)) return lintPair(pair);
      const message = `${name} reads the .${extension} file, which this render does not keep`;
      return [{ message, fix: keepAdvice(extension) }];
    },
  };
}

export const ensureLatexFileRegexMatches: Check<Pair<string>> = keptSourceCheck(
  "ensureLatexFileRegexMatches",
  "tex",
  "- ['\\\\begin\\{figure\\}']\n- ['\\\\usepackage\\{soul\\}']",
);

export const ensureTypstFileRegexMatches: Check<Pair<string>> = keptSourceCheck(
  "ensureTypstFileRegexMatches",
  "typ",
  "- ['#figure\\(']\n- ['#callout\\(']",
);
