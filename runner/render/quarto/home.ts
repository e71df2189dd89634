// Quarto keeps its Sass cache and its logs in the home folder. Where it cannot write there, its
// errors look like those of a broken installation.
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Host } from "../../base/host.ts";
import { nearestExisting } from "../../base/search_up.ts";
import { RunError } from "../run_error.ts";

/** Not all of these messages name the file. */
const CANNOT_WRITE =
  /read-only file system|permission denied|access is denied|unable to open database|readonly database/i;

function quartoFolders(env: Host["env"], os: Host["os"]): string[] {
  const home = env.HOME ?? "";
  if (os === "windows") return [join(env.LOCALAPPDATA ?? "", "quarto")];
  const parents = os === "darwin"
    ? [join(home, "Library/Caches"), join(home, "Library/Application Support")]
    : [env.XDG_CACHE_HOME || join(home, ".cache"), env.XDG_DATA_HOME || join(home, ".local/share")];
  return parents.map((parent) => join(parent, "quarto"));
}

function variablesToSet(os: Host["os"]): string {
  if (os === "windows") return "LOCALAPPDATA";
  return os === "darwin" ? "HOME" : "XDG_CACHE_HOME and XDG_DATA_HOME";
}

/** Whether a file could be written in `folder`, which need not exist yet. */
function isWritable(folder: string): boolean {
  try {
    // The permission bits do not show that a disk is mounted read-only.
    rmSync(Deno.makeTempFileSync({ dir: nearestExisting(folder) }));
    return true;
  } catch {
    return false;
  }
}

/** What to tell the user, if Quarto cannot write to its own folders. */
export function readOnlyHome(env: Host["env"]): { message: string; fix: string } | undefined {
  const { os } = Deno.build;
  const folder = quartoFolders(env, os).find((path) => !isWritable(path));
  if (!folder) return undefined;
  return {
    message: `the home folder is read-only, and Quarto has to write in "${folder}"`,
    fix: `Make it writable, or point ${variablesToSet(os)} at a folder that is.`,
  };
}

/** Throws if a read-only home folder explains what a failed Quarto has `printed`. */
export function assertHomeWritable(printed: string, env: Host["env"]): void {
  const problem = CANNOT_WRITE.test(printed) && readOnlyHome(env);
  if (!problem) return;
  const message = `The render could not run here: ${problem.message}`;
  throw new RunError("machine", message, { fix: problem.fix, printed });
}
