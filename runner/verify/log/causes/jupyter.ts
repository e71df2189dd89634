import { bareCode } from "../../../document/attributes.ts";
import { type Element, textAt } from "../../../document/element.ts";
import { engineCells } from "../../../document/engine.ts";
import type { FullDocument, SourceLine } from "../../../document/includes.ts";
import { inlineCodeLines, lineWith } from "../source_lines.ts";
import { type Cause, quotedIn } from "./cause.ts";

const FAILED_CELL =
  /An error occurred while executing the following cell:\n-{18}\n([^]*?)\n-{18}\n/;
const STREAM = /^----- std(?:out|err) -----\n[^]*?\n-{18}$/gm;
const PROGRESS = /^ *Cell +(\d+)\/\d+.*?\.\.\.(Done)?/gm;
const TRACEBACK = /^([\w.]+) +Traceback \(most recent call last\)/gm;
const EXCEPTION =
  /^[A-Za-z_][\w.]*(?:Error|Exception|Exit|Interrupt|Warning)\b|^(?:Error|ERROR)\b/m;

/** The exception that ended a traceback. Its text may take several lines. */
function exceptionIn(traceback: string): string {
  const last = [...traceback.matchAll(TRACEBACK)].at(-1);
  const start = last ? traceback.indexOf(`\n${last[1]}:`, last.index) : traceback.search(EXCEPTION);
  const rest = start === -1 ? traceback.trim().split("\n").at(-1)! : traceback.slice(start);
  return rest.trim().split(/\n\s*\n/)[0].replace(/\s+/g, " ").replace(/:$/, "");
}

/** Finds the cell by its code. Quarto adds cells, so the number only separates identical ones. */
function failedCell(source: FullDocument, code: string, number: number): Element | undefined {
  const cells = engineCells(source);
  const distance = (cell: Element): number => Math.abs(cells.indexOf(cell) + 1 - number);
  return cells.filter(({ content }) =>
    bareCode(textAt(source.markdown, content)) === bareCode(code)
  )
    .sort((a, b) => distance(a) - distance(b))[0] ?? cells[number - 1];
}

/** The log does not name the inline expression, but it comes after the last cell that ran. */
function failedInline(source: FullDocument, done: number, message: string): SourceLine | undefined {
  const starts = engineCells(source).map((cell) => source.lines().indexOf(source.lines(cell)[0]));
  const inline = inlineCodeLines(source, starts[done - 1] ?? 0, starts[done]);
  return lineWith(inline, ...quotedIn(message)) ?? inline[0];
}

export function jupyterCause(log: string): Cause | undefined {
  const progress = [...log.matchAll(PROGRESS)].at(-1);
  const number = Number(progress?.[1] ?? 0);
  const failed = FAILED_CELL.exec(log);
  if (!failed) {
    // An inline expression's exception comes by itself, when no cell is running.
    const message = /(?:^ *Cell .*Done|^Executing '.*')\n\n\n+(\w[\w.]*: .*)/m.exec(log)?.[1];
    if (!message) return undefined;
    return { message, locate: (source) => failedInline(source, number, message) };
  }
  const code = failed[1];
  const traceback = log.slice(failed.index + failed[0].length).replace(STREAM, "");
  const frame = [...traceback.matchAll(/^ *Cell In ?\[(\d+)\], line (\d+)/gm)];
  // The outermost frame is this cell's. Deeper ones may be in functions of earlier cells.
  const statement = frame[0] && code.split("\n")[Number(frame[0][2]) - 1];
  return {
    message: exceptionIn(traceback),
    detail: code,
    locate(source) {
      const cell = failedCell(source, code, number);
      const lines = cell ? source.lines(cell) : [];
      return lines.find(({ text }) => statement?.trim() && text.trim() === statement.trim()) ??
        lines[0];
    },
  };
}
