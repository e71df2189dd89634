import { extname, parse } from "node:path";
import { asList, isMapping, type Mapping, valueAt } from "../../base/plain_data.ts";
import type { SourceDocument } from "../../document/source.ts";
import { baseFormat } from "./formats.ts";
import type { PandocRequest } from "./pandoc_worker.ts";

/** Front matter keys that are options of Pandoc's, as opposed to metadata for its templates. */
const OPTIONS = `ascii citation-abbreviations cite-method columns css default-image-extension dpi
  email-obfuscation embed-resources eol epub-cover-image epub-title-page html-math-method
  html-q-tags identifier-prefix incremental indented-code-classes markdown-headings number-offset
  number-sections preserve-tabs reference-doc reference-links reference-location section-divs
  shift-heading-level-by slide-level split-level standalone strip-comments tab-stop
  table-of-contents template title-prefix toc toc-depth top-level-division track-changes wrap`
  .split(/\s+/);
export const INCLUDES = ["include-in-header", "include-before-body", "include-after-body"];

/** The front matter with the options of one format laid over it. */
export function settingsFor(document: SourceDocument, format: string): Mapping {
  const own = valueAt(document.data, "format", format) ??
    valueAt(document.data, "format", baseFormat(format));
  const { format: _, _quarto, ...shared } = document.data;
  if (!isMapping(own)) return shared;
  return { ...shared, ...own, filters: [...asList(shared.filters), ...asList(own.filters)] };
}

export function filtersOf(settings: Mapping): string[] {
  return asList(settings.filters).map((filter) => String(valueAt(filter, "path") ?? filter))
    .filter((filter) => filter !== "quarto");
}

function outputName(input: string, settings: Mapping, ending: string): string {
  const { base, name } = parse(input);
  const given = parse(String(settings["output-file"] ?? name)).base;
  const file = extname(given) === `.${ending}` ? given : `${given}.${ending}`;
  return file === base ? `${name}.out.${ending}` : file;
}

export function pandocOptions(
  input: string,
  format: string,
  ending: string,
  document: SourceDocument,
): PandocRequest["options"] {
  const settings = settingsFor(document, format);
  const given = Object.entries(settings);
  const isOption = ([key]: [string, unknown]): boolean => OPTIONS.includes(key);
  const includes = INCLUDES.filter((key) => key in settings)
    .map((key) => [key, asList(settings[key]).map((item) => valueAt(item, "file") ?? item)]);
  const cites = (settings.bibliography || settings.references) && settings.citeproc !== false;
  const filters = filtersOf(settings);
  const isNotebook = extname(input) === ".ipynb";
  // Pandoc reads the shared keys from the document itself, as markdown.
  const metadata = given.filter(([key, value]) =>
    key !== "filters" && (isNotebook || value !== document.data[key])
  );
  return {
    standalone: true,
    wrap: /^html/.test(format) ? "none" : "auto",
    ...Object.fromEntries([...given.filter(isOption), ...includes]),
    ...settings.css ? { css: asList(settings.css) } : {},
    from: isNotebook ? "ipynb" : String(settings.from ?? "markdown"),
    to: format,
    "input-files": [`./${parse(input).base}`],
    "output-file": `./${outputName(input, settings, ending)}`,
    metadata: { ...Object.fromEntries(metadata), pagetitle: settings.pagetitle },
    filters: cites && !filters.includes("citeproc") ? [...filters, "citeproc"] : filters,
  };
}
