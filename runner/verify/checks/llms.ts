import { basename, dirname, join } from "node:path";
import { UserError } from "../../base/errors.ts";
import { kindOf } from "../../base/paths.ts";
import type { Output } from "../../model/output.ts";
import type { Check } from "../check.ts";
import { outputFile, readRendered } from "../output_file.ts";
import { patternsIn } from "../patterns.ts";
import { switchValue } from "../values.ts";

const FIX = "Set `llms-txt: true` under `website`, and `render-project: true` under `_quarto`.";

function llmsChecks(prefix: string, what: string, locate: (page: string) => string): Check[] {
  const pathOf = (output: Output): string => locate(outputFile(output));
  const missing = (path: string): string =>
    `Expected ${basename(path)} beside the page, but it is not there`;
  const existence = (name: string, exists: boolean): Check<boolean> => ({
    name,
    summary: `${what} must ${exists ? "" : "not "}exist. \`false\` asks for the opposite.`,
    example: "true",
    schema: switchValue,
    reads: "output",
    extensions: ["html"],
    run(on, output) {
      const path = pathOf(output);
      const wanted = on === exists;
      if (wanted === (kindOf(path) === "file")) return [];
      if (wanted) return [{ message: missing(path), fix: FIX }];
      return [{ message: `Expected no ${basename(path)} beside the page, but it is there` }];
    },
  });
  const patterns = {
    name: `${prefix}RegexMatches`,
    summary: `${what} must match every regex in the first list, and none in the second. ` +
      "`^` and `$` match at each line.",
    example: "- ['^# Welcome']\n- ['Draft']",
    extensions: ["html"],
    ...patternsIn((output) => {
      const path = pathOf(output);
      if (!kindOf(path)) throw new UserError(missing(path), { fix: FIX });
      return readRendered(path);
    }, "m"),
  };
  return [patterns, existence(`${prefix}Exists`, true), existence(`${prefix}DoesNotExist`, false)];
}

export const LLMS_CHECKS: Check[] = [
  ...llmsChecks(
    "ensureLlmsMd",
    "The page's `.llms.md` file",
    (page) => page.replace(/(\.[^./\\]*)?$/, ".llms.md"),
  ),
  ...llmsChecks(
    "ensureLlmsTxt",
    "The `llms.txt` beside the page",
    (page) => join(dirname(page), "llms.txt"),
  ),
];
