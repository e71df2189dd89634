/** The formats that Pandoc writes by itself, and the ending that Quarto gives each. */
const ENDINGS: Record<string, string> = {
  asciidoc: "adoc",
  commonmark: "md",
  commonmark_x: "md",
  context: "tex",
  docbook: "xml",
  docx: "docx",
  epub: "epub",
  gfm: "md",
  html: "html",
  html4: "html",
  html5: "html",
  ipynb: "ipynb",
  jats: "xml",
  json: "json",
  latex: "tex",
  man: "man",
  markdown: "md",
  markdown_strict: "md",
  mediawiki: "txt",
  native: "native",
  odt: "odt",
  org: "org",
  plain: "txt",
  pptx: "pptx",
  rst: "rst",
  rtf: "rtf",
  textile: "textile",
};

export function baseFormat(format: string): string {
  return /^\w+(?=$|[+-])/.exec(format)?.[0] ?? format;
}

/** The output's ending, or nothing if the format needs Quarto. */
export function endingOf(format: string, outputExt: unknown): string | undefined {
  const base = baseFormat(format);
  if (base === "typst") return outputExt === "typ" ? "typ" : undefined;
  if (!Object.hasOwn(ENDINGS, base)) return undefined;
  return typeof outputExt === "string" ? outputExt : ENDINGS[base];
}
