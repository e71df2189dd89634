// Whether a document runs code, and with which engine. Where Quarto's versions differ, it does.
import { isRMarkdown } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import { type Element, elementsOf } from "./element.ts";
import type { FullDocument } from "./includes.ts";

/** What a document's own text says of its code. Settings such as `execute: false` can still stop it. */
export interface Code {
  /** `knitr`, `jupyter`, `julia` or an extension's engine. Absent when no code runs. */
  engine?: string;
  /** The languages of its cells, diagrams included. */
  languages: string[];
}

/**
 * Quarto picks the engine by every line that looks like the start of a cell, even in a comment or in
 * an example. Up to 1.8 the options may hold braces, and from 1.9 they may run over lines.
 */
export const CELL_START =
  /^[\t >]*```+\s*\{(\w[\w.]{0,100})(?![\w.])(?:[ ,].*|[^}]{0,2000})\}[ \t]*$/gm;
/** Quarto handles these itself, and an engine passes over them. */
const WITHOUT_ENGINE = ["ojs", "mermaid", "dot"];
const ENGINES = ["knitr", "jupyter", "markdown", "julia"];

/** The cells that an engine runs. */
export function engineCells({ markdown }: FullDocument): Element[] {
  return elementsOf(markdown, "cell").filter(({ name = "" }) => !WITHOUT_ENGINE.includes(name));
}

/** Only the YAML that opens the text can choose the engine. An include may bring it. */
function namedEngine({ document, includes, markdown }: FullDocument): string | undefined {
  if (!/^\s*---/.test(markdown.text)) return undefined;
  const opener = [document, ...includes].find((each) => /^\s*---/.test(each.markdown.text));
  const data = opener?.blocks[0]?.data;
  const named = valueAt(data, "engine") ?? valueAt(data, "execute", "engine");
  return ENGINES.find((each) => each === named || valueAt(data, each)) ??
    (typeof named === "string" ? named : undefined);
}

/** From 1.9, Quarto gives Julia's cells to its `julia` engine, and no longer to Jupyter. */
function engineOfLanguages(languages: string[]): string | undefined {
  if (languages.find((each) => each === "r" || each === "julia") === "r") return "knitr";
  return languages.some((each) => !WITHOUT_ENGINE.includes(each)) ? "jupyter" : undefined;
}

export function codeOf(full: FullDocument): Code {
  const { path, notebook, scriptEngine } = full.document;
  if (notebook) {
    const hasCode = notebook.cells.some(({ type, source }) => type === "code" && source.trim()) ||
      elementsOf(full.markdown, "inline code").length > 0;
    const language = String(valueAt(notebook.metadata, "kernelspec", "language") ?? "python");
    return { engine: hasCode ? "jupyter" : undefined, languages: [language.toLowerCase()] };
  }
  const starts = [...full.markdown.text.matchAll(CELL_START)];
  const languages = [...new Set(starts.map(([, language]) => language.toLowerCase()))];
  // Quarto runs nothing in plain markdown, and refuses one that has cells.
  if (/\.(?:md|markdown)$/i.test(path)) return { languages };
  const engine = isRMarkdown(path)
    ? "knitr"
    : scriptEngine ?? namedEngine(full) ?? engineOfLanguages(languages);
  return { engine: engine === "markdown" ? undefined : engine, languages };
}
