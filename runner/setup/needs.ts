import { readSourceDocument } from "../base/front_matter.ts";
import { isRMarkdown, kindOf, relativePosix } from "../base/paths.ts";
import { join } from "node:path";
import { valueAt } from "../base/plain_data.ts";
import { isScript, scriptStyle } from "../base/script.ts";
import { readText } from "../base/text_file.ts";
import { readProjectConfig } from "../project/config.ts";
import { metadataFor, writerOf } from "../project/formats.ts";
import { quartoFeature } from "../render/pandoc/needs_quarto.ts";
import type { DocumentTest, Requirement } from "../model/test.ts";

/** One thing that a test cannot render without. */
export interface Need {
  tool: Requirement;
  /** Such as "R cells". */
  because: string;
}

const CELL =
  /^[ \t>]*`{3,}[ \t]*\{(r|python|julia)[ ,}]|(?<!`)`\{(r|python|julia)\}\s|(?<!`)`(r)\s/gim;
const LANGUAGES = { r: "R", python: "Python", julia: "Julia" };

/** Frozen results stand in for code only when the whole project is rendered. */
function isFrozen({ path, projectDir, renderProject }: DocumentTest): boolean {
  if (!projectDir || !renderProject) return false;
  const stem = relativePosix(projectDir, path).replace(/\.[^./]+$/, "");
  return kindOf(join(projectDir, "_freeze", stem)) === "folder";
}

/** The engine that a kind of file goes to, whatever is in it. */
function engineOf(path: string): "knitr" | "jupyter" | undefined {
  const style = isScript(path) ? scriptStyle(path, readText(path)) : undefined;
  if (isRMarkdown(path) || style === "spin") return "knitr";
  return path.endsWith(".ipynb") || (style && !/\.jl$/i.test(path)) ? "jupyter" : undefined;
}

function needsOfCode(test: DocumentTest, body: string, metadata: unknown): Need[] {
  const runs = valueAt(metadata, "execute", "enabled") ?? valueAt(metadata, "execute");
  const isOff = test.path.endsWith(".ipynb") ? runs !== true : runs === false;
  if (isOff || valueAt(metadata, "engine") === "markdown" || isFrozen(test)) return [];
  const used = new Set(
    [...body.matchAll(CELL)].map(([, ...names]) => names.join("").toLowerCase()),
  );
  const engine = engineOf(test.path) ?? valueAt(metadata, "engine");
  const engines: Need[] = [
    ...engine === "knitr" ? [{ tool: "r", because: "knitr" } as const] : [],
    ...engine === "jupyter" || (used.size > 0 && valueAt(metadata, "jupyter"))
      ? [{ tool: "python", because: "Jupyter" } as const]
      : [],
  ];
  return [
    ...(["r", "python", "julia"] as const).filter((tool) => used.has(tool))
      .map((tool) => ({ tool, because: `${LANGUAGES[tool]} code` })),
    ...engines,
  ];
}

function needsOfSource(test: DocumentTest): Need[] {
  const document = readSourceDocument(test.path);
  const project = test.projectDir ? readProjectConfig(test.projectDir, test.profiles).data : {};
  const metadata = metadataFor(test.format, [project, document.data]);
  const feature = test.projectDir
    ? "its project"
    : quartoFeature(test.path, test.format, document)?.what;
  const usesTex = /^(?:pdf|beamer)$/.test(writerOf(test.format));
  return [
    ...feature ? [{ tool: "quarto", because: feature } as const] : [],
    ...needsOfCode(test, document.body, metadata),
    ...usesTex ? [{ tool: "latex", because: `the format ${test.format}` } as const] : [],
  ];
}

/** What a test needs, by its `requires`, its code and its format. Each tool comes once. */
export function needsOf(test: DocumentTest): Need[] {
  if (!test.render || test.skip !== undefined) return [];
  const needs = test.requires.map((tool) => ({ tool, because: "requires" }));
  try {
    needs.push(...needsOfSource(test));
  } catch {
    // A source that cannot be read is for `list` and `run` to report.
  }
  return needs.filter(({ tool }, index) => needs.findIndex((each) => each.tool === tool) === index);
}
