import { posix } from "node:path";
import { isMapping, type Mapping, valueAt } from "../base/plain_data.ts";
import { stringsIn } from "./layers.ts";
import { mergeMetadata } from "./merge.ts";
import { withoutExtension } from "./site_paths.ts";

const WRITERS_BY_EXTENSION = {
  html: "html html4 html5 dashboard email revealjs s5 dzslides slidy slideous",
  pdf: "pdf beamer typst",
  tex: "latex context",
  md: "md gfm commonmark commonmark_x markua hugo docusaurus markdown markdown_phpextra " +
    "markdown_github markdown_mmd markdown_strict",
  xml: "docbook docbook4 docbook5 opendocument jats jats_archiving jats_articleauthoring " +
    "jats_publishing",
  epub: "epub epub2 epub3",
  adoc: "asciidoc asciidoctor",
  bib: "bibtex biblatex",
  csl: "csljson",
  zim: "zimwiki",
  txt: "plain textile lua",
};

/** Any other writer's files end in its own name. */
const EXTENSIONS = new Map(
  Object.entries(WRITERS_BY_EXTENSION)
    .flatMap(([extension, writers]) => writers.split(" ").map((name) => [name, extension])),
);

export function extensionOf(writer: string): string {
  return EXTENSIONS.get(writer) ?? writer;
}

export function isKnownWriter(name: string): boolean {
  return EXTENSIONS.has(name) || /^(docx|pptx|odt)$/.test(name);
}

/** The writer behind a format's name: `acm-pdf+draft` is pdf, and `gfm-raw_html` is gfm. */
export function writerOf(format: string): string {
  if (/\.lua\b/.test(format)) return "lua";
  const parts = format.split("+")[0].split("-");
  return parts.findLast(isKnownWriter) ?? parts.at(-1)!;
}

export function isWebPageFormat(format: string): boolean {
  return /^(html[45]?|dashboard)$/.test(writerOf(format));
}

export function needsTex(format: string): boolean {
  return /^(pdf|beamer)$/.test(writerOf(format));
}

export function formatsIn(data: Mapping): string[] {
  return isMapping(data.format) ? Object.keys(data.format) : stringsIn(data.format);
}

/** The options of `execute` that we read, and that Quarto also takes at the top level. */
const EXECUTE_OPTIONS = ["cache", "echo", "enabled", "freeze", "ipynb"] as const;

/** Moves them under `execute`, as Quarto does in each layer before merging. The last one wins. */
export function withExecuteGathered(layer: Mapping): Mapping {
  const options = Object.entries(layer).flatMap(([key, value]): [string, unknown][] => {
    if (key !== "execute") {
      return EXECUTE_OPTIONS.some((each) => each === key) ? [[key, value]] : [];
    }
    if (isMapping(value)) return Object.entries(value);
    return typeof value === "boolean" ? [["enabled", value]] : [];
  });
  return options.length > 0 ? { ...layer, execute: Object.fromEntries(options) } : layer;
}

/** The metadata as one format sees it. In each layer the format's own keys win. */
export function metadataFor(format: string, layers: Mapping[]): Mapping {
  return mergeMetadata(
    ...layers.flatMap((layer) => {
      const own = valueAt(layer, "format", format);
      return isMapping(own) ? [layer, own] : [layer];
    }).map(withExecuteGathered),
  );
}

/** `metadata` comes from `metadataFor` or `withExecuteGathered`. */
export function executeOption(
  { metadata }: { metadata: Mapping },
  name: typeof EXECUTE_OPTIONS[number],
): unknown {
  return valueAt(metadata, "execute", name);
}

/** The name of the file that rendering `source` to `format` writes. */
export function outputName(source: string, format: string, metadata: Mapping): string {
  const writer = writerOf(format);
  const extension = String(metadata["output-ext"] ?? extensionOf(writer));
  const [chosen] = stringsIn(metadata["output-file"]);
  if (chosen) return chosen.endsWith(`.${extension}`) ? chosen : `${chosen}.${extension}`;
  const name = posix.basename(source);
  const stem = withoutExtension(name);
  if (name !== `${stem}.${extension}`) return `${stem}.${extension}`;
  return extension === "md" ? `${stem}-${writer}.md` : `${stem}.out.${extension}`;
}
