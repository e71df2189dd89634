import { type Blocks, type MetadataTest, readBlocks } from "./blocks.ts";
import type { Element, Markdown } from "./element.ts";
import { readInlines, readShortcodes } from "./inlines.ts";

/** Parses Quarto's markdown, which has `\n` for each line end. */
export function parseMarkdown(text: string, isMetadata?: MetadataTest): Markdown {
  const hasKey: MetadataTest = ({ start, end }) =>
    /^[\w"'-]+ *:(\s|$)/m.test(text.slice(start, end));
  // A caller that reads the metadata needs the blocks at once.
  let blocks: Blocks | undefined = isMetadata && readBlocks(text, isMetadata);
  let all: Element[] | undefined;
  return {
    text,
    elements(): Element[] {
      blocks ??= readBlocks(text, hasKey);
      all ??= [...blocks.elements, ...readInlines(text, blocks.paragraphs), ...readShortcodes(text)]
        .sort((a, b) => a.start - b.start || b.end - a.end);
      return all;
    },
  };
}
