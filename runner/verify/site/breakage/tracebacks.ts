import { headOf } from "../../../base/phrases.ts";
import { bareCode } from "../../../document/attributes.ts";
import { elementsOf, textAt } from "../../../document/element.ts";
import { engineCells } from "../../../document/engine.ts";
import type { SourceLine } from "../../../document/includes.ts";
import type { Page } from "../../../project/page.ts";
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

const ASKS = /\berror":"?(true|T|yes|[012])\b|raises-exception/i;
const FIX = "Mend the cell and run it again. If the error is there to be seen, " +
  "put `#| error: true` in the cell.";

function codeCells({ full }: Page): CodeCell[] {
  // A notebook can also keep a cell's options in its metadata.
  const saved = full.document.notebook?.cells.filter(({ type }) => type === "code");
  return engineCells(full).map((cell, index) => ({
    open: full.lines(cell)[0],
    label: cell.id,
    code: bareCode(textAt(full.markdown, cell.content)),
    asksForError: ASKS.test(
      JSON.stringify([Object.fromEntries(cell.pairs), saved?.[index]?.metadata]),
    ),
  }));
}

/**
 * By its label, else by its code. Of cells with the same code, one that asks for errors is taken.
 */
function cellOf({ id, code }: Traceback, cells: CodeCell[]): CodeCell | undefined {
  const shown = bareCode(code);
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
  { output }: Inspection,
  page: Page,
  path: string,
  tracebacks: Traceback[],
): Occurrence[] {
  // The class can be written by hand, to show what an error looks like.
  const divs = elementsOf(page.full.markdown, "div");
  if (divs.some(({ classes }) => classes.includes("cell-output-error"))) return [];
  const cells = codeCells(page);
  const known = tracebacks.map((traceback) => cellOf(traceback, cells));
  // We cannot tell cells with hidden code apart, so each that asks for an error excuses one.
  let excuses = cells.filter((cell) => cell.asksForError && !known.includes(cell)).length;
  return tracebacks.flatMap((traceback, index): Occurrence[] => {
    const cell = known[index];
    if (cell ? cell.asksForError : excuses-- > 0) return [];
    const place = cell
      ? { file: cell.open.file, line: cell.open.line }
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
