// What Quarto 2's tests and the extension quarto-extension-test write under `_quarto.tests`.
import { z } from "zod";
import type { Problem } from "../../verify/check.ts";
import { flag, ignored } from "../../verify/values.ts";

export const REQUIRES_JS = flag.describe(
  "From Quarto 2, where only the preview runs such tests. `true` skips them here too.",
);

export const EXTENSION_TEST = z.looseObject({ timeout: z.number().positive().optional() }).describe(
  "From quarto-extension-test. Its `timeout` is used. Any other key is reported as ignored.",
);

/** These only label a test, so ignoring them leaves nothing unchecked. */
const LABELS = ["name", "description"];

const INSTEAD = new Map([
  ["check", "Write its checks under a format, or in a *.test.ts suite."],
  ["warnings", "Under --strict, a Lua warning fails unless a printsMessage expects it."],
]);

/** The parts of `run.extension-test` that are not honoured. Paths start from `run`. */
export function ignoredOptions(
  options: Record<string, unknown> = {},
): { notes: string[]; problems: Problem[] } {
  const keys = Object.keys(options)
    .filter((key) => key !== "timeout" && !(key === "warnings" && options[key] === "default"));
  return {
    notes: keys.filter((key) => LABELS.includes(key))
      .map((key) => `extension-test.${key} is ignored`),
    problems: keys.filter((key) => !LABELS.includes(key)).map((key) =>
      ignored(
        `\`extension-test.${key}\``,
        ["extension-test", key],
        INSTEAD.get(key) ?? "Of its keys, only `timeout` is read here.",
      )
    ),
  };
}
