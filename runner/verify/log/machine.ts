import { resourceErrorIn } from "../../base/resource_errors.ts";
import type { Output } from "../../model/output.ts";
import type { Problem } from "../check.ts";

/** Quarto's words for something that it did not find, and how `requires` names that. */
const MISSING: [RegExp, string][] = [
  [/^Unable to locate an installed version of R\b/m, "r"],
  [/^The (?:knitr|rmarkdown) package is not available in this R installation/m, "r"],
  [/^(?:Unable to locate an installed version of Python|Jupyter is not available)/m, "python"],
  [/Jupyter kernel '(.+?)' not found/, "{ kernel: $1 }"],
  [/The papermill package is required/, "{ python: papermill }"],
  [/No TeX installation was detected/, "latex"],
  // A project's script, or a filter.
  [/Error executing '(?:.*[\\/])?Rscript': .*(?:not found|No such file)/, "r"],
  [/Error executing '(?:.*[\\/])?python3?': .*(?:not found|No such file)/, "python"],
];

/** Why a render failed, if the cause is the machine and not the document. */
export function machineProblem(
  { exitCode, printed = "" }: Pick<Output, "exitCode" | "printed">,
): Problem | undefined {
  if (exitCode === 0) return undefined;
  const problem = (cause: string, fix: string): Problem => ({
    message: `The render could not run here: ${cause}`,
    fix,
  });
  const exhausted = resourceErrorIn(printed);
  if (exhausted) return problem(exhausted.words, exhausted.fix);
  for (const [pattern, name] of MISSING) {
    const words = pattern.exec(printed)?.[0];
    if (!words) continue;
    const requires = `requires: [${words.replace(pattern, name)}]`;
    const skip = `To skip the test where it is missing, add \`${requires}\` under its format.`;
    return problem(words, `\`quarto-smoke doctor\` says what to install. ${skip}`);
  }
  return undefined;
}
