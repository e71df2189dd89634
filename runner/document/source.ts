import { UserError } from "../base/errors.ts";
import { LIMITS, megabytes } from "../base/limits.ts";
import { lineFinder } from "../base/line_finder.ts";
import { type Notebook, notebookMarkdown } from "../base/notebook.ts";
import { type DataPath, isMapping, type Mapping, valueAt } from "../base/plain_data.ts";
import { scriptMarkdown } from "../base/script.ts";
import { type Encoding, readDecoded } from "../base/text_file.ts";
import { parseYaml, type YamlOptions, type YamlSource } from "../base/yaml_source.ts";
import { type Markdown, type Range, replaceRanges } from "./element.ts";
import { parseMarkdown } from "./markdown.ts";

/** A document, a notebook or a script that Quarto renders. */
export interface SourceDocument extends YamlSource {
  /** Where it was read from. `file` is how messages spell that. */
  path: string;
  /** All YAML blocks, joined; a later block's key replaces an earlier one's. */
  data: Mapping;
  /** Each YAML block by itself. */
  blocks: YamlSource[];
  /** The markdown that Quarto makes of the file. */
  markdown: Markdown;
  /** That markdown with empty lines in place of its YAML blocks. */
  body: string;
  /** The line of the file on which a line of the markdown stands. They differ in notebooks and scripts. */
  fileLine(markdownLine: number): number;
  encoding: Encoding;
  notebook?: Notebook;
  /** The engine that a script goes to. */
  scriptEngine?: string;
}

export function isNotebook(path: string): boolean {
  return /\.ipynb$/i.test(path);
}

/** A text as markdown, whatever its file's ending, and with no metadata. */
export function plainDocument(text: string, file: string, path = file): SourceDocument {
  return {
    file,
    path,
    data: {},
    blocks: [],
    lineOf: () => 1,
    markdown: parseMarkdown(text),
    body: text,
    fileLine: (line) => line,
    encoding: "utf-8",
  };
}

/** Parses a file's text. Throws a `UserError`, with file and line, on YAML that is broken. */
export function parseSourceDocument(
  saved: string,
  file: string,
  options: YamlOptions = {},
): SourceDocument {
  const converted = isNotebook(file) ? notebookMarkdown(saved, file) : scriptMarkdown(saved, file);
  const document = { ...plainDocument(converted?.markdown ?? saved, file), ...converted };
  const { body: text, fileLine } = document;
  const lineAt = lineFinder(text);
  const blocks: YamlSource[] = [];
  const ranges: Range[] = [];
  const markdown = parseMarkdown(text, (content, whole) => {
    const fence = lineAt(whole.start);
    if (content.end - content.start > LIMITS.frontMatterBytes) {
      throw new UserError(`The front matter is over ${megabytes(LIMITS.frontMatterBytes)}`, {
        file,
        line: fileLine(fence),
        fix: "Move the bulk of it to a file named in `metadata-files`.",
      });
    }
    const yaml = `${text.slice(content.start, content.end)}\n`;
    const block = parseYaml(yaml, file, (line) => fileLine(fence + line), options);
    if (!isMapping(block.data)) return false;
    blocks.push(block);
    ranges.push(whole);
    return true;
  });
  const lineOf = (path: DataPath): number =>
    blocks.findLast(({ data }) => valueAt(data, path[0]) !== undefined)?.lineOf(path) ?? 1;
  const data = Object.fromEntries(blocks.flatMap(({ data }) => Object.entries(data as Mapping)));
  const body = replaceRanges(text, ranges, (yaml) => yaml.replace(/[^\n]+/g, ""));
  return { ...document, data, blocks, lineOf, markdown, body };
}

/** The documents that this process has read, by path. */
const known = new Map<string, { stamp?: string; text: string; document: SourceDocument }>();
const MOST_KNOWN_CHARACTERS = 32 * 1024 * 1024;
let knownCharacters = 0;
/** Some file systems keep times to two seconds, so a second edit may get the time of the first. */
const CLOCK_STEP_MS = 2000;

/** Something that changes whenever the file does. A file that has only just changed has none. */
function stampOf(path: string): string | undefined {
  try {
    const { mtime, ctime, size, ino } = Deno.statSync(path);
    const isSettled = Date.now() - Math.max(Number(mtime), Number(ctime)) > CLOCK_STEP_MS;
    return isSettled ? [Number(mtime), Number(ctime), size, ino].join() : undefined;
  } catch {
    return undefined;
  }
}

/** Reads a document; `name` is how messages spell it. It is read again only if it has changed. */
export function readSourceDocument(path: string, name: string = path): SourceDocument {
  const stamp = stampOf(path);
  let { text, document, stamp: lastStamp } = known.get(path) ?? {};
  if (!document || !stamp || stamp !== lastStamp) {
    const saved = readDecoded(path, name);
    if (saved.text !== text || saved.encoding !== document?.encoding) {
      text = saved.text;
      document = { ...parseSourceDocument(text, name), path, encoding: saved.encoding };
      knownCharacters += text.length;
    }
  }
  if (document.file !== name) {
    const blocks = document.blocks.map((block) => ({ ...block, file: name }));
    document = { ...document, file: name, blocks };
  }
  if (knownCharacters > MOST_KNOWN_CHARACTERS) {
    known.clear();
    knownCharacters = 0;
  }
  known.set(path, { stamp, text: text!, document });
  return document;
}

/** Reads a document as leniently as Quarto reads a site's pages, where a YAML key may be repeated. */
export function readPageSource(path: string, name: string): SourceDocument {
  try {
    return readSourceDocument(path, name);
  } catch {
    const { text, encoding } = readDecoded(path, name);
    return { ...parseSourceDocument(text, name, { lastKeyWins: true }), path, encoding };
  }
}
