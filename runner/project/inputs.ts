import { join } from "node:path";
import { isDocument, kindOf, relativePosix } from "../base/paths.ts";
import { asList, isMapping, valueAt } from "../base/plain_data.ts";
import { rememberedFor } from "../base/remembered.ts";
import { isScriptDocument } from "../base/script.ts";
import { SKIPPED } from "../base/skipped_folders.ts";
import type { ProjectConfig } from "./config.ts";
import { type FileTree, readFileTree } from "./file_tree.ts";
import { isKnownWriter } from "./formats.ts";
import { inFolders, isGlob, type Matcher, pathMatcher } from "./globs.ts";
import { stringsIn } from "./layers.ts";
import { pathFrom, withoutExtension } from "./site_paths.ts";

const NO_PAGE = /(^|\/)(README\.[Rrq]?md|(CLAUDE|AGENTS)(\.local)?\.md)$|\.llms\.md$/;
const KEPT_MARKDOWN = /^(.*)[.-](\w+)\.md$/;
/** A notebook beside one of these is taken to be made from it. */
const NOTEBOOK_SOURCES = ["qmd", "py", "jl", "r"];

/** Whether Quarto looks for no pages in a file or folder of this name. */
export function isSkippedByQuarto(name: string): boolean {
  return SKIPPED.pages.test(name);
}

/** Everything in the project that Quarto would look at. */
export function readSourceTree(config: ProjectConfig, otherOutput = config.outputDir): FileTree {
  const outputs = [config.outputDir, otherOutput]
    .map((folder) => relativePosix(config.dir, folder).normalize());
  return readFileTree(
    config.dir,
    (name, path) => isSkippedByQuarto(name) || outputs.includes(path),
  );
}

/** The files that could be pages, except those left over from rendering another one. */
export function documentsIn(tree: FileTree): string[] {
  const documents = [...tree].filter(([path, real]) =>
    isDocument(path) ? !NO_PAGE.test(path) : isScriptDocument(real)
  ).map(([path]) => path);
  const stems = new Set(documents.map(withoutExtension));
  const isKeptMarkdown = (path: string): boolean => {
    const [, stem, writer] = KEPT_MARKDOWN.exec(path) ?? [];
    return stems.has(stem) && isKnownWriter(writer);
  };
  const isKeptNotebook = (path: string): boolean =>
    path.endsWith(".ipynb") &&
    NOTEBOOK_SOURCES.some((extension) => tree.has(`${withoutExtension(path)}.${extension}`));
  return documents.filter((path) => !isKeptMarkdown(path) && !isKeptNotebook(path));
}

function chaptersIn(value: unknown): string[] {
  return asList(value).flatMap((item) =>
    isMapping(item)
      ? ["part", "href", "file", "chapters", "contents"].flatMap((key) => chaptersIn(item[key]))
      : stringsIn(item)
  );
}

function bookInputs({ data, dir }: ProjectConfig): string[] {
  const named = ["chapters", "references", "appendices"]
    .flatMap((key) => chaptersIn(valueAt(data, "book", key)));
  return [...named.map((path) => pathFrom("", path)), "404.qmd"]
    .filter((path) => isDocument(path) && kindOf(join(dir, path)) === "file");
}

function renderMatcher(patterns: string[], anyDepth: (pattern: string) => boolean): Matcher {
  const matchers = patterns.flatMap((pattern) => {
    const matches = pathMatcher("", pattern, anyDepth(pattern));
    return anyDepth(pattern) ? [matches, inFolders(matches)] : [matches];
  });
  return (path) => matchers.some((matches) => matches(path));
}

/** The documents that a render of the project turns into pages. */
export function inputsOf(config: ProjectConfig, documents: string[], tree: FileTree): string[] {
  if (config.type === "book") return [...new Set(bookInputs(config))];
  const render = valueAt(config.data, "project", "render");
  if (!render) return documents;
  const patterns = stringsIn(render);
  const wanted = patterns.filter((pattern) => !pattern.startsWith("!"));
  const unwanted = patterns.filter((pattern) => pattern.startsWith("!")).map((p) => p.slice(1));
  const includes = renderMatcher(wanted, isGlob);
  const excludes = renderMatcher(unwanted, () => true);
  const named = wanted.map((pattern) => pathFrom("", pattern))
    .filter((path) => tree.has(path) && isDocument(path) && !NO_PAGE.test(path));
  return [...new Set([...documents.filter(includes), ...named])].filter((path) => !excludes(path));
}

const pagesOf = rememberedFor((config: ProjectConfig) => {
  const tree = readSourceTree(config);
  return new Set(inputsOf(config, documentsIn(tree), tree));
});

/** Whether the project renders the document `source`, which is relative to its folder. */
export function isInProject(config: ProjectConfig, source: string): boolean {
  return pagesOf(config).has(source.normalize());
}
