import { UserError } from "./errors.ts";
import { LIMITS, megabytes } from "./limits.ts";
import { markdownBlocks } from "./markdown_blocks.ts";
import { type NotebookMarkdown, notebookMarkdown } from "./notebook.ts";
import { type DataPath, isMapping, type Mapping, valueAt } from "./plain_data.ts";
import { scriptMarkdown } from "./script.ts";
import { type Encoding, readDecoded } from "./text_file.ts";
import { parseYaml, type YamlOptions, type YamlSource } from "./yaml_source.ts";

/** A document, notebook or script document, split into its metadata and the rest. */
export interface SourceDocument extends YamlSource {
  /** All YAML blocks, joined; a later block's key replaces an earlier one's. */
  data: Mapping;
  /** The markdown with its YAML blocks blanked, so that lines keep their numbers. */
  body: string;
  /** The line of the file on which a line of `body` stands. They differ in notebooks and scripts. */
  fileLine(bodyLine: number): number;
  encoding: Encoding;
  /** Each YAML block by itself. */
  blocks: YamlSource[];
}

/** The markdown that Quarto makes of a file's text, and the way back to the file's lines. */
export function markdownOf(text: string, file: string): NotebookMarkdown {
  if (/\.ipynb$/i.test(file)) return notebookMarkdown(text, file);
  return scriptMarkdown(text, file) ?? { markdown: text, fileLine: (line) => line };
}

/** Splits a document's text. Throws a `UserError`, with file and line, on YAML that is broken. */
export function parseSourceDocument(
  text: string,
  file: string,
  { encoding = "utf-8", ...options }: YamlOptions & { encoding?: Encoding } = {},
): SourceDocument {
  const { markdown, fileLine } = markdownOf(text, file);
  const lines = markdown.split("\n");
  const sources: YamlSource[] = [];
  for (const { kind, open, close } of markdownBlocks(lines)) {
    if (kind !== "yaml") continue;
    const yaml = lines.slice(open + 1, close).join("\n");
    if (yaml.length > LIMITS.frontMatterBytes) {
      throw new UserError(`The front matter is over ${megabytes(LIMITS.frontMatterBytes)}`, {
        file,
        line: fileLine(open + 1),
        fix: "Move the bulk of it to a file named in `metadata-files`.",
      });
    }
    const source = parseYaml(`${yaml}\n`, file, (line) => fileLine(open + 1 + line), options);
    if (!isMapping(source.data)) continue;
    sources.push(source);
    lines.fill("", open, close + 1);
  }
  const lineOf = (path: DataPath): number =>
    sources.findLast(({ data }) => valueAt(data, path[0]) !== undefined)?.lineOf(path) ?? 1;
  const data: Mapping = Object.fromEntries(
    sources.flatMap(({ data }) => Object.entries(data as Mapping)),
  );
  return { file, data, lineOf, body: lines.join("\n"), fileLine, encoding, blocks: sources };
}

/** Reads a document; `name` is how messages spell it. */
export function readSourceDocument(
  path: string,
  name: string = path,
  options?: YamlOptions,
): SourceDocument {
  const { text, encoding } = readDecoded(path, name);
  return parseSourceDocument(text, name, { ...options, encoding });
}
