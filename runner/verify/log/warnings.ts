import { headOf } from "../../base/phrases.ts";
import type { Output } from "../../model/output.ts";
import type { Problem } from "../check.ts";
import { typstDiagnostics } from "./causes/typst.ts";
import { linesIn, plainLog, wholeInfo, withoutOrigin } from "./messages.ts";
import { placeAt, sourceAt } from "./source_lines.ts";

/** Lines that Pandoc and Lua print as warnings, which Quarto logs at level INFO. First wins. */
const KINDS: { rule: string; pattern: RegExp; fix?: string }[] = [
  {
    rule: "unresolved-crossref",
    pattern: /Unable to resolve crossref/,
    fix: "Check the label's spelling, and that something in the document has it.",
  },
  {
    rule: "unknown-shortcode",
    pattern: /Shortcode '.*' not found/,
    fix: "Check its spelling, and that its extension is installed.",
  },
  { rule: "lua-error", pattern: /^\(E\) / },
  {
    rule: "lua-error",
    pattern: /^ERROR \(.*:-?\d+\) /,
    fix: "Quarto's error() prints and goes on. To stop the render, use assert(false, message).",
  },
  { rule: "lua-warning", pattern: /^\(W\) |^WARNING \(.*:\d+\) / },
  { rule: "pandoc-warning", pattern: /^\[WARNING\] / },
];

const MOST_WARNINGS = 50;

/** A line with the indented lines that continue it. Lua's may begin below its heading. */
const ENTRY = /^(?:WARNING \(.*:\d+\) \n)?.+(?:\n[ \t]+\S.*)*/gm;

type Logged = Pick<Output, "log" | "source" | "exitCode">;

/** A warning in the words of the program that logged it. */
function logged(rule: string, text: string): Problem {
  return { rule, id: "logged", subject: text, severity: "warning", message: text };
}

function pandocWarnings(output: Logged, expected: string[]): Problem[] {
  const warnings = new Map<string, Problem>();
  for (const text of wholeInfo(output)) {
    const matches = expected.flatMap((source) => [...text.matchAll(new RegExp(source, "g"))]);
    for (const { 0: entry, index } of text.matchAll(ENTRY)) {
      const kind = KINDS.find(({ pattern }) => pattern.test(entry));
      // The error that ended a render is reported as that, or is the one that was expected.
      if (!kind || output.exitCode !== 0 && entry.startsWith("ERROR")) continue;
      const isExpected = expected.some((source) => new RegExp(source).test(entry)) ||
        matches.some((match) =>
          match.index < index + entry.length && match.index + match[0].length > index
        );
      if (isExpected) continue;
      const message = headOf(withoutOrigin(entry).replace(/\s+/g, " ").trim(), 400);
      warnings.set(message, { ...logged(kind.rule, message), fix: kind.fix });
      if (warnings.size === MOST_WARNINGS) return [...warnings.values()];
    }
  }
  return [...warnings.values()];
}

/** Typst repeats a warning for each place that its template reaches. It is given once. */
function typstWarnings({ log, source }: Logged, expected: string[]): Problem[] {
  const warnings = typstDiagnostics(plainLog(log), "warning").filter(({ message, detail }) => {
    const printed = `${message.replace("Typst", "warning")}\n${detail}`;
    return !expected.some((regex) => new RegExp(regex).test(printed));
  });
  return [...Map.groupBy(warnings, ({ message }) => message).values()].slice(0, MOST_WARNINGS)
    .map(([{ message, detail, locate }]) => ({
      ...logged("typst-warning", headOf(message, 400)),
      detail: linesIn(detail ?? "").join("\n") || undefined,
      ...placeAt(locate(sourceAt(source))),
    }));
}

/** The warnings among a render's INFO records, except those that an `expected` regex matches. */
export function logWarnings(output: Logged, expected: string[]): Problem[] {
  return [...pandocWarnings(output, expected), ...typstWarnings(output, expected)];
}
