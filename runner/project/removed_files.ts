// Where the guard keeps what it takes out of the output. Quarto never publishes `.quarto`, and a
// render leaves this part of it alone.
import { join } from "node:path";
import { namesIn } from "../base/walk.ts";
import { type FileTree, readFileTree } from "./file_tree.ts";

/** Relative to the project. Each run of the guard has a folder in it, named after its time. */
export const REMOVED_FOLDER = ".quarto/quarto-smoke/removed";
export const DAYS_KEPT = 7;

/** The name of the folder for a run at `time`, which is in ISO 8601. Windows allows no colon. */
export function runFolderName(time: string): string {
  return new Date(time).toISOString().replaceAll(":", "-");
}

/** The names of the runs' folders, oldest first. */
export function runFolders(projectDir: string): string[] {
  return namesIn(join(projectDir, REMOVED_FOLDER)).sort().filter((name) =>
    /^[\d-]{10}T[\d.-]+Z/.test(name)
  );
}

/** The latest kept version of each file, by its path in the output. */
export function removedFiles(projectDir: string): FileTree {
  return new Map(
    runFolders(projectDir).flatMap((name) => [
      ...readFileTree(join(projectDir, REMOVED_FOLDER, name), () => false),
    ]),
  );
}
