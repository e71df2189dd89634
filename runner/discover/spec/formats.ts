import { asList, isMapping, type Mapping, valueAt } from "../../base/plain_data.ts";

/** The formats of Quarto and Pandoc, by the extension of their output. */
const FORMATS_BY_EXTENSION: Record<string, string> = {
  html: "html html4 html5 revealjs dashboard email slidy slideous dzslides s5",
  pdf: "pdf beamer typst",
  tex: "latex context",
  docx: "docx",
  odt: "odt",
  pptx: "pptx",
  epub: "epub epub2 epub3",
  ipynb: "ipynb",
  xml: "jats jats_archiving jats_articleauthoring jats_publishing docbook docbook4 docbook5 " +
    "opendocument tei xml",
  md: "md gfm hugo commonmark commonmark_x markdown markdown_github markdown_mmd " +
    "markdown_phpextra markdown_strict markua",
  txt: "plain",
  native: "native",
  json: "json",
  adoc: "asciidoc asciidoctor",
  rst: "rst",
  rtf: "rtf",
  org: "org",
  // For these, no check is ruled out before the render.
  "": "ansi asciidoc_legacy bbcode biblatex bibtex chunkedhtml csljson djot dokuwiki fb2 haddock " +
    "icml jira man mediawiki ms muse opml texinfo textile vimdoc xwiki zimwiki all default",
};

const EXTENSIONS = new Map(
  Object.entries(FORMATS_BY_EXTENSION)
    .flatMap(([extension, formats]) => formats.split(" ").map((format) => [format, extension])),
);

export const KNOWN_FORMATS: readonly string[] = [...EXTENSIONS.keys()];

/** A format option as the front matter sets it: under the format, or for all formats. */
export function formatOption(data: Mapping, format: string, option: string): unknown {
  const formats = isMapping(data.format) ? data.format : {};
  const base = (name: string): string => name.split(/[+-]/)[0];
  const related = Object.keys(formats).filter((name) => base(name) === base(format));
  return [format, ...related].map((name) => valueAt(formats, name, option))
    .find((value) => value !== undefined) ?? data[option];
}

/** The output's extension, unless an option or an extension's own format may change it. */
export function outputExtension(data: Mapping, format: string): string | undefined {
  const usual = EXTENSIONS.get(format.split(/[+-]/)[0]) || undefined;
  const chosen = formatOption(data, format, "output-ext") ?? usual;
  return chosen === usual && !format.includes(".lua") ? usual : undefined;
}

/** No option turns one family of output into another, though it may turn a .pdf into a .tex. */
function familyOf(extension: string): string {
  if (["docx", "odt", "pptx", "epub"].includes(extension)) return extension;
  return ["pdf", "tex", "typ"].includes(extension) ? "print" : "text";
}

/** The extension of the format that `acm-pdf` or the like builds on, if none of `readable` is akin to it. */
export function incompatibleExtension(
  format: string,
  readable: readonly string[],
): string | undefined {
  const parts = format.split("+")[0].split("-");
  const usual = EXTENSIONS.get(parts[0]) || EXTENSIONS.get(parts[parts.length - 1]);
  if (!usual || format.includes(".lua")) return undefined;
  return readable.some((each) => familyOf(each) === familyOf(usual)) ? undefined : usual;
}

/** The formats that the front matter names, else html. */
export function declaredFormats({ format }: Mapping): string[] {
  const names = asList(format).flatMap((each) =>
    isMapping(each) ? Object.keys(each) : [String(each)]
  );
  return names.length > 0 ? [...new Set(names)] : ["html"];
}
