import { resourceErrorIn } from "../../base/resource_errors.ts";
import type { Output } from "../../model/output.ts";
import type { Problem } from "../check.ts";

/** Quarto's words for a tool that it did not find, by that tool's name in `run.requires`. */
const MISSING = {
  r: /^Unable to locate an installed version of R\b/m,
  python: /^(?:Unable to locate an installed version of Python|Jupyter is not available)/m,
  latex: /No TeX installation was detected/,
};

/** Why a render failed, if the machine is the cause. Such a failure says nothing of the document. */
export function machineTrouble(
  { exitCode, printed = "" }: Pick<Output, "exitCode" | "printed">,
): Problem | undefined {
  if (exitCode === 0) return undefined;
  const fault = (cause: string, fix: string): Problem => ({
    message: `The render could not run here: ${cause}`,
    fix,
  });
  const exhausted = resourceErrorIn(printed);
  if (exhausted) return fault(exhausted.words, exhausted.fix);
  for (const [tool, pattern] of Object.entries(MISSING)) {
    const words = pattern.exec(printed)?.[0];
    const skip =
      `To skip the test where ${tool} is missing, add \`requires: [${tool}]\` under \`run\`.`;
    if (words) return fault(words, `\`quarto-smoke doctor\` says what to install. ${skip}`);
  }
  return undefined;
}
