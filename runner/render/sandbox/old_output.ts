import { basename, dirname, join, parse, relative, sep } from "node:path";
import { isDocument, kindOf } from "../../base/paths.ts";
import { outputName } from "../../project/formats.ts";
import { codeTextOf } from "./evidence.ts";
import { namedFiles, outputFolderOf, type Subject } from "./subject.ts";

type Document = Subject["documents"][number];

/** A knitr cache is known by its files' names, since `cache.path` can put it anywhere. */
const CACHE = /(?:[\\/]\.jupyter_cache|_[0-9a-f]{32}\.(?:RData|rdb|rdx))$/;
/** Quarto's part of a folder that it shares with the user's data. */
const QUARTOS_OWN = /^(?:(?:site_)?libs|mediabag|execute-results|figure-\w+)$|(?:_files|\.html)$/;

function supportFolders({ path }: Document): string[] {
  const { dir, name } = parse(path);
  return [join(dir, `${name}_files`), join(dir, `${name}_cache`)];
}

function checkedNames({ expectations }: Document): string[] {
  return expectations.filter(({ check }) => /^(?:file|folder|pathDo).*Exists?$/.test(check))
    .flatMap(({ value }) =>
      Object.values<string | string[]>(typeof value === "string" ? [value] : Object(value)).flat()
    );
}

/** The names of the document's outputs. Any other file that is named like it may be its data. */
function outputNames(document: Document): string[] {
  const { base, name } = parse(document.path);
  return [
    ...[".llms.md", ".tex", ".typ"].map((ending) => name + ending),
    ...[outputName(base, document.format, {}), ...checkedNames(document)]
      .filter((file) => parse(file).name === name && !isDocument(file)),
  ];
}

/**
 * The folders that Quarto writes to and that the code names, such as `output`. They may hold its
 * data too. A website's or a book's output folder does not, since Quarto empties it.
 */
export function sharedFolders(subject: Subject): string[] {
  const outputDir = subject.project?.type === "default" ? outputFolderOf(subject) : undefined;
  const folders = [...outputDir ? [outputDir] : [], ...subject.documents.flatMap(supportFolders)]
    .filter((folder) => kindOf(folder));
  const code = folders.length > 0 ? codeTextOf(namedFiles(subject), []) : "";
  // One picture in a support folder is kept by its own name.
  const end = (folder: string): string => folder === outputDir ? `["'/]` : String.raw`/?["'{*]`;
  return folders.filter((folder) =>
    RegExp(`["'/]${RegExp.escape(basename(folder))}${end(folder)}`).test(code)
  );
}

/** Makes a test for old output, on which no check may pass. `shared` folders hold data too. */
export function oldOutputOf(subject: Subject, shared: string[] = []): (path: string) => boolean {
  const { project, documents } = subject;
  const outputDir = outputFolderOf(subject);
  const pathsOf = (document: Document): string[] => {
    const home = dirname(document.path);
    const support = supportFolders(document);
    const published = outputDir ? [join(outputDir, relative(project!.dir, home))] : [];
    const within = (folders: string[], names: string[]): string[] =>
      folders.flatMap((folder) => names.map((name) => join(folder, name)));
    return [
      ...support,
      ...within([home, ...published], outputNames(document)),
      ...within([...support, ...published], checkedNames(document))
        .filter((path) => shared.some((folder) => path.startsWith(folder + sep))),
    ];
  };
  const old = new Set([
    outputDir,
    project && join(project.dir, "site_libs"),
    ...documents.flatMap(pathsOf),
  ]).difference(new Set(shared));
  const isQuartosPart = (path: string): boolean =>
    shared.some((folder) => path.startsWith(folder + sep)) && QUARTOS_OWN.test(basename(path));
  return (path) => old.has(path) || CACHE.test(path) || isQuartosPart(path);
}
