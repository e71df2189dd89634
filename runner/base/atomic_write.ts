import { mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { messageOf, UserError } from "./errors.ts";
import { kindOf } from "./paths.ts";
import { isRunning } from "./processes.ts";
import { namesIn } from "./walk.ts";

/** If `name` is a temporary file that a killed run left, the name of the file it was for. */
export function unfinishedWriteTarget(name: string): string | undefined {
  const [, target, pid] = /^\.(.+)\.(\d+)\.smoke-tmp$/.exec(name) ?? [];
  return target === undefined || isRunning(Number(pid)) ? undefined : target;
}

function removeUnfinishedWrites(target: string): void {
  for (const name of namesIn(dirname(target))) {
    if (unfinishedWriteTarget(name) === basename(target)) {
      rmSync(join(dirname(target), name), { force: true });
    }
  }
}

/** Replaces `target` in one step: writes a temporary file beside it, then renames that. */
export function replaceFile(target: string, data: string | Uint8Array): void {
  const temporary = join(dirname(target), `.${basename(target)}.${Deno.pid}.smoke-tmp`);
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(temporary, data);
    renameSync(temporary, target);
  } catch (error) {
    if (kindOf(temporary)) rmSync(temporary, { force: true });
    throw error;
  }
}

/** Writes all of a user's file or none of it: a kill or a full disk leaves the old one whole. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device, such as /dev/null, must be written to and not replaced.
    if (stats && !stats.isFile()) return writeFileSync(path, data);
    // Renaming over a link would replace the link instead of the file that it names.
    const target = stats ? realpathSync(path) : path;
    if (kindOf(dirname(target)) === "folder") removeUnfinishedWrites(target);
    replaceFile(target, data);
  } catch (error) {
    throw new UserError(`Cannot write "${path}": ${messageOf(error)}`, {
      fix: "Check that the folder is writable and that the disk has room.",
    });
  }
}
