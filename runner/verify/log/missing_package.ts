import type { Output } from "../../model/output.ts";
import type { Problem } from "../check.ts";
import { programFailure } from "./render_failure.ts";

/** What R, Python and LaTeX say, and the key of `requires` that takes the package. */
const MISSING: [RegExp, string?][] = [
  [/there is no package called ['‘]([\w.]+)/, "r"],
  [/ModuleNotFoundError: No module named '(\w+)/, "python"],
  [/^LaTeX: File `(.+?\.(?:sty|cls))' not found/],
];

/** Warns if an expected failure was caused by a package that is not installed. */
export function missingPackage({ log }: Pick<Output, "log">): Problem[] {
  const cause = programFailure(log)?.message ?? "";
  return MISSING.flatMap(([pattern, key]): Problem[] => {
    const name = pattern.exec(cause)?.[1];
    if (!name) return [];
    const skip = key ? `, or skip the test without it: \`requires: [{ ${key}: ${name} }]\`` : "";
    return [{
      rule: "missing-package",
      id: "missing-package",
      subject: name,
      severity: "warning",
      message: `shouldError was met only because ${name} is not installed`,
      fix: `Install it${skip}. If this is the error that you expect, say so with printsMessage.`,
    }];
  });
}
