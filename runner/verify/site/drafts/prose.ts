import { rememberedFor } from "../../../base/remembered.ts";
import {
  blanked,
  elementsOf,
  type Markdown,
  type Range,
  replaceRanges,
} from "../../../document/element.ts";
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
 * anyone may mention a heading. Indented text stays, since it may be prose.
 */
const proseOf = rememberedFor((markdown: Markdown) => {
  const others = elementsOf(markdown, "yaml", "cell", "code block", "raw", "math", "heading")
    .filter(({ kind, start, content }) => kind !== "code block" || content.start > start);
  return replaceRanges(markdown.text, others).replace(HTML_CODE, blanked);
});

/** The paragraphs of a text, or of a range of it. */
export function paragraphsIn(markdown: Markdown, range?: Range): string[] {
  return withoutMarkup(proseOf(markdown).slice(range?.start, range?.end)).split(/\n\s*\n/);
}

/** A page's paragraphs and summaries. */
export function paragraphsOf({ document, full }: Page): string[] {
  const summaries = ["description", "abstract"].flatMap((key) => stringsIn(document.data[key]));
  return [
    ...summaries.flatMap((text) => withoutMarkup(text).split(/\n\s*\n/)),
    ...paragraphsIn(full.markdown),
  ];
}
