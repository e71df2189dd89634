import { stringsIn } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";

/** What is written in markdown and never read as its sentences. */
const MARKUP = new RegExp(
  [
    String.raw`\]\([^)\n]{0,500}\)`,
    String.raw`\[\^[^\]\s]{1,100}\]|(?<!\w)@[\w:.-]+`,
    String.raw`\{[^{}\n]{0,500}\}+`,
    String.raw`</?[a-z][^<>]{0,2000}>`,
    String.raw`https?://\S+`,
    String.raw`&\w{2,8};`,
    String.raw`\$[^$\n]{1,300}\$`,
  ].join("|"),
  "gi",
);

export function withoutMarkup(markdown: string): string {
  return markdown.replace(MARKUP, " ");
}

/** Code, styles and formulas are too often the same in unrelated files to give a draft away. */
function proseLines(markdown: string): string {
  let closer: string | undefined;
  return markdown.split("\n").map((line) => {
    const wasOpen = closer !== undefined;
    const opener = /^\s*(`{3,}(?=[^`]*$)|~{3,}|\$\$|<(?:script|style|svg|pre)\b)/.exec(line);
    if (!wasOpen && opener) closer = opener[1].replace("<", "</");
    const isProse = closer === undefined && !/^#+ /.test(line);
    if (closer && line.slice(wasOpen ? 0 : opener![0].length).includes(closer)) closer = undefined;
    return isProse ? line : "";
  }).join("\n");
}

/** Titles and headings are left out: anyone may mention them. */
export function paragraphsIn(markdown: string): string[] {
  return withoutMarkup(proseLines(markdown)).split(/\n\s*\n/);
}

/** A page's paragraphs and summaries. */
export function paragraphsOf({ document, includes }: Page): string[] {
  const summaries = ["description", "abstract"].flatMap((key) => stringsIn(document.data[key]));
  return [
    ...summaries.flatMap((text) => withoutMarkup(text).split(/\n\s*\n/)),
    ...[document, ...includes].flatMap(({ body }) => paragraphsIn(body)),
  ];
}
