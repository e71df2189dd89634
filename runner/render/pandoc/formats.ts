import { extensionOf } from "../../project/formats.ts";

/** The formats that Pandoc writes by itself. */
const WRITERS = `asciidoc commonmark commonmark_x context docbook docx epub gfm html html4 html5
  ipynb jats json latex man markdown markdown_strict mediawiki native odt org plain pptx rst rtf
  textile`.split(/\s+/);
/** These two endings are not Quarto's. Snapshots are named after them, so they must stay. */
const OWN_ENDINGS: Record<string, string> = { mediawiki: "txt", textile: "textile" };

export function baseFormat(format: string): string {
  return /^\w+(?=$|[+-])/.exec(format)?.[0] ?? format;
}

/** The output's ending, or nothing if the format needs Quarto. */
export function endingOf(format: string, outputExt: unknown): string | undefined {
  const base = baseFormat(format);
  if (base === "typst") return outputExt === "typ" ? "typ" : undefined;
  if (!WRITERS.includes(base)) return undefined;
  return typeof outputExt === "string" ? outputExt : OWN_ENDINGS[base] ?? extensionOf(base);
}
