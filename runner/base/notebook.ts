import { messageOf, UserError } from "./errors.ts";
import { lineFinder } from "./line_finder.ts";
import { asList, valueAt } from "./plain_data.ts";

/** Longer than any fence inside a cell. */
export const NOTEBOOK_FENCE = "`".repeat(10);

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;

export interface NotebookMarkdown {
  markdown: string;
  /** The line of the file on which a line of `markdown` stands. */
  fileLine(line: number): number;
  notebook?: Notebook;
  scriptEngine?: string;
}

export interface NotebookCell {
  /** code, markdown or raw. */
  type: unknown;
  source: string;
  metadata: unknown;
}

/** What a notebook holds, less its outputs. */
export interface Notebook {
  metadata: unknown;
  cells: NotebookCell[];
}

/** Parses a notebook, or says why it is not one. */
function notebookJson(json: string, file: string): unknown {
  try {
    const notebook: unknown = JSON.parse(json);
    if (!Array.isArray(valueAt(notebook, "cells"))) throw new Error('it has no "cells" list');
    return notebook;
  } catch (error) {
    throw new UserError(`Cannot read "${file}" as a notebook: ${messageOf(error)}`, {
      file,
      line: Number(/line (\d+)/.exec(messageOf(error))?.[1] ?? 1),
      fix: "Open it in Jupyter and save it again.",
    });
  }
}

export function parseNotebook(json: string, file: string): Notebook {
  const notebook = notebookJson(json, file);
  const cells = asList(valueAt(notebook, "cells")).map((cell) => ({
    type: valueAt(cell, "cell_type"),
    source: asList(valueAt(cell, "source")).join(""),
    metadata: valueAt(cell, "metadata"),
  }));
  return { metadata: valueAt(notebook, "metadata"), cells };
}

/** The line of the JSON on which each line of each cell stands. JSON.parse keeps no positions. */
function jsonLines(json: string, cells: NotebookCell[]): ((cellLine: number) => number)[] {
  const key = new RegExp(String.raw`"source"\s*:\s*(${STRING}|\[(?:[\s,]*${STRING})*\s*\])`, "g");
  const lineAt = lineFinder(json);
  return cells.map(({ source }) => {
    let match = source === "" ? null : key.exec(json);
    // Metadata and outputs may have a "source" of their own.
    while (match && asList(JSON.parse(match[1])).join("") !== source) match = key.exec(json);
    const value = match?.[1] ?? '"';
    const opening = value.indexOf('"');
    const first = lineAt(key.lastIndex - value.length + opening);
    const isOneToALine = value.slice(0, opening).includes("\n");
    return (cellLine) => isOneToALine ? first + cellLine : first;
  });
}

/** A notebook's sources as one markdown text, with code cells in plain fences. */
export function notebookMarkdown(json: string, file: string): NotebookMarkdown {
  const notebook = parseNotebook(json, file);
  const { cells } = notebook;
  const lines = cells.flatMap(({ type, source }, cell) => {
    const own = source.split(/\r\n?|\n/).map((text, index) => ({ text, cell, index }));
    const added = (text: string, index: number): typeof own[number] => ({ text, cell, index });
    const last = own.length - 1;
    const fenced = type === "code"
      ? [added(NOTEBOOK_FENCE, 0), ...own, added(NOTEBOOK_FENCE, last)]
      : own;
    return [...fenced, added("", last)];
  });
  let places: ReturnType<typeof jsonLines> | undefined;
  const fileLine = (line: number): number => {
    const origin = lines[line - 1];
    return origin ? (places ??= jsonLines(json, cells))[origin.cell](origin.index) : 1;
  };
  return { markdown: lines.map(({ text }) => text).join("\n"), fileLine, notebook };
}
