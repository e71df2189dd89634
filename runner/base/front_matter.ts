import { UserError } from "./errors.ts";
import { LIMITS, megabytes } from "./limits.ts";
import { notebookMarkdown } from "./notebook.ts";
import { type DataPath, isMapping, type Mapping, valueAt } from "./plain_data.ts";
import { type Encoding, readDecoded } from "./text_file.ts";
import { parseYaml, type YamlSource } from "./yaml_source.ts";

/** A .qmd, .md or .ipynb, split into its metadata and the rest. */
export interface SourceDocument extends YamlSource {
  /** All YAML blocks, joined; a later block's key replaces an earlier one's. */
  data: Mapping;
  /** The markdown with its YAML blocks blanked, so that lines keep their numbers. */
  body: string;
  /** The line of the file on which a line of `body` stands. They differ in notebooks. */
  fileLine(bodyLine: number): number;
  encoding: Encoding;
}

/** 0-based indexes of a block's opening and closing lines. */
interface Block {
  open: number;
  close: number;
}

function closingLine(lines: string[], from: number, closes: (line: string) => boolean): number {
  for (let index = from; index < lines.length; index++) if (closes(lines[index])) return index;
  return -1;
}

function yamlBlocks(lines: string[]): Block[] {
  const blocks: Block[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index];
    const fence = /^\s*(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
    let close = index;
    if (fence) {
      close = closingLine(lines, index + 1, (next) => next.trim().startsWith(fence));
    } else if (line.trimStart().startsWith("<!--")) {
      close = closingLine(lines, index, (next) => next.includes("-->"));
    } else if (/^---\s*$/.test(line) && lines[index + 1]?.trim() && !lines[index - 1]?.trim()) {
      close = closingLine(lines, index + 1, (next) => /^(---|\.\.\.)\s*$/.test(next));
      if (close !== -1) blocks.push({ open: index, close });
    }
    index = Math.max(index, close);
  }
  return blocks;
}

/** Splits a document's text. Throws a `UserError`, with file and line, on YAML that is broken. */
export function parseSourceDocument(
  text: string,
  file: string,
  encoding: Encoding = "utf-8",
): SourceDocument {
  const { markdown, fileLine } = /\.ipynb$/i.test(file)
    ? notebookMarkdown(text, file)
    : { markdown: text, fileLine: (line: number) => line };
  const lines = markdown.split("\n");
  const sources: YamlSource[] = [];
  for (const { open, close } of yamlBlocks(lines)) {
    const yaml = lines.slice(open + 1, close).join("\n");
    if (yaml.length > LIMITS.frontMatterBytes) {
      throw new UserError(`The front matter is over ${megabytes(LIMITS.frontMatterBytes)}`, {
        file,
        line: fileLine(open + 1),
        fix: "Move the bulk of it to a file named in `metadata-files`.",
      });
    }
    const source = parseYaml(`${yaml}\n`, file, (line) => fileLine(open + 1 + line));
    if (!isMapping(source.data)) continue;
    sources.push(source);
    lines.fill("", open, close + 1);
  }
  const lineOf = (path: DataPath): number =>
    sources.findLast(({ data }) => valueAt(data, path[0]) !== undefined)?.lineOf(path) ?? 1;
  const data: Mapping = Object.assign({}, ...sources.map((source) => source.data));
  return { file, data, lineOf, body: lines.join("\n"), fileLine, encoding };
}

/** Reads a document; `name` is how messages spell it. */
export function readSourceDocument(path: string, name: string = path): SourceDocument {
  const { text, encoding } = readDecoded(path, name);
  return parseSourceDocument(text, name, encoding);
}
