import { dirname, join } from "node:path";
import type { SourceDocument } from "../../base/front_matter.ts";
import { isRMarkdown, kindOf } from "../../base/paths.ts";
import { asList, valueAt } from "../../base/plain_data.ts";
import { isScript } from "../../base/script.ts";
import { lineAt } from "../../base/text_file.ts";
import { findExtension } from "../../project/repository_extensions.ts";
import { enablesExecution, hasCodeCells } from "../inputs/volatility.ts";
import { endingOf } from "./formats.ts";
import { filtersOf, INCLUDES, settingsFor } from "./options.ts";

/** Something in a document that Pandoc alone would render differently, without a word. */
export interface QuartoFeature {
  what: string;
  line?: number;
}

const KINDS = "fig|tbl|lst|sec|eq|thm|lem|cor|prp|cnj|def|exm|exr|sol|rem|nte|tip|wrn|imp|cau";

const IN_BODY: [RegExp, string][] = [
  [/\{\{<[^\n]*>\}\}/, "shortcodes"],
  [/^[ \t]*:{3,}.*\bcallout\b/m, "callouts"],
  [new RegExp(String.raw`(?<![\w.])@(?:${KINDS})-\w`, "i"), "cross-references"],
  [new RegExp(String.raw`\{[^}\n]*#(?!sec-)(?:${KINDS})-\w`), "cross-references"],
  [/\{[^}\n]*\.content-(?:visible|hidden)\b|^:{3,} *content-/m, "conditional content"],
  [/^[ \t]*:{3,}.*(?:panel-|\blayout[\w-]*=|\bcolumn-(?:margin|page|screen|body))/m, "page layout"],
];

const KEYS = new RegExp(
  "^(?:theme|brand|listing|about|crossref|shortcodes|metadata-files?|lightbox|engine|jupyter|" +
    "knitr|comments|template-partials|format-resources|page-layout|grid|toc-location|" +
    "code-(?:fold|tools|copy|link|line-numbers|annotations|overflow)|title-block-.*|.*cap-location)$",
);

/** Code that is only shown may mention anything. */
function withoutCode(body: string): string {
  const blank = (code: string): string => code.replace(/[^\n]/g, "");
  return body.replace(/^[ \t]*(`{3,}|~{3,})[^]*?^[ \t]*\1/gm, blank).replace(/`[^`\n]+`/g, blank);
}

function inBody({ body, fileLine }: SourceDocument): QuartoFeature | undefined {
  const at = (text: string, offset: number): number => fileLine(lineAt(text, offset));
  const cell = body.search(/^[ \t>]*`{3,}[ \t]*\{[a-zA-Z][\w-]*(?:[ ,][^}\n]*)?\}/m);
  if (cell !== -1 || hasCodeCells(body)) {
    return { what: "code cells", line: cell === -1 ? undefined : at(body, cell) };
  }
  const prose = withoutCode(body);
  for (const [pattern, what] of IN_BODY) {
    // Quarto expands shortcodes in code too.
    const text = what === "shortcodes" ? body : prose;
    if (pattern.test(text)) return { what, line: at(text, text.search(pattern)) };
  }
  return undefined;
}

export function runsOnPandoc(filter: string): boolean {
  return filter === "citeproc" || filter.endsWith(".lua");
}

function inSettings(
  input: string,
  format: string,
  document: SourceDocument,
): QuartoFeature | undefined {
  const settings = settingsFor(document, format);
  const lineOf = (key: string): number =>
    document.lineOf(key in document.data ? [key] : ["format", format, key]);
  if (!endingOf(format, settings["output-ext"])) {
    return { what: `the format "${format}"`, line: document.lineOf(["_quarto", "tests", format]) };
  }
  const key = Object.keys(settings).find((key) =>
    (KEYS.test(key) && !(key === "jupyter" && input.endsWith(".ipynb"))) ||
    /\{\{<.*>\}\}/.test(JSON.stringify(settings[key]) ?? "") ||
    (INCLUDES.includes(key) && asList(settings[key]).some((item) => valueAt(item, "text"))) ||
    (key === "date" && /^(?:today|now|last-modified)$/.test(String(settings[key]))) ||
    (key === "execute" &&
      enablesExecution(`execute: ${JSON.stringify(settings[key])}`.replaceAll('"', "")))
  );
  if (key) return { what: `the option "${key}"`, line: lineOf(key) };
  const filter = filtersOf(settings).find((name) =>
    !runsOnPandoc(name) && !findExtension(dirname(input), name)
  );
  if (filter) return { what: `the filter "${filter}"`, line: lineOf("filters") };
  return kindOf(join(dirname(input), "_brand.yml")) ? { what: "_brand.yml" } : undefined;
}

export function quartoFeature(
  input: string,
  format: string,
  document: SourceDocument,
): QuartoFeature | undefined {
  if (isScript(input)) return { what: "a script" };
  if (isRMarkdown(input)) return { what: "R Markdown" };
  return inSettings(input, format, document) ?? inBody(document);
}
