import { dirname } from "node:path";
import { relativePosix } from "../base/paths.ts";
import { asList, type Mapping, valueAt } from "../base/plain_data.ts";
import { readText } from "../base/text_file.ts";
import { type Code, codeOf, engineCells } from "../document/engine.ts";
import { type FullDocument, withIncludes } from "../document/includes.ts";
import { readPageSource } from "../document/source.ts";
import type { ProjectConfig } from "./config.ts";
import { executeOption } from "./formats.ts";
import { documentMetadata } from "./page.ts";

/** How Quarto would run a document's code, given the settings of its project and format. */
export interface CodeExecution extends Code {
  /** The Jupyter kernel that it names. */
  kernel?: string;
  /** False under `execute: false`, and for a notebook whose saved outputs are used. */
  runs: boolean;
  /** Jupyter takes parameters only through such a cell. */
  hasParametersCell: boolean;
  /** All of its metadata, as its format sees it. */
  metadata: Mapping;
}

function kernelOf({ document }: FullDocument, { jupyter }: Mapping): string | undefined {
  const saved = valueAt(document.notebook?.metadata, "kernelspec", "name");
  return [jupyter, valueAt(jupyter, "kernelspec", "name"), valueAt(jupyter, "kernel"), saved]
    .find((name) => typeof name === "string");
}

/** The tag can be among a cell's options, in a notebook's JSON, or on a script's `# %%` line. */
function hasParametersCell(full: FullDocument): boolean {
  const { notebook, scriptEngine, path } = full.document;
  return [
    ...engineCells(full).map(({ pairs }) => new Map(pairs).get("tags")),
    ...asList(notebook?.cells).map(({ metadata }) => valueAt(metadata, "tags")),
    scriptEngine && readText(path).match(/^# *%%.*/gm),
  ].some((tags) => /\bparameters\b/.test(String(tags)));
}

/** Whether the settings let an engine run. A notebook runs only if they, or `--execute`, ask for it. */
export function isExecutionOn(metadata: Mapping, isNotebook: boolean): boolean {
  const enabled = executeOption({ metadata }, "enabled");
  return isNotebook
    ? (executeOption({ metadata }, "ipynb") ?? enabled) === true
    : enabled !== false;
}

/** `runsNotebooks` is `--execute`. Throws a `UserError` if a source cannot be read. */
export function executionOf(
  { path, format }: { path: string; format: string },
  project: ProjectConfig | undefined,
  runsNotebooks: boolean,
): CodeExecution {
  const dir = project?.dir ?? dirname(path);
  const document = readPageSource(path, relativePosix(dir, path));
  const metadata = documentMetadata(document, format, dir, project);
  const full = withIncludes(document, dir);
  const code = codeOf(full);
  const isNotebook = document.notebook !== undefined;
  const isOn = (isNotebook && runsNotebooks) || isExecutionOn(metadata, isNotebook);
  return {
    ...code,
    kernel: isNotebook || code.engine === "jupyter" ? kernelOf(full, metadata) : undefined,
    runs: isOn && code.engine !== undefined,
    hasParametersCell: hasParametersCell(full),
    metadata,
  };
}
