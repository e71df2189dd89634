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

/** The part of a text that can have YAML. In most documents that is only the front matter. */
function partWithYaml(text: string): string {
  const [frontMatter = ""] = /^---\n(?=\S)[^]*?\n---(?=\n|$)/.exec(text) ?? [];
  return /^---/m.test(text.slice(frontMatter.length)) ? text : frontMatter;
}

/** Parses Quarto's markdown, which has `\n` for each line end. `isMetadata` is called at once. */
export function parseMarkdown(text: string, isMetadata?: MetadataTest): Markdown {
  const yaml = isMetadata &&
    readBlocks(partWithYaml(text), isMetadata).elements.filter(({ kind }) => kind === "yaml");
  const starts = yaml && new Set(yaml.map(({ content }) => content.start));
  const isYaml: MetadataTest = ({ start, end }) =>
    starts?.has(start) ?? /^[\w"'-]+ *:(\s|$)/m.test(text.slice(start, end));
  let all: Element[] | undefined;
  return { text, elements: () => all ??= allElements(text, readBlocks(text, isYaml)) };
}
