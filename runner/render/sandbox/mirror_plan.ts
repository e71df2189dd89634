import { realpathSync } from "node:fs";
import { basename, dirname, join, parse, relative } from "node:path";
import { ancestors, isDocument, isInside, kindOf } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import { isScriptDocument } from "../../base/script.ts";
import { SKIPPED } from "../../base/skipped_folders.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { type FolderIndex } from "../inputs/folder_index.ts";
import type { Budget, MirrorPlan } from "./mirror.ts";
import { oldOutputOf } from "./old_output.ts";
import { foldersWritten, homesOf, namedFiles, outputFolderOf, type Subject } from "./subject.ts";
import { isOnlyAnEnvironment, toolTest } from "./tool_files.ts";
import { foundAbove } from "./top.ts";

const MB = 1024 * 1024;

/** A project's render writes in more places, so it gets more copies. See docs/sandbox.md. */
const BUDGETS: Record<"plain" | "wider" | "project", Budget> = {
  plain: { entries: 50, bytes: 4 * MB },
  wider: { entries: 2_000, bytes: 64 * MB },
  project: { entries: 20_000, bytes: 512 * MB },
};

const OUTPUT = /\.(?:html|pdf|docx|pptx|odt|epub|tex|typ|xml|native|txt|json|rtf|rst|adoc|md)$/i;
const MEDIA = /\.(?:png|jpe?g|gif|webp|svg|mp[34]|mov|webm|woff2?|[ot]tf)$/i;

/** Quarto writes to the document's own name under other endings, and to its frozen results. */
function companions(document: string, subject: Subject, index: FolderIndex): string[] {
  const { dir, name } = parse(document);
  const root = subject.project?.dir ?? dir;
  return [
    ...index.withEndings(join(dir, name)),
    ...index.filesUnder(join(root, "_freeze", relative(root, dir), name)),
    ...index.filesUnder(join(root, "_freeze", "site_libs")),
  ];
}

/** Quarto does not follow links when it looks for a project's pages and their metadata. */
function projectSources(project: ProjectConfig, index: FolderIndex): string[] {
  return index.filesOf(project)
    .filter((file) => isDocument(file) || /\.ya?ml$/.test(file) || isScriptDocument(file));
}

export function mirrorPlan(subject: Subject, top: string, index: FolderIndex): MirrorPlan {
  const { documents, project, inputs, isWholeProject } = subject;
  const homes = homesOf(subject);
  const named = namedFiles(subject);
  const outputDir = outputFolderOf(subject);
  const written = new Set([...homes, ...named.filter(isDocument).map((path) => dirname(path))]);
  const isOldOutput = oldOutputOf(subject);
  const isToolsOwn = toolTest();
  const isLinkedWhole = remembered((folder) =>
    !homes.some((home) => isInside(folder, home)) &&
    (isToolsOwn(folder, true) || isOnlyAnEnvironment(folder))
  );
  const isInEnvironment = (folder: string): boolean => ancestors(folder).some(isLinkedWhole);
  const files = [
    ...named.flatMap((file) => kindOf(file) ? [file, realpathSync(file)] : []),
    ...documents.flatMap(({ path }) => companions(path, subject, index)).filter((file) =>
      !isOldOutput(file)
    ),
    ...project ? projectSources(project, index) : [],
  ].filter((file) => kindOf(file) === "file" && !isInEnvironment(dirname(file)));
  const isPlainFolder = (path: string): boolean =>
    kindOf(path) === "folder" && realpathSync(path) === path &&
    !isInEnvironment(path) && !(outputDir && isInside(outputDir, path));
  const inFoldersAbove = [...inputs.inFolders].filter((file) => !isInside(top, file));

  const readsUnnamed = inputs.scans.some((scan) => scan.readsUnnamed);
  const isPlain = !readsUnnamed && inputs.inFolders.size === 0;
  const near = { ...BUDGETS[isWholeProject ? "project" : isPlain && !project ? "plain" : "wider"] };
  const beyond = project && !readsUnnamed ? { ...BUDGETS.plain } : near;
  return {
    top,
    folders: [
      ...foldersWritten(subject),
      ...[...inputs.folders].filter((path) => isInside(top, path) && isPlainFolder(path)),
      ...new Set([...inputs.inFolders].map((file) => dirname(file))),
    ],
    files: new Set([...files, ...inFoldersAbove]),
    links: foundAbove(top),
    budgetOf: (path) => project && isInside(project.dir, path) ? near : beyond,
    isOmitted: (path) => isOldOutput(path) || SKIPPED.sandbox.test(basename(path)),
    isAtRisk: (path, bytes) =>
      written.has(dirname(path)) && !isDocument(path) &&
      (OUTPUT.test(path) || (bytes < MB && !MEDIA.test(path))),
  };
}
