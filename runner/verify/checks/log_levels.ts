import type { Output } from "../../model/output.ts";
import type { Check, Problem } from "../check.ts";
import { loggedAt, recordsAt } from "../log/messages.ts";
import { switchValue } from "../values.ts";

/** If the render failed, `render-failed` already reports its errors. */
function errorsOf(output: Output): Problem[] {
  return output.exitCode === 0 ? loggedAt(output, "ERROR") : [];
}

export const noErrorsOrWarnings: Check<boolean> = {
  name: "noErrorsOrWarnings",
  summary: "The render must succeed, and Quarto must log no error and no warning. Every test has " +
    "this check, unless it gives `noErrors` or `shouldError`. `false` allows warnings.",
  example: "default",
  schema: switchValue,
  reads: "log",
  run(on, output) {
    const fix = "Remove its cause, or allow warnings with `noErrors: default`.";
    return [...errorsOf(output), ...(on ? loggedAt(output, "WARN", fix) : [])];
  },
};

export const noErrors: Check<boolean> = {
  name: "noErrors",
  summary: "The render must succeed, and Quarto must log no error. Warnings are allowed.",
  example: "default",
  schema: switchValue,
  reads: "log",
  lint: (on) =>
    on ? [] : [{
      message: "`noErrors: false` does not say whether the render must fail or must succeed",
      fix: "Write `shouldError: default` or `noErrors: default`.",
    }],
  run: (_, output) => errorsOf(output),
};

export const shouldError: Check<boolean> = {
  name: "shouldError",
  summary: "The render must fail or log an error. Add `printsMessage` to say which error. " +
    "`false` is the same as leaving it out.",
  example: "default",
  schema: switchValue,
  reads: "log",
  run(on, output) {
    const failed = output.exitCode !== 0 || recordsAt(output, "ERROR").length > 0;
    return on && !failed ? [{ message: "Expected the render to fail, but it succeeded" }] : [];
  },
};
