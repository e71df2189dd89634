import type { Output } from "../model/output.ts";
import type { Check, Problem } from "./check.ts";
import { excerptAt, shorten } from "./excerpt.ts";
import { nearestText } from "./nearest_text.ts";
import type { NamedText } from "./output_file.ts";
import { type Condition, conditionsOf, lintPair, type Pair, pairOf, regex } from "./values.ts";

/** With `m`, ^ and $ match at each line. Each check uses the same flags as in quarto-cli. */
export type RegexFlags = "m" | "";

export function unmetPatterns(
  conditions: Condition[],
  { name, text }: NamedText,
  flags: RegexFlags,
): Problem[] {
  return conditions.flatMap(({ item, wanted, path }): Problem[] => {
    const match = new RegExp(item, flags).exec(text);
    if (wanted === (match !== null)) return [];
    if (!match) {
      const message = `Expected /${item}/ in ${name}, but nothing matches`;
      return [{ id: "no-match", subject: item, path, message, detail: nearestText(item, text) }];
    }
    const found = JSON.stringify(shorten(match[0], 60));
    const message = `Expected no /${item}/ in ${name}, but found ${found}`;
    return [{
      id: "unwanted-match",
      subject: item,
      path,
      message,
      detail: excerptAt(text, match.index),
    }];
  });
}

type PatternCheck = Check<Pair<string>>;

/** The working parts of a check that matches `[must, mustNot]` regexes against one text. */
export function patternsIn(
  read: (output: Output) => NamedText | Promise<NamedText>,
  flags: RegexFlags,
): Pick<PatternCheck, "schema" | "reads" | "lint" | "run"> {
  return {
    schema: pairOf(regex),
    reads: "output",
    lint: (pair) => lintPair(pair),
    run: async (pair, output) => unmetPatterns(conditionsOf(pair), await read(output), flags),
  };
}
