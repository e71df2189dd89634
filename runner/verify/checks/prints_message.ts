import { z } from "zod";
import type { LogRecord, Output } from "../../model/output.ts";
import type { Check, Problem } from "../check.ts";
import { excerptAt } from "../excerpt.ts";
import { linesOf, recordsAt, wholeInfo, withoutColour } from "../log/messages.ts";
import { nearestText } from "../nearest_text.ts";
import { flag, itemsOf, lintEmpty, oneOrList, regex } from "../values.ts";

const message = z.strictObject({
  level: z.enum(["DEBUG", "INFO", "WARN", "ERROR"]),
  regex,
  negate: flag.optional(),
});

type Message = z.infer<typeof message>;

function unmet({ level, regex, negate }: Message, output: Output): Problem | undefined {
  const pattern = new RegExp(regex);
  const matches = ({ msg }: LogRecord): boolean =>
    pattern.test(msg) || pattern.test(withoutColour(msg));
  const found = recordsAt(output, level).find(matches)?.msg ??
    (level === "INFO" ? wholeInfo(output).find((text) => pattern.test(text)) : undefined);
  if (negate) {
    if (found === undefined) return undefined;
    const text = withoutColour(found);
    const detail = excerptAt(text, Math.max(0, text.search(pattern)));
    return {
      id: "unwanted-message",
      subject: regex,
      message: `Expected no ${level} message matching /${regex}/, but found one`,
      detail,
    };
  }
  if (found !== undefined) return undefined;
  const expected = `Expected a message matching /${regex}/ at level ${level}`;
  const other = output.log.find(matches)?.levelName;
  if (other) {
    return {
      id: "other-level",
      subject: regex,
      message: `${expected}, but it is at level ${other}`,
      fix: `Write \`level: ${other}\`.`,
    };
  }
  const detail = nearestText(regex, linesOf(output.log).join("\n"));
  return { id: "no-message", subject: regex, message: `${expected}, but the log has none`, detail };
}

export const printsMessage: Check<Message | Message[]> = {
  name: "printsMessage",
  summary: "The log must have a message at `level` that matches `regex`. With `negate: true`, it " +
    "must have none. Everything that Pandoc and Lua filters print is at level `INFO`, even " +
    "their warnings. Takes one message or a list.",
  example: `- { level: INFO, regex: "counted 3 words" }
- { level: WARN, regex: deprecated, negate: true }`,
  schema: oneOrList(message),
  reads: "log",
  lint: (value) => [
    ...lintEmpty(itemsOf(value)),
    ...itemsOf(value).filter(({ item }) => item.level === "DEBUG").map(({ path }): Problem => ({
      path,
      id: "debug-level",
      subject: "DEBUG",
      severity: "warning",
      message: "Renders log at level INFO and above, so there is never a DEBUG message",
    })),
  ],
  run: (value, output) =>
    itemsOf(value).flatMap(({ item, path }) => {
      const problem = unmet(item, output);
      return problem ? [{ ...problem, path }] : [];
    }),
};
