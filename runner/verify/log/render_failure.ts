import { headOf } from "../../base/phrases.ts";
import type { LogRecord, Output } from "../../model/output.ts";
import type { Problem } from "../check.ts";
import type { Cause } from "./causes/cause.ts";
import { jupyterCause } from "./causes/jupyter.ts";
import { knitrCause } from "./causes/knitr.ts";
import { latexCause } from "./causes/latex.ts";
import { typstCause } from "./causes/typst.ts";
import { linesIn, linesOf, plainLog, withoutOrigin } from "./messages.ts";
import { placeAt, sourceAt } from "./source_lines.ts";

const PROGRAMS = [jupyterCause, knitrCause, typstCause, latexCause];
const DETAIL_LINES = 25;

/** Pandoc and Lua report at level INFO, so the cause may be there with no ERROR line at all. */
function markedLine(log: LogRecord[]): Pick<Cause, "detail"> & { cause?: string } {
  const lines = linesOf(log.filter((record) => record.levelName !== "DEBUG"));
  const [logged] = linesOf(log.filter((record) => record.levelName.toUpperCase() === "ERROR"));
  const marked = lines.findIndex((line) =>
    line === logged || /^\W{0,2}(error|fatal)\b/i.test(line)
  );
  // Some of Pandoc's errors carry no mark.
  const start = marked === -1 ? lines.findLastIndex((line) => /^Could not /.test(line)) : marked;
  if (start === -1) return { detail: lines.slice(-15).join("\n") || undefined };
  // Pandoc says "Error running filter x:" on one line, and why on the next.
  const at = lines[start].endsWith(":") && lines[start + 1] ? start + 1 : start;
  const hasMore = lines.length > at + 1 || at > start;
  return {
    cause: withoutOrigin(lines[at]).replace(/^ERROR: /, ""),
    detail: hasMore ? lines.slice(start, start + DETAIL_LINES).join("\n") : undefined,
  };
}

/** The error from the code cell, Typst or LaTeX that ended a render, if one did. */
export function programFailure(log: LogRecord[]): Cause | undefined {
  const text = plainLog(log);
  const cause = PROGRAMS.map((read) => read(text)).find((cause) => cause?.message);
  return cause && {
    ...cause,
    message: headOf(cause.message, 400),
    detail: linesIn(cause.detail ?? "").slice(0, DETAIL_LINES).join("\n") || undefined,
  };
}

/** Why the render of `source` failed, with the source line if the log identifies it. */
export function renderFailure(
  { exitCode, log, source }: Pick<Output, "exitCode" | "log" | "source">,
): Problem {
  const rule = "render-failed";
  const failure = programFailure(log);
  if (failure) {
    const { message, detail, locate } = failure;
    return { rule, message, detail, ...placeAt(locate(sourceAt(source))) };
  }
  const { cause, detail } = markedLine(log);
  const failed = `The render failed with exit status ${exitCode}`;
  return { rule, message: cause === undefined ? failed : `${failed}: ${cause}`, detail };
}
