import type { Cursor, OutputPage, TagAttributes, Traceback } from "./page.ts";

/** Collects the errors that a page's cells ended in. `depth` counts the open elements. */
export interface TracebackReader {
  open(attributes: TagAttributes, depth: number): void;
  text(text: string): void;
  close(depth: number): void;
}

export function tracebackReader(page: OutputPage, { line }: Cursor): TracebackReader {
  /** The depth at which each part was opened, or 0 outside it. */
  const at = { code: 0, error: 0 };
  let cell: Pick<Traceback, "id" | "code"> = { code: "" };
  return {
    open({ id, class: classes }, depth): void {
      if (!classes?.includes("cell")) return;
      const names = classes.split(" ");
      if (names.includes("cell")) cell = { id, code: "" };
      else if (names.includes("cell-code")) {
        at.code = depth;
        cell.code = "";
      } else if (names.includes("cell-output-error")) {
        page.tracebacks.push({ ...cell, text: "", line: line() });
        at.error = depth;
      }
    },
    text(text): void {
      if (at.code) cell.code += text;
      if (at.error) page.tracebacks.at(-1)!.text += text;
    },
    close(depth): void {
      if (depth === at.code) at.code = 0;
      if (depth === at.error) at.error = 0;
    },
  };
}
