import { messageOf, UserError } from "./errors.ts";
import { asList, valueAt } from "./plain_data.ts";
import { lineAt } from "./text_file.ts";

export interface NotebookMarkdown {
  markdown: string;
  /** The line of the JSON on which a line of `markdown` stands. */
  fileLine(line: number): number;
}

export interface NotebookCell {
  /** code, markdown or raw. */
  type: unknown;
  source: string;
}

/** Parses a notebook, or says why it is not one. */
export function notebookJson(json: string, file: string): unknown {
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

export function notebookCells(json: string, file: string): NotebookCell[] {
  return asList(valueAt(notebookJson(json, file), "cells")).map((cell) => ({
    type: valueAt(cell, "cell_type"),
    source: asList(valueAt(cell, "source")).join(""),
  }));
}

/** A notebook's sources as one markdown text, with code cells in plain fences. */
export function notebookMarkdown(json: string, file: string): NotebookMarkdown {
  const lines = notebookCells(json, file).flatMap((cell) => {
    const source = cell.source.split(/\r?\n/);
    const isCode = cell.type === "code";
    return isCode ? ["``````````", ...source, "``````````", ""] : [...source, ""];
  });
  // JSON.parse keeps no positions, so each line is looked up after the one before it.
  const fileLine = (line: number): number => {
    let offset = 0;
    for (const text of lines.slice(0, line)) {
      const quoted = JSON.stringify(text).slice(0, -1);
      const found = text ? json.indexOf(quoted, offset) : -1;
      if (found !== -1) offset = found + quoted.length;
    }
    return lineAt(json, offset);
  };
  return { markdown: lines.join("\n"), fileLine };
}
