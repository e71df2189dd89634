import { textWithout } from "../../../document/element.ts";
import { parseMarkdown } from "../../../document/markdown.ts";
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

const HTML_CODE = /<(script|style|svg|pre)\b[^]*?<\/\1>/g;

export function withoutMarkup(markdown: string): string {
  return markdown.replace(MARKUP, " ");
}

/**
 * Code, styles and formulas are too often the same in unrelated files to give a draft away, and
 * anyone may mention a heading.
 */
export function paragraphsIn(markdown: string): string[] {
  const prose = textWithout(
    parseMarkdown(markdown),
    "cell",
    "code block",
    "raw",
    "math",
    "heading",
  );
  return withoutMarkup(prose.replace(HTML_CODE, "\n\n")).split(/\n\s*\n/);
}

/** A page's paragraphs and summaries. */
export function paragraphsOf({ document, includes }: Page): string[] {
  const summaries = ["description", "abstract"].flatMap((key) => stringsIn(document.data[key]));
  return [
    ...summaries.flatMap((text) => withoutMarkup(text).split(/\n\s*\n/)),
    ...[document, ...includes].flatMap(({ body }) => paragraphsIn(body)),
  ];
}
