import { type Blocks, type MetadataTest, readBlocks } from "./blocks.ts";
import { type Element, type Markdown, replaceRanges } from "./element.ts";
import { readInlineCode, readInlines, readShortcodes } from "./inlines.ts";

function allElements(text: string, { elements, paragraphs }: Blocks): Element[] {
  const cells = elements.filter(({ kind }) => kind === "cell");
  return [
    ...elements,
    ...readInlines(text, paragraphs),
    ...readInlineCode(replaceRanges(text, cells)),
    ...readShortcodes(text),
  ].sort((a, b) => a.start - b.start || b.end - a.end);
}

/** Parses Quarto's markdown, which has `\n` for each line end. `isMetadata` is called at once. */
export function parseMarkdown(text: string, isMetadata?: MetadataTest): Markdown {
  const hasKey: MetadataTest = ({ start, end }) =>
    /^[\w"'-]+ *:(\s|$)/m.test(text.slice(start, end));
  const blocks = isMetadata && readBlocks(text, isMetadata);
  let all: Element[] | undefined;
  return { text, elements: () => all ??= allElements(text, blocks ?? readBlocks(text, hasKey)) };
}
