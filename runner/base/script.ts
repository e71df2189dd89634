import { extname } from "node:path";
import { orNothing } from "./errors.ts";
import { NOTEBOOK_FENCE, type NotebookMarkdown } from "./notebook.ts";
import { readText } from "./text_file.ts";

/** The scripts that Quarto can render, by their ending, with the mark that starts a comment. */
const LANGUAGES: Record<string, { name: string; comment: string }> = {
  ".r": { name: "r", comment: "#" },
  ".py": { name: "python", comment: "#" },
  ".jl": { name: "julia", comment: "#" },
  ".q": { name: "q", comment: "/" },
};

/** A part of a script: prose, or a code cell with its options. */
interface ScriptPart {
  cell?: string;
  /** The line that opens it. */
  start: number;
  lines: { text: string; line: number }[];
}

export function scriptLanguage(path: string): typeof LANGUAGES[string] | undefined {
  return LANGUAGES[extname(path).toLowerCase()];
}

/** Whether a file is named like a script. Only its text says if it is a document too. */
export function isScript(path: string): boolean {
  return scriptLanguage(path) !== undefined;
}

/** How Quarto renders this script, if it does: spun by knitr, or as Jupyter's `# %%` cells. */
export function scriptStyle(path: string, text: string): "spin" | "percent" | undefined {
  const { name, comment } = scriptLanguage(path) ?? {};
  if (name === "r" && /^\s*#'\s*---[^]+?#'\s*---/.test(text)) return "spin";
  const textCell = new RegExp(String.raw`^[ \t]*${comment}\s*%%+\s+\[(?:markdown|raw)\]`, "m");
  return name && textCell.test(text) ? "percent" : undefined;
}

/** Whether Quarto renders the script at `path`. One that cannot be read is taken as ordinary. */
export function isScriptDocument(path: string): boolean {
  return isScript(path) && orNothing(() => scriptStyle(path, readText(path))) !== undefined;
}

function spinParts(lines: string[]): ScriptPart[] {
  const parts: ScriptPart[] = [];
  for (const [index, text] of lines.entries()) {
    const line = index + 1;
    const last = parts.at(-1);
    const prose = /^#+' ?(.*)/.exec(text)?.[1];
    const options = /^#+(?:\+| %%| ----+| @knitr)(.*?)[\s-]*$/.exec(text)?.[1];
    const opensOptions = text.startsWith("#|") && !lines[index - 1]?.startsWith("#|");
    if (prose !== undefined) {
      if (!last || last.cell) parts.push({ start: line, lines: [] });
    } else if (options !== undefined) {
      parts.push({ cell: `r ${options.trim()}`.trim(), start: line, lines: [] });
      continue;
    } else if (!last?.cell || (opensOptions && last.lines.length > 0)) {
      parts.push({ cell: "r", start: line, lines: [] });
    }
    parts.at(-1)!.lines.push({ text: prose ?? text, line });
  }
  return parts;
}

function percentParts(lines: string[], language: string, comment: string): ScriptPart[] {
  const header = new RegExp(String.raw`^\s*${comment}\s*%%+\s*(\[(?:markdown|raw)\])?`);
  const parts: ScriptPart[] = [];
  for (const [index, text] of lines.entries()) {
    const [isHeader, isText] = header.exec(text) ?? [];
    if (isHeader) parts.push({ cell: isText ? undefined : language, start: index + 1, lines: [] });
    // Quarto drops what comes before the first cell.
    else parts.at(-1)?.lines.push({ text, line: index + 1 });
  }
  const mark = new RegExp(String.raw`^${comment}\s?`);
  return parts.map((part) => {
    if (part.cell) return part;
    const own = trimmed(part.lines);
    const isQuoted = own.length > 2 &&
      [own[0], own.at(-1)!].every((e) => /^"{3,}\s*$/.test(e.text));
    const bare = own.map(({ text, line }) => ({ text: text.replace(mark, ""), line }));
    return { ...part, lines: isQuoted ? own.slice(1, -1) : bare };
  });
}

function trimmed(lines: ScriptPart["lines"]): ScriptPart["lines"] {
  const hasText = ({ text }: ScriptPart["lines"][number]): boolean => text.trim() !== "";
  return lines.slice(lines.findIndex(hasText), lines.findLastIndex(hasText) + 1);
}

/** The markdown that Quarto converts a script to, or undefined for an ordinary script. */
export function scriptMarkdown(text: string, file: string): NotebookMarkdown | undefined {
  const style = scriptStyle(file, text);
  if (!style) return undefined;
  const { name, comment } = scriptLanguage(file)!;
  const all = text.split("\n");
  const parts = style === "spin" ? spinParts(all) : percentParts(all, name, comment);
  const lines = parts.flatMap(({ cell, start, lines }) => {
    const own = trimmed(lines);
    if (own.length === 0) return [];
    const after = (text: string): typeof own[number] => ({ text, line: own.at(-1)!.line });
    const open = {
      text: `${NOTEBOOK_FENCE}{${cell}}`,
      line: lines[0].line > start ? start : own[0].line,
    };
    return [...cell ? [open, ...own, after(NOTEBOOK_FENCE)] : own, after("")];
  });
  return {
    markdown: lines.map(({ text }) => text).join("\n"),
    fileLine: (line) => lines[line - 1]?.line ?? 1,
    scriptEngine: style === "spin" ? "knitr" : name === "julia" ? "julia" : "jupyter",
  };
}
