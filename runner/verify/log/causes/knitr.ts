import { type Cell, cellsOf, lineWith, type SourceLine } from "../source_lines.ts";
import { type Cause, quotedIn } from "./cause.ts";

/** `from a.qmd:5-8 [label]`, and before knitr 1.50 `from lines 5-8 [label] (a.qmd)`. */
const QUITTING = /^Quitting from (?:lines +|.*?:)(\d+)-(\d+)(?: +\[(.*)\])?/gm;
const PROGRESS = /^\d+\/\d+(?: |$)/;
const AFTER_MESSAGE =
  /^(?:Backtrace:|Calls:|In addition:|Quitting from|Execution halted|---|\d+: |$)/;
const INLINE = /`(?:r|\{r\})\s/;

function labelOf({ header, body }: Cell): string | undefined {
  const option = body.map(({ text }) => /^\W+\| *(?:label|id): *["']?([^"'\s]+)/.exec(text)?.[1]);
  return option.find(Boolean) ?? /\blabel *= *["']([^"']+)/.exec(header)?.[1] ??
    /^\w+[ ,]+["']?([^,="']+?)["']? *(?:,|$)/.exec(header)?.[1];
}

/** Labels come first: knitr counts lines in a text that Quarto or `spin` has rewritten. */
function locate(lines: SourceLine[], quitting: string[], message: string): SourceLine | undefined {
  const [, from, to, label] = quitting;
  const cells = cellsOf(lines);
  const number = Number(/^unnamed-chunk-(\d+)$/.exec(label ?? "")?.[1]);
  const cell = number
    ? cells.filter((cell) => !labelOf(cell))[number - 1]
    : cells.find((cell) => label && labelOf(cell) === label);
  if (cell) return cell.open;
  const nearby = lines.slice(Math.max(0, +from - 3), +to + 2);
  const inline = label ? [] : nearby.filter(({ text }) => INLINE.test(text));
  return lineWith(inline, ...quotedIn(message)) ?? inline[0] ??
    cells.find(({ open }) => nearby.includes(open))?.open;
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
    locate: (lines) => locate(lines, quitting, message),
  };
}
