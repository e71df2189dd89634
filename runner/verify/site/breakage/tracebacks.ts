import { notebookJson } from "../../../base/notebook.ts";
import { relativePosix } from "../../../base/paths.ts";
import { headOf } from "../../../base/phrases.ts";
import { asList, valueAt } from "../../../base/plain_data.ts";
import { readText } from "../../../base/text_file.ts";
import type { Page } from "../../../project/page.ts";
import { cellsOf, NOT_RUN, type SourceLine, sourceLines } from "../../log/source_lines.ts";
import type { Inspection } from "../inspection.ts";
import type { Traceback } from "../output/page.ts";
import type { Violation } from "../rule.ts";
import { mergeOccurrences, type Occurrence, visitedPages } from "./occurrences.ts";

interface CodeCell {
  open: SourceLine;
  label?: string;
  code: string;
  asksForError: boolean;
}

const OPTION = /^\s*(#|\/\/|--|%%?)\s?\|/;
const ASKS = /\berror"?\s*[:=]\s*(true|T|yes|[012])\b|raises-exception/i;
const FIX = "Mend the cell and run it again. If the error is there to be seen, " +
  "put `#| error: true` in the cell.";

/** Code as both a source and a page have it: no options, fences, annotations or spaces. */
function bare(code: string): string {
  return code.split("\n").filter((line) => !OPTION.test(line) && !line.startsWith("```"))
    .map((line) => line.replace(/\S+\s*<\d+>\s*$/, "")).join("").replace(/\s/g, "");
}

/** A notebook can also keep a cell's options in its metadata. */
function notebookOptions({ path, source }: Page): string[] {
  if (!/\.ipynb$/i.test(source)) return [];
  return asList(valueAt(notebookJson(readText(path), source), "cells"))
    .filter((cell) => valueAt(cell, "cell_type") === "code")
    .map((cell) => JSON.stringify(valueAt(cell, "metadata") ?? {}));
}

function codeCells(page: Page, lines: SourceLine[]): CodeCell[] {
  const metadata = notebookOptions(page);
  return cellsOf(lines).filter(({ header }) => !NOT_RUN.test(header))
    .map(({ header, open, body }, index) => {
      const texts = body.map(({ text }) => text);
      const options = [header, ...texts.filter((text) => OPTION.test(text)), metadata[index]].join(
        "\n",
      );
      const label = /\blabel:\s*["']?([^\s"']+)/.exec(options)?.[1];
      return { open, label, code: bare(texts.join("\n")), asksForError: ASKS.test(options) };
    });
}

/** By its label, else by its code. Of cells with the same code, one that asks for errors is taken. */
function cellOf({ id, code }: Traceback, cells: CodeCell[]): CodeCell | undefined {
  const shown = bare(code);
  const same = cells.filter((cell) => cell.code === shown);
  const having = same.length > 0 ? same : cells.filter((cell) => cell.code.includes(shown));
  return cells.find(({ label }) => label && (id === label || id === `cell-${label}`)) ??
    (shown ? having.find(({ asksForError }) => asksForError) ?? having[0] : undefined);
}

/** Python ends with its exception; R and Julia begin with theirs. */
function gistOf({ text }: Traceback): string {
  const lines = text.split("\n").map((line) => line.trim()).filter(Boolean);
  const exception = lines.findLast((line) => /^[\w.]+(Error|Exception|Interrupt): /.test(line));
  return headOf(exception ?? lines.slice(0, 2).join(" "), 200);
}

function occurrencesIn(
  { site, output }: Inspection,
  page: Page,
  path: string,
  tracebacks: Traceback[],
): Occurrence[] {
  const lines = sourceLines(page.path);
  // The class can be written by hand, to show what an error looks like.
  if (lines.some(({ text }) => /^:::.*cell-output-error/.test(text))) return [];
  const cells = codeCells(page, lines);
  const known = tracebacks.map((traceback) => cellOf(traceback, cells));
  // A cell that hides its code cannot be told from another, so each that asks excuses one.
  let excuses = cells.filter((cell) => cell.asksForError && !known.includes(cell)).length;
  return tracebacks.flatMap((traceback, index): Occurrence[] => {
    const cell = known[index];
    if (cell ? cell.asksForError : excuses-- > 0) return [];
    const place = cell
      ? { file: relativePosix(site.config.dir, cell.open.file).normalize(), line: cell.open.line }
      : { file: output.nameOf(path), line: traceback.line };
    const subject = gistOf(traceback);
    const message = `The page shows an error from a cell: ${subject}`;
    return [{ rule: "traceback-shown", subject, message, fix: FIX, page: page.source, place }];
  });
}

/** Errors in a page that their cells did not ask to show. */
export function tracebackFaults(inspection: Inspection): Violation[] {
  return mergeOccurrences(
    inspection,
    visitedPages(inspection).flatMap(([{ path, tracebacks }, page]) =>
      page && tracebacks.length > 0 ? occurrencesIn(inspection, page, path, tracebacks) : []
    ),
  );
}
