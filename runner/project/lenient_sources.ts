import { UserError } from "../base/errors.ts";
import { parseSourceDocument, type SourceDocument } from "../base/front_matter.ts";
import { LIMITS } from "../base/limits.ts";
import { markdownBlocks } from "../base/markdown_blocks.ts";
import { notebookMarkdown } from "../base/notebook.ts";
import { type Encoding, readText } from "../base/text_file.ts";
import { parseYaml, type YamlSource } from "../base/yaml_source.ts";
import { mendYaml } from "./mend_yaml.ts";

/** What mending does not cure is reported as the user wrote it. */
function orMended<Result>(asWritten: () => Result, mended: () => Result): Result {
  try {
    return asWritten();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    try {
      return mended();
    } catch {
      throw error;
    }
  }
}

/** Text over the limit stays as it is, to be refused again. */
function mendedWithin(limit: number, text: string): string {
  return text.length > limit ? text : mendYaml(text);
}

/** Reads a YAML file as Quarto does, which forgives repeated keys. */
export function readLenientYaml(path: string, name: string): YamlSource {
  const text = readText(path, name);
  return orMended(
    () => parseYaml(text, name),
    () => parseYaml(mendedWithin(LIMITS.yamlBytes, text), name),
  );
}

function mendedDocument(text: string, file: string, encoding?: Encoding): SourceDocument {
  const { markdown, fileLine } = /\.ipynb$/i.test(file)
    ? notebookMarkdown(text, file)
    : { markdown: text, fileLine: (line: number) => line };
  const lines = markdown.split("\n");
  for (const { open, close } of markdownBlocks(lines).filter(({ kind }) => kind === "yaml")) {
    const mended = mendedWithin(LIMITS.frontMatterBytes, lines.slice(open + 1, close).join("\n"));
    for (const [index, line] of mended.split("\n").entries()) {
      // A blank first line would turn the block into a horizontal rule.
      lines[open + 1 + index] = index === 0 && !line.trim() ? "#" : line;
    }
  }
  const document = parseSourceDocument(lines.join("\n"), "", encoding);
  const placed = <Source extends YamlSource>(source: Source): Source => (
    { ...source, file, lineOf: (path) => fileLine(source.lineOf(path)) }
  );
  return { ...placed(document), fileLine, blocks: document.blocks.map(placed) };
}

/** Splits a document, with the same leniency for its front matter. */
export function parseLenientDocument(
  text: string,
  file: string,
  encoding?: Encoding,
): SourceDocument {
  return orMended(
    () => parseSourceDocument(text, file, encoding),
    () => mendedDocument(text, file, encoding),
  );
}
