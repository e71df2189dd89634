import { basename, dirname, join } from "node:path";
import { relativePosix } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import { readPageSource } from "../document/source.ts";
import { findProjectDir, type ProjectConfig, readProjectConfig } from "./config.ts";
import { metadataFor, outputName, writerOf } from "./formats.ts";
import { isInProject } from "./inputs.ts";
import { documentMetadata } from "./page.ts";

/** The formats that give a book a folder of its own, inside the output folder. */
const BOOK_FOLDERS: Record<string, string> = {
  asciidoc: "book-asciidoc",
  asciidoctor: "book-asciidoc",
  latex: "book-latex",
};

/** A book is one file, except in HTML and AsciiDoc. AsciiDoc names its front page like that. */
function isWholeBook(source: string, writer: string): boolean {
  return writer.startsWith("asciidoc") ? /^index\.\w+$/.test(source) : !writer.startsWith("html");
}

/** A book is named after its title unless it says otherwise. */
function bookName({ data, dir }: ProjectConfig, format: string): string {
  const name = valueAt(data, "book", "output-file") ?? valueAt(data, "book", "title");
  const stem = String(name ?? basename(dir)).replace(/[ <>()|:&;#?*'\\/]/g, "-");
  const metadata = { ...metadataFor(format, [data]), "output-file": stem };
  return outputName("index.qmd", format, metadata);
}

function projectRendering(path: string, profiles: string[]): ProjectConfig | undefined {
  const dir = findProjectDir(path);
  if (!dir) return undefined;
  const config = readProjectConfig(dir, profiles);
  return isInProject(config, relativePosix(dir, path)) ? config : undefined;
}

/** Where rendering the document at `path` (absolute) to `format` would put its output. */
export function expectedOutput(path: string, format: string, profiles: string[]): string {
  // Quarto renders a file that its project leaves out as if it stood alone.
  const config = projectRendering(path, profiles);
  const dir = config?.dir ?? dirname(path);
  const source = relativePosix(dir, path);
  const isBook = config?.type === "book";
  const writer = writerOf(format);
  const outputDir = join(config?.outputDir ?? dir, isBook && BOOK_FOLDERS[writer] || "");
  if (isBook && isWholeBook(source, writer)) return join(outputDir, bookName(config, format));
  const metadata = documentMetadata(readPageSource(path, source), format, dir, config);
  const name = outputName(source, format, metadata);
  return join(outputDir, dirname(source), name);
}
