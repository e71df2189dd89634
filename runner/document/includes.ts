import { dirname, join, resolve } from "node:path";
import { lineFinder } from "../base/line_finder.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import { isScript } from "../base/script.ts";
import { readText } from "../base/text_file.ts";
import { type Element, elementsOf, type Markdown, type Range } from "./element.ts";
import { parseMarkdown } from "./markdown.ts";
import { isNotebook, plainDocument, readPageSource, type SourceDocument } from "./source.ts";

/** A line of markdown, and where its author wrote it. */
export interface SourceLine {
  text: string;
  /** As its document's `file`. */
  file: string;
  /** Absolute. */
  path: string;
  line: number;
}

/** A document with its includes in their places, as an engine and Pandoc get it. */
export interface FullDocument {
  document: SourceDocument;
  /** The files that it includes, at any depth. Their `file` is relative to the project. */
  includes: SourceDocument[];
  /** The paths of the includes that are not there. */
  missing: string[];
  markdown: Markdown;
  /** The lines of `markdown`, or those that a range of it touches. */
  lines(range?: Range): SourceLine[];
}

/** Quarto follows an include only on a line of its own, but does so in code and comments too. */
const INCLUDE = /^\s*\{\{< (?=.* >\}\}\s*$)include\s+(?:"([^"]*)"|'([^']*)'|([^"'\s]+))/;
/** Files that include each other several times over grow without bound. */
const MOST_LINES = 1_000_000;

/** A file may be code, in which a line of dashes opens no YAML. Broken YAML is not for us to report. */
function readLeniently(path: string, name: string, isIncluded: boolean): SourceDocument {
  try {
    if (!isIncluded || !(isScript(path) || isNotebook(path))) return readPageSource(path, name);
  } catch (error) {
    if (isNotebook(path)) throw error;
  }
  return plainDocument(readText(path, name), name, path);
}

/** The numbers of the lines of `markdown` that are in code with `shortcodes=false`. */
function linesWithoutShortcodes(markdown: Markdown): (line: number) => boolean {
  if (!markdown.text.includes("shortcodes")) return () => false;
  const isOff = ({ pairs }: Element): boolean => new Map(pairs).get("shortcodes") === "false";
  const lineAt = lineFinder(markdown.text);
  const blocks = elementsOf(markdown, "code block").filter((block) => isOff(block) && !block.name);
  return (line) => blocks.some(({ start, end }) => lineAt(start) < line && line < lineAt(end));
}

/** Puts a document's includes in place. Throws a `UserError` for one that cannot be read. */
export function withIncludes(
  document: SourceDocument,
  projectDir?: string,
  mostLines = MOST_LINES,
): FullDocument {
  const folder = dirname(document.path);
  const top = projectDir ?? folder;
  const includes = new Map<string, SourceDocument>();
  const missing = new Set<string>();

  /** At any depth, a path starts at the rendered document's folder, and `/` at the project's. */
  function follow(line: string, open: string[]): SourceDocument | undefined {
    const written = INCLUDE.exec(line)?.slice(1).find(Boolean)?.replaceAll("\\", "/");
    if (!written) return undefined;
    const path = written.startsWith("/") ? join(top, written) : resolve(folder, written);
    if (open.includes(path)) return undefined;
    if (includes.has(path)) return includes.get(path);
    if (kindOf(path) !== "file") missing.add(path);
    else includes.set(path, readLeniently(path, relativePosix(top, path).normalize(), true));
    return includes.get(path);
  }

  const lines: SourceLine[] = [];
  function add({ markdown, file, path, fileLine }: SourceDocument, open: string[]): void {
    const isLiteral = linesWithoutShortcodes(markdown);
    for (const [index, text] of markdown.text.split("\n").entries()) {
      const mayInclude = text.includes("{{<") && lines.length < mostLines &&
        (open.length > 1 || !isLiteral(index + 1));
      const included = mayInclude ? follow(text, open) : undefined;
      if (included) add(included, [...open, included.path]);
      lines.push({ text: included ? "" : text, file, path, line: fileLine(index + 1) });
    }
  }

  // Most documents include nothing, and their lines are seldom asked for.
  if (document.markdown.text.includes("{{< include")) add(document, [document.path]);
  const markdown = includes.size === 0
    ? document.markdown
    : parseMarkdown(lines.map(({ text }) => text).join("\n"));
  const lineAt = lineFinder(markdown.text);
  return {
    document,
    includes: [...includes.values()],
    missing: [...missing],
    markdown,
    lines(range): SourceLine[] {
      if (lines.length === 0) add(document, [document.path]);
      return range ? lines.slice(lineAt(range.start) - 1, lineAt(range.end)) : lines;
    },
  };
}

/** Reads any file as markdown, with its includes. Throws a `UserError` only if it cannot be read. */
export function readWithIncludes(path: string, projectDir?: string): FullDocument {
  const name = relativePosix(projectDir ?? dirname(path), path).normalize();
  return withIncludes(readLeniently(path, name, false), projectDir);
}

/** A document that is only copied, and so has its own text alone. */
export function withoutIncludes(document: SourceDocument): FullDocument {
  return withIncludes(document, undefined, 0);
}
