import { dirname } from "node:path";
import { notebookCells, notebookJson } from "../base/notebook.ts";
import { isRMarkdown, relativePosix } from "../base/paths.ts";
import { type Mapping, valueAt } from "../base/plain_data.ts";
import { isScript, scriptLanguage, scriptStyle } from "../base/script.ts";
import { readText } from "../base/text_file.ts";
import type { ProjectConfig } from "./config.ts";
import { formatDefaultsReader } from "./extensions.ts";
import { executeOption, metadataFor } from "./formats.ts";
import { includeReader } from "./includes.ts";
import { pageLayerReader } from "./page_layers.ts";
import { readPageSource } from "./script_source.ts";

const ENGINES = ["knitr", "jupyter", "julia"] as const;

/** How Quarto would run a document's code. */
export interface CodeExecution {
  /** Absent when there is no code. */
  engine?: typeof ENGINES[number];
  /** The languages of its cells, diagrams included. */
  languages: string[];
  /** The Jupyter kernel that it names. */
  kernel?: string;
  /** False under `execute: false`, and for a notebook whose saved outputs are used. */
  runs: boolean;
  /** Jupyter takes parameters only through such a cell. */
  hasParametersCell: boolean;
  /** All of its metadata, as its format sees it. */
  metadata: Mapping;
}

type Code = Pick<CodeExecution, "engine" | "languages" | "kernel" | "hasParametersCell">;

const CELL = /^[ \t>]*`{3,}[ \t]*\{([a-zA-Z]\w*)(?:[ ,][^\n]*)?\}\s*$/gm;
const PARAMETERS_TAG = /^\W*\|\s*(?:tags:.*|- *["']?)\bparameters\b|^# *%%.*\bparameters\b/m;
/** Quarto handles these itself. */
const WITHOUT_ENGINE = ["ojs", "mermaid", "dot"];

export function isNotebook(path: string): boolean {
  return /\.ipynb$/i.test(path);
}

function kernelIn({ jupyter }: Mapping): string | undefined {
  return [jupyter, valueAt(jupyter, "kernelspec", "name"), valueAt(jupyter, "kernel")]
    .find((name) => typeof name === "string");
}

function codeOfNotebook(path: string, metadata: Mapping): Code {
  const text = readText(path);
  const notebook = notebookJson(text, path);
  const kernelspec = valueAt(notebook, "metadata", "kernelspec");
  const cells = notebookCells(text, path).filter((cell) =>
    cell.type === "code" && cell.source.trim()
  );
  return {
    engine: cells.length > 0 ? "jupyter" : undefined,
    languages: [String(valueAt(kernelspec, "language") ?? "python").toLowerCase()],
    kernel: kernelIn(metadata) ?? kernelIn({ jupyter: { kernelspec } }),
    hasParametersCell: /"tags":\s*\[[^\]]*"parameters"/.test(text) ||
      cells.some(({ source }) => PARAMETERS_TAG.test(source)),
  };
}

/** The engine that a kind of file goes to, whatever is in it. */
function engineOfFile(path: string): CodeExecution["engine"] {
  const style = isScript(path) ? scriptStyle(path, readText(path)) : undefined;
  if (isRMarkdown(path) || style === "spin") return "knitr";
  return style && (scriptLanguage(path)!.name === "julia" ? "julia" : "jupyter");
}

function codeOfText(path: string, text: string, own: Mapping, metadata: Mapping): Code {
  const inCells = [...text.matchAll(CELL)].map(([, language]) => language.toLowerCase());
  const languages = [...new Set(inCells)];
  const named = own.engine ?? valueAt(own, "execute", "engine");
  const byLanguage = languages.includes("r")
    ? "knitr"
    : languages.some((each) => !WITHOUT_ENGINE.includes(each)) && "jupyter";
  const engine = engineOfFile(path) ?? ENGINES.find((each) => each === named || own[each]) ??
    (named === undefined && byLanguage || undefined);
  return {
    ...{
      engine,
      languages,
      hasParametersCell: PARAMETERS_TAG.test(isScript(path) ? readText(path) : text),
    },
    kernel: engine === "jupyter" ? kernelIn(metadata) : undefined,
  };
}

/** `runsNotebooks` is `--execute`. Throws a `UserError` if a source cannot be read. */
export function executionOf(
  { path, format }: { path: string; format: string },
  project: ProjectConfig | undefined,
  runsNotebooks: boolean,
): CodeExecution {
  const dir = project?.dir ?? dirname(path);
  const document = readPageSource(path, relativePosix(dir, path));
  const { all } = pageLayerReader(dir)(document);
  const layers = project ? [project, ...all] : all.slice(all.indexOf(document));
  const data = [...formatDefaultsReader(dir)(format), ...layers.map(({ data }) => data)];
  const metadata = metadataFor(format, data);
  const enabled = executeOption({ metadata }, "enabled");
  if (isNotebook(path)) {
    const code = codeOfNotebook(path, metadata);
    const isOn = runsNotebooks || (executeOption({ metadata }, "ipynb") ?? enabled) === true;
    return { ...code, runs: isOn && code.engine !== undefined, metadata };
  }
  const text = [document, ...includeReader(dir)(document)].map(({ body }) => body).join("\n");
  const code = codeOfText(path, text, document.data, metadata);
  return { ...code, runs: enabled !== false && code.engine !== undefined, metadata };
}
