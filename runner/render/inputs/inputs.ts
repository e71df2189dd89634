import { dirname, join } from "node:path";
import { orNothing } from "../../base/errors.ts";
import { isDocument, isInside } from "../../base/paths.ts";
import { remembered, rememberedByValue, rememberedFor } from "../../base/remembered.ts";
import { foldersUpTo } from "../../base/search_up.ts";
import { elementsOf } from "../../document/element.ts";
import { codeOf } from "../../document/engine.ts";
import { type FullDocument, readWithIncludes } from "../../document/includes.ts";
import { isNotebook } from "../../document/source.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { type Extension, extensionsIn } from "../../project/repository_extensions.ts";
import { type OutOfReach, outOfReach } from "../extensions/out_of_reach.ts";
import type { FolderIndex } from "./folder_index.ts";
import { followNames, type Inputs, isPage, union } from "./follow_names.ts";
import { scanSource, type SourceScan } from "./source_scan.ts";

/** An extension that a render can find, whether or not it uses it. */
export interface InstalledExtension extends Extension {
  inputs: Inputs;
}

/** What one page's sources and settings name, and apart from that the extensions around it. */
export interface PageInputs {
  named: Inputs;
  installed: InstalledExtension[];
}

/** Finds all that a sandbox must hold for a render. graph.ts narrows that to what it depends on. */
export interface InputFinder {
  index: FolderIndex;
  extensions: OutOfReach;
  scanOf(path: string): SourceScan;
  ofPage(path: string, project: ProjectConfig | undefined): PageInputs;
  pagesOf(project: ProjectConfig): string[];
  /** What a render in any format may read. */
  ofDocument(path: string, project: ProjectConfig | undefined): Inputs;
  ofProject(project: ProjectConfig): Inputs;
}

/** What Quarto picks up unasked from a document's folder and those above it in its project. */
const IMPLICIT = /^(?:_[\w.-]+\.ya?ml(?:\.local)?|_environment.*|_brand|\.Rprofile|\.Renviron)$/;

/** A book in one file is made of all its chapters, and an article of all its notebooks. */
export function rendersOthers(project: ProjectConfig, format?: string): boolean {
  return project.type === "manuscript" || (project.type === "book" && format !== "html");
}

/** A file that cannot be read has a scan that says so. */
function readIfPossible(path: string, projectDir?: string): FullDocument | undefined {
  return orNothing(() => readWithIncludes(path, projectDir));
}

/** Inline code counts even with no cell, since a project or a folder may name the engine. */
function hasCode(full: FullDocument | undefined): boolean {
  if (!full) return false;
  return codeOf(full).engine !== undefined || elementsOf(full.markdown, "inline code").length > 0;
}

function keyInProject(path: string, project: ProjectConfig | undefined): unknown {
  return [path, project?.dir, project?.profiles];
}

/** Follows names from file to file, remembering what it has read for the length of one run. */
export function inputFinder(index: FolderIndex, runsNotebooks = false): InputFinder {
  const scanOf = remembered((path) => scanSource(path));
  const reader = { index, scansOf: (path: string) => [scanOf(path)] };
  const extensions = outOfReach(index);

  function readSurroundings(folder: string, project: ProjectConfig | undefined): PageInputs {
    const folders = foldersUpTo(folder, project?.dir ?? folder);
    const pathsIn = (folder: string, pattern = /^/): string[] =>
      [...index.entries(folder).keys()].filter((name) => pattern.test(name))
        .map((name) => join(folder, name));
    const found = folders.flatMap((each) => extensionsIn(each, index.entries));
    const withoutManifest = folders.flatMap((each) => pathsIn(join(each, "_extensions")))
      .filter((path) => !found.some((extension) => isInside(path, extension.folder)));
    const starts = [
      ...folders.flatMap((each) => pathsIn(each, IMPLICIT)),
      ...project?.files.filter((file) => index.kind(file)) ?? [],
      ...withoutManifest,
    ];
    const follow = (paths: string[]): Inputs => followNames(paths, folder, project, reader);
    const installed = found.map((each) => ({ ...each, inputs: follow([each.folder]) }));
    return { named: follow(starts), installed };
  }
  const surroundingsOf = rememberedByValue(readSurroundings, keyInProject);

  const ofCopy = remembered((folder) =>
    followNames([folder], dirname(dirname(folder)), undefined, reader)
  );
  const withInputs = (copy: Extension): InstalledExtension => ({
    ...copy,
    inputs: ofCopy(copy.folder),
  });

  function readPage(path: string, project: ProjectConfig | undefined): PageInputs {
    const full = isDocument(path) || isPage(path, dirname(path))
      ? readIfPossible(path, project?.dir)
      : undefined;
    const includes = full?.includes.map((include) => include.path) ?? [];
    const scansOf = (file: string): SourceScan[] =>
      includes.includes(file) && !isDocument(file)
        ? [scanOf(file), scanSource(file, true)]
        : [scanOf(file)];
    const own = followNames([path, ...includes], dirname(path), project, { index, scansOf });
    // A document that this one embeds is rendered too, under the metadata of its own folder.
    const others = own.scans.map((scan) => scan.path)
      .filter((file) => isDocument(file) && file !== path && !includes.includes(file));
    const notebooks = [path, ...others].filter(isNotebook);
    const around = [...new Set([path, ...notebooks].map((file) => dirname(file)))]
      .map((folder) => surroundingsOf(folder, project));
    const named = union([own, ...around.map((each) => each.named)]);
    const installed = [
      ...around.flatMap((each) => each.installed),
      ...extensions.ofDocument(path, project).map(withInputs),
    ];
    const executesNotebooks = runsNotebooks ||
      [named, ...installed.map(({ inputs }) => inputs)]
        .some(({ scans }) => scans.some((scan) => scan.enablesExecution));
    const runsCode = (file: string): boolean =>
      isNotebook(file)
        ? executesNotebooks
        : hasCode(file === path ? full : readIfPossible(file, project?.dir));
    return {
      named: { ...named, withCode: new Set([path, ...others].filter(runsCode)) },
      installed,
    };
  }
  const ofPage = rememberedByValue(readPage, keyInProject);

  const partsOf = ({ named, installed }: PageInputs): Inputs[] => [
    named,
    ...installed.map(({ inputs }) => inputs),
  ];
  const pagesOf = (project: ProjectConfig): string[] =>
    index.filesOf(project).filter((file) => isPage(file, project.dir));

  const ofProject = rememberedFor((project: ProjectConfig): Inputs => {
    const files = new Set(index.filesOf(project));
    return union([
      { files, inFolders: files },
      ...partsOf(surroundingsOf(project.dir, project)),
      ...extensions.ofProject(project).map(({ folder }) => ofCopy(folder)),
      ...new Set(pagesOf(project).flatMap((page) => partsOf(ofPage(page, project)))),
    ]);
  });

  function ofDocument(path: string, project: ProjectConfig | undefined): Inputs {
    const parts = partsOf(ofPage(path, project));
    if (!project || !rendersOthers(project)) return union(parts);
    const { withCode, scans } = ofProject(project);
    return union([...parts, { withCode, scans }]);
  }

  return { index, extensions, scanOf, ofPage, pagesOf, ofDocument, ofProject };
}
