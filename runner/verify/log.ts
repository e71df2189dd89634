import type { Problem } from "./check.ts";
import { shorten } from "./excerpt.ts";
import type { LogRecord, Output } from "./output.ts";

export function withoutColour(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\x1b\[[0-9;]*[A-Za-z]/g, "");
}

export function recordsAt({ log }: Output, level: string): LogRecord[] {
  return log.filter((record) => record.levelName.toUpperCase() === level);
}

/** What records say, without blank lines or the frames of Quarto's own stack. */
export function linesOf(records: LogRecord[]): string[] {
  return records.flatMap(({ msg }) => withoutColour(msg).split(/\r?\n/))
    .filter((line) => !/^\s*$|^Stack trace:|^\s+at .*(:\d+:\d+\)?|\(<anonymous>\))$/.test(line))
    .map((line) => shorten(line.trimEnd(), 400));
}

const MOST_RECORDS = 20;

/** One problem for each different message at `level`. */
export function loggedAt(output: Output, level: "WARN" | "ERROR", fix?: string): Problem[] {
  const texts = new Set(recordsAt(output, level).map((record) => linesOf([record]).join("\n")));
  return [...texts].slice(0, MOST_RECORDS).map((text) => {
    const [first, ...rest] = text.split("\n");
    return {
      message: `The render logged ${level === "WARN" ? "a warning" : "an error"}: ${first}`,
      detail: rest.slice(0, 20).join("\n") || undefined,
      fix,
    };
  });
}

/** Pandoc and Lua report at level INFO, so the cause may be there with no ERROR line at all. */
export function renderFailure(output: Output): Problem {
  const lines = linesOf(output.log.filter((record) => record.levelName !== "DEBUG"));
  const cause = lines.findIndex((line) => /^\W{0,2}(error|fatal)\b/i.test(line));
  const [logged] = linesOf(recordsAt(output, "ERROR"));
  const headline = lines[cause] ?? logged;
  const start = lines.indexOf(headline);
  return {
    rule: "render-failed",
    message: `The render failed with exit status ${output.exitCode}${
      headline ? `: ${headline}` : ""
    }`,
    detail: (headline ? lines.slice(start + 1, start + 25) : lines.slice(-15)).join("\n") ||
      undefined,
  };
}
