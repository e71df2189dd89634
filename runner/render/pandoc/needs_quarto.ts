import { dirname, join } from "node:path";
import { lineAt } from "../../base/line_finder.ts";
import { isRMarkdown, kindOf } from "../../base/paths.ts";
import { asList, valueAt } from "../../base/plain_data.ts";
import { isScript } from "../../base/script.ts";
import { type Element, textWithout } from "../../document/element.ts";
import { CELL_START } from "../../document/engine.ts";
import type { SourceDocument } from "../../document/source.ts";
import { isExecutionOn } from "../../project/execution.ts";
import { findExtension } from "../../project/repository_extensions.ts";
import { endingOf } from "./formats.ts";
import { filtersOf, INCLUDES, settingsFor } from "./options.ts";

/** Something in a document that Pandoc alone would silently render differently. */
export interface QuartoFeature {
  what: string;
  line?: number;
}

const KINDS = "fig|tbl|lst|sec|eq|thm|lem|cor|prp|cnj|def|exm|exr|sol|rem|nte|tip|wrn|imp|cau";

/** A reference, or a label after an equation or a table's caption. */
const REFERENCE = new RegExp(String.raw`(?:(?<![\w.])@|\{[^{}\n]*#(?!sec-))(?:${KINDS})-\w`, "i");
const LABEL = new RegExp(String.raw`^(?!sec-)(?:${KINDS})-\w`);

const hasClass = ({ classes }: Element, name: RegExp): boolean =>
  classes.some((each) => name.test(each));

const ELEMENTS: [string, (element: Element) => boolean][] = [
  ["code cells", ({ kind }) => kind === "inline code"],
  ["shortcodes", ({ kind }) => kind === "shortcode" || kind === "escaped shortcode"],
  ["callouts", (each) => each.kind === "div" && hasClass(each, /^callout\b/)],
  ["cross-references", ({ kind, id = "" }) => kind !== "cell" && LABEL.test(id)],
  ["conditional content", (each) => hasClass(each, /^content-(?:visible|hidden)$/)],
  ["page layout", (each) =>
    each.kind === "div" &&
    (hasClass(each, /^(?:panel-|column-(?:margin|page|screen|body))/) ||
      each.pairs.some(([key]) => key.startsWith("layout")))],
];

const KEYS = new RegExp(
  "^(?:theme|brand|listing|about|crossref|shortcodes|metadata-files?|lightbox|engine|jupyter|" +
    "knitr|comments|template-partials|format-resources|page-layout|grid|toc-location|" +
    "code-(?:fold|tools|copy|link|line-numbers|annotations|overflow)|title-block-.*|.*cap-location)$",
);

function inBody({ markdown, fileLine }: SourceDocument): QuartoFeature | undefined {
  const prose = textWithout(markdown, "yaml", "cell", "code block", "code span", "raw", "comment");
  const offsets: [string, number][] = [
    ["code cells", markdown.text.search(CELL_START)],
    ...ELEMENTS.map((
      [what, isOne],
    ): [string, number] => [what, markdown.elements().find(isOne)?.start ?? -1]),
    ["cross-references", prose.search(REFERENCE)],
  ];
  const found = offsets.find(([, offset]) => offset !== -1);
  return found && { what: found[0], line: fileLine(lineAt(markdown.text, found[1])) };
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
    (KEYS.test(key) && !(key === "jupyter" && document.notebook)) ||
    /\{\{<.*>\}\}/.test(JSON.stringify(settings[key]) ?? "") ||
    (INCLUDES.includes(key) && asList(settings[key]).some((item) => valueAt(item, "text"))) ||
    (key === "date" && /^(?:today|now|last-modified)$/.test(String(settings[key]))) ||
    (key === "execute" && (settings[key] === true || isExecutionOn(settings, true)))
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
