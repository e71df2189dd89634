import { realpathSync } from "node:fs";
import { basename, dirname, join, parse, relative } from "node:path";
import { ancestors, isDocument, isInside, kindOf } from "../../base/paths.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { type FolderIndex, isEnvironment } from "../inputs/folder_index.ts";
import type { Inputs } from "../inputs/inputs.ts";
import type { Budget, MirrorPlan } from "./mirror.ts";

const MB = 1024 * 1024;

/** Code and projects write further afield, so they get more copies. docs/limits.md has these. */
const BUDGETS: Record<"plain" | "wider" | "project", Budget> = {
  plain: { entries: 50, bytes: 4 * MB },
  wider: { entries: 2_000, bytes: 64 * MB },
  project: { entries: 20_000, bytes: 512 * MB },
};

const OUTPUT = /\.(?:html|pdf|docx|pptx|odt|epub|tex|typ|xml|native|txt|json|rtf|rst|adoc|md)$/i;
const MEDIA = /\.(?:png|jpe?g|gif|webp|svg|mp[34]|mov|webm|woff2?|[ot]tf)$/i;
const FOUND_ABOVE = [".git", ".Rprofile", ".Renviron", "renv", "renv.lock", ".venv"];

/** What is to be rendered. */
export interface Subject {
  /** The documents that will be rendered one by one. */
  documents: string[];
  project?: ProjectConfig;
  isWholeProject: boolean;
  inputs: Inputs;
}

/** The checkout, else the caller's folder if the work is inside it, else the work's own folder. */
function topOf(home: string, cwd: string): string {
  const above = ancestors(home);
  return above.find((folder) => kindOf(join(folder, ".git"))) ??
    (above.slice(0, -1).includes(cwd) ? cwd : home);
}

/** Quarto writes to the document's own name under other endings, and to its frozen results. */
function companions(document: string, subject: Subject, index: FolderIndex): string[] {
  const { dir, name } = parse(document);
  const root = subject.project?.dir ?? dir;
  return [
    ...index.withEndings(join(dir, name)),
    ...index.filesUnder(join(dir, `${name}_cache`)),
    ...index.filesUnder(join(root, "_freeze", relative(root, dir), name)),
    ...index.filesUnder(join(root, "_freeze", "site_libs")),
  ];
}

/** Quarto does not follow links when it looks for a project's pages and their metadata. */
function projectSources(project: ProjectConfig, index: FolderIndex): string[] {
  return index.filesOf(project)
    .filter((file) => isDocument(file) || /\.ya?ml$/.test(file));
}

export function mirrorPlan(subject: Subject, index: FolderIndex, cwd: string): MirrorPlan {
  const { documents, project, inputs, isWholeProject } = subject;
  const homes = [...documents.map((path) => dirname(path)), ...project ? [project.dir] : []];
  const named = [...inputs.files.difference(inputs.inFolders)];
  const written = new Set([...homes, ...named.filter(isDocument).map((path) => dirname(path))]);
  const top = topOf(homes.at(-1)!, cwd);
  const outputDir = project?.outputDir === project?.dir ? undefined : project?.outputDir;

  // Old output must not pass for new, unless a source names it as an input.
  const stems = documents.map((path) => path.replace(/\.[^.]+$/, ""));
  const stale = new Set(stems.flatMap((stem) => [`${stem}_files`, `${stem}.llms.md`]));
  const isStale = (path: string): boolean =>
    stale.has(path) ||
    (OUTPUT.test(path) && !isDocument(path) && stems.includes(path.replace(/\.[^.]+$/, "")));
  const isInEnvironment = (path: string): boolean =>
    ancestors(path).some((each) => isEnvironment(each) && !isInside(each, top));
  const files = [
    ...named.flatMap((file) => kindOf(file) ? [file, realpathSync(file)] : []),
    ...documents.flatMap((path) => companions(path, subject, index)).filter((f) => !isStale(f)),
    ...project ? projectSources(project, index) : [],
  ].filter((file) => kindOf(file) === "file" && !isInEnvironment(file));
  const isPlainFolder = (path: string): boolean =>
    kindOf(path) === "folder" && realpathSync(path) === path &&
    !isInEnvironment(path) && !(outputDir && isInside(outputDir, path));
  const inFoldersAbove = [...inputs.inFolders].filter((file) => !isInside(top, file));

  const isPlain = !project && !inputs.volatile &&
    inputs.withCode.size + inputs.inFolders.size === 0;
  return {
    top,
    folders: [
      ...homes,
      ...[...inputs.folders].filter((path) => isInside(top, path) && isPlainFolder(path)),
      ...outputDir ? [dirname(outputDir)] : [],
      ...new Set([...inputs.inFolders].map((file) => dirname(file))),
    ],
    files: new Set([...files, ...inFoldersAbove]),
    links: ancestors(top).slice(1).flatMap((folder) => FOUND_ABOVE.map((n) => join(folder, n)))
      .filter((path) => kindOf(path)),
    budget: BUDGETS[isWholeProject ? "project" : isPlain ? "plain" : "wider"],
    isOmitted: (path) =>
      path === outputDir || isStale(path) ||
      /^(?:\.quarto|quarto-smoke-run-.*)$/.test(basename(path)) ||
      (basename(path) === "site_libs" && dirname(path) === project?.dir),
    isAtRisk: (path, bytes) =>
      written.has(dirname(path)) && !isDocument(path) &&
      (OUTPUT.test(path) || (bytes < MB && !MEDIA.test(path))),
  };
}
