import { lstatSync, realpathSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeAtomically } from "../../base/atomic_write.ts";
import { UserError } from "../../base/errors.ts";
import { ancestors, isInside, kindOf } from "../../base/paths.ts";

/** Writes a file of the project, never through a link to somewhere else. */
export function writeInside(projectDir: string, file: string, text: string): void {
  const path = join(projectDir, file);
  const folder = ancestors(dirname(path)).find((each) => kindOf(each))!;
  if (!isInside(realpathSync(projectDir), realpathSync(folder))) {
    throw new UserError(`Cannot write "${file}": a link leads it outside the project`, {
      fix: "Replace the link with a folder.",
    });
  }
  const stats = kindOf(folder) === "folder" && lstatSync(path, { throwIfNoEntry: false });
  if (stats && stats.isSymbolicLink()) rmSync(path);
  writeAtomically(path, text);
}
