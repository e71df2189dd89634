import { messageOf, UserError } from "./errors.ts";
import { asList, valueAt } from "./plain_data.ts";
import { lineAt } from "./text_file.ts";

export interface NotebookMarkdown {
  markdown: string;
  /** The line of the JSON on which a line of `markdown` stands. */
  fileLine(line: number): number;
}

function cellsOf(json: string, file: string): unknown[] {
  try {
    const cells = valueAt(JSON.parse(json), "cells");
    if (!Array.isArray(cells)) throw new Error('it has no "cells" list');
    return cells;
  } catch (error) {
    throw new UserError(`Cannot read "${file}" as a notebook: ${messageOf(error)}`, {
      file,
      line: Number(/line (\d+)/.exec(messageOf(error))?.[1] ?? 1),
      fix: "Open it in Jupyter and save it again.",
    });
  }
}

/** A notebook's sources as one markdown text, with code cells in plain fences. */
export function notebookMarkdown(json: string, file: string): NotebookMarkdown {
  const lines = cellsOf(json, file).flatMap((cell) => {
    const source = asList(valueAt(cell, "source")).join("").split(/\r?\n/);
    const isCode = valueAt(cell, "cell_type") === "code";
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
