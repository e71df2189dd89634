import { elementsOf } from "../../../document/element.ts";
import type { FullDocument, SourceLine } from "../../../document/includes.ts";
import { inlineCodeLines, lineWith } from "../source_lines.ts";
import { type Cause, quotedIn } from "./cause.ts";

/** `from a.qmd:5-8 [label]`, and before knitr 1.50 `from lines 5-8 [label] (a.qmd)`. */
const QUITTING = /^Quitting from (?:lines +|.*?:)(\d+)-(\d+)(?: +\[(.*)\])?/gm;
const PROGRESS = /^\d+\/\d+(?: |$)/;
const AFTER_MESSAGE =
  /^(?:Backtrace:|Calls:|In addition:|Quitting from|Execution halted|---|\d+: |$)/;

/** Labels come first: knitr counts lines in a text that Quarto or `spin` has rewritten. */
function locate(source: FullDocument, quitting: string[], message: string): SourceLine | undefined {
  const [, from, to, label] = quitting;
  const cells = elementsOf(source.markdown, "cell");
  const number = Number(/^unnamed-chunk-(\d+)$/.exec(label ?? "")?.[1]);
  const cell = number
    ? cells.filter(({ id }) => !id)[number - 1]
    : cells.find(({ id }) => label && id === label);
  if (cell) return source.lines(cell)[0];
  const first = Math.max(0, +from - 3);
  const nearby = source.lines().slice(first, +to + 2);
  const inline = label ? [] : inlineCodeLines(source, first, +to + 2);
  return lineWith(inline, ...quotedIn(message)) ?? inline[0] ??
    cells.map((cell) => source.lines(cell)[0]).find((line) => nearby.includes(line));
}

export function knitrCause(log: string): Cause | undefined {
  const quitting = [...log.matchAll(QUITTING)].at(-1);
  if (!quitting) return undefined;
  const logLines = log.split("\n").map((line) => line.trimEnd());
  const since = logLines.slice(logLines.findLastIndex((line) => PROGRESS.test(line)) + 1)
    .filter((line) => !/^(?:Quitting from|Execution halted)/.test(line));
  // R may print in the user's language, so there may be no line that starts with "Error".
  const marked = since.findLastIndex((line) => /^Error\b/.test(line));
  const error = since.slice(marked === -1 ? since.findIndex(Boolean) : marked);
  const length = [...error, ""].findIndex((line, index) => index > 0 && AFTER_MESSAGE.test(line));
  const message = error.slice(0, length).map((line) => line.trim().replace(/^! /, "")).join(" ");
  if (!message) return undefined;
  return {
    message,
    detail: error.slice(length).join("\n"),
    locate: (source) => locate(source, quitting, message),
  };
}
