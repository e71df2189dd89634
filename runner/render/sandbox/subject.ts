import { dirname } from "node:path";
import type { Host } from "../../base/host.ts";
import type { DocumentTest } from "../../model/test.ts";
import type { ProjectConfig } from "../../project/config.ts";
import type { ExtensionCopy } from "../extensions/out_of_reach.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import type { Inputs } from "../inputs/follow_names.ts";

/** What is to be rendered. */
export interface Subject {
  /** The documents that will be rendered one by one. */
  documents: Pick<DocumentTest, "path" | "format" | "expectations">[];
  project?: ProjectConfig;
  isWholeProject: boolean;
  inputs: Inputs;
  /** Extensions from elsewhere in the repository, to install in the sandbox. */
  extensions?: ExtensionCopy[];
  /** A suite gave its own command line, which may run anything. */
  isAnyCommand?: boolean;
  /** Nothing but its renders will write in the sandbox: no clean-up, trial or suite's check. */
  isOnlyRendered?: boolean;
}

/** Where its sandbox is to be made, and how. */
export interface SandboxPlace {
  workspace: string;
  index: FolderIndex;
  host: Pick<Host, "cwd" | "env" | "os">;
  /** From `--link`, as absolute paths. */
  link: string[];
  inPlace: boolean;
}

/** Whether something other than Quarto will run, and could write anywhere. */
export function runsCode({ inputs, isAnyCommand }: Subject): boolean {
  // A file that could not be scanned may hold anything.
  return isAnyCommand || inputs.withCode.size > 0 ||
    inputs.scans.some((scan) => scan.runsProgram || (scan.volatile && !scan.names));
}

/** The folders of the documents, and last that of the project. */
export function homesOf({ documents, project }: Subject): string[] {
  return [...documents.map(({ path }) => dirname(path)), ...project ? [project.dir] : []];
}

/** The files that a source names one by one. They are inputs, whatever they look like. */
export function namedFiles({ inputs }: Subject): string[] {
  return [...inputs.files.difference(inputs.inFolders)];
}

/** The project's output folder, unless that is the project's own. */
export function outputFolderOf({ project }: Subject): string | undefined {
  return project?.outputDir === project?.dir ? undefined : project?.outputDir;
}

/** The folders in which Quarto itself will write. */
export function foldersWritten(subject: Subject): string[] {
  const outputDir = outputFolderOf(subject);
  return [...homesOf(subject), ...outputDir ? [dirname(outputDir)] : []];
}
