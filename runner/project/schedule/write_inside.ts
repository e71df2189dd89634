import { lstatSync, realpathSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeAtomically } from "../../base/atomic_write.ts";
import { UserError } from "../../base/errors.ts";
import { isInside, kindOf } from "../../base/paths.ts";
import { nearestExisting } from "../../base/search_up.ts";

/** Throws if a link makes a folder of the project point outside it. The folder need not exist. */
export function assertInside(projectDir: string, folder: string): void {
  const nearest = nearestExisting(join(projectDir, folder));
  if (isInside(realpathSync(projectDir), realpathSync(nearest))) return;
  throw new UserError(`Cannot write in "${folder}": a link leads it outside the project`, {
    fix: "Replace the link with a folder.",
  });
}

/** Writes a file of the project. A link in its place is replaced, not followed. */
export function writeInside(projectDir: string, file: string, text: string): void {
  const path = join(projectDir, file);
  assertInside(projectDir, dirname(file));
  if (kindOf(path) && lstatSync(path).isSymbolicLink()) rmSync(path);
  writeAtomically(path, text);
}
