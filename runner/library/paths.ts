import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Path } from "./types.ts";
import { askNow } from "./worker_client.ts";

export function pathText(path: Path): string {
  return path instanceof URL ? fileURLToPath(path) : path;
}

export function absolute(path: Path): string {
  return resolve(pathText(path));
}

/**
 * Where rendering `input` to the format `to` puts the output and its `NAME_files` folder. They are
 * relative if `input` is. The project's `output-dir` and the document's `output-file` count, if
 * the document exists already.
 *
 * @example
 * ```ts
 * const { outputPath } = outputForInput("docs/report.qmd", "docx"); // docs/report.docx
 * ```
 */
export function outputForInput(
  input: Path,
  to: string,
  projectOutDir?: string,
  projectRoot?: string,
): { outputPath: string; supportPath: string } {
  return askNow("worker/output_path", { input: pathText(input), to, projectOutDir, projectRoot });
}

/** A path under `docs`, as quarto-cli's suites spell it. */
export function docs(path: string): string {
  return `docs/${path}`;
}
