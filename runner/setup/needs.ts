import { readPageSource } from "../document/source.ts";
import type { DocumentTest, Requirement } from "../model/test.ts";
import { type CodeExecution, executionOf } from "../project/execution.ts";
import { needsTex, writerOf } from "../project/formats.ts";
import { quartoFeature } from "../render/pandoc/needs_quarto.ts";
import type { Run } from "../run/run.ts";

/** One thing that a test cannot render without. */
export interface Need {
  tool: Requirement;
  /** Such as "R code". */
  because: string;
}

function needsOfCode({ engine, languages, kernel }: CodeExecution, test: DocumentTest): Need[] {
  const need = (tool: Requirement, because: string): Need[] => [{ tool, because }];
  const hasR = languages.includes("r");
  const hasPython = languages.includes("python");
  return [
    ...engine === "knitr" || hasR ? need("r", hasR ? "R code" : "knitr") : [],
    ...engine === "knitr" && hasPython ? need("r:reticulate", "Python code") : [],
    ...engine === "jupyter" ? need("python", hasPython ? "Python code" : "Jupyter") : [],
    ...engine === "jupyter" && test.params ? need("python:papermill", "params") : [],
    ...kernel ? need(`kernel:${kernel}`, "its metadata") : [],
    ...languages.includes("julia") ? need("julia", "Julia code") : [],
  ];
}

function needsOfSource(test: DocumentTest, run: Run): Need[] {
  const execution = executionOf(test, run.projectOf(test), run.settings.execute);
  const feature = test.projectDir
    ? "its project"
    : quartoFeature(test.path, test.format, readPageSource(test.path, test.file))?.what;
  return [
    ...feature ? [{ tool: "quarto", because: feature } as const] : [],
    ...execution.runs && !test.frozen ? needsOfCode(execution, test) : [],
    ...needsTex(test.format)
      ? [{ tool: "latex", because: `the format ${test.format}` } as const]
      : [],
  ];
}

function needsOfChecks({ expectations, format }: DocumentTest): Need[] {
  const isPdf = /^(?:pdf|beamer|typst)$/.test(writerOf(format));
  return expectations
    .filter(({ check }) => /^ensure(?:InBrowser|ScreenshotMatches)$/.test(check) && !isPdf)
    .map(({ check }) => ({ tool: "browser", because: check }));
}

/** What a test needs, by its `requires`, checks, code and format. Each tool comes once. */
export function needsOf(test: DocumentTest, run: Run): Need[] {
  if (test.skip !== undefined) return [];
  const needs = test.requires.filter((tool) => test.render || tool === "browser")
    .map((tool) => ({ tool, because: "requires" }));
  try {
    needs.push(...needsOfChecks(test), ...test.render ? needsOfSource(test, run) : []);
  } catch {
    // A source that cannot be read is for `list` and `run` to report.
  }
  return needs.filter(({ tool }, index) => needs.findIndex((each) => each.tool === tool) === index);
}
