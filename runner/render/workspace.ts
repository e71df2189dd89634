import { chmodSync, mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { messageOf, UserError } from "../base/errors.ts";
import type { Host, Machine } from "../base/host.ts";
import { ancestors, kindOf } from "../base/paths.ts";
import { isRunning } from "../base/processes.ts";
import { isRealFolder, removeLinks, removeTree } from "../base/remove.ts";
import { namesIn, readFolder, walk } from "../base/walk.ts";
import { startDetachedShell } from "./process/detached_shell.ts";
import { saveFromInterruptedRenders } from "./sandbox/interrupted.ts";
import type { SavingPlace } from "./sandbox/saved_files.ts";

const PREFIX = "quarto-smoke-run-";

/** What `here`, `rprojroot`, `pyprojroot` and their like take for the top of a tree. */
export const ROOT_MARKERS = [/^\.git$/, /\.Rproj$/i, /^\.here$/, /^pyproject\.toml$/];

export function temporaryFolder(env: Host["env"]): string {
  return env.TMPDIR || env.TEMP || env.TMP || "/tmp";
}

function makeWritable(path: string): void {
  if (!isRealFolder(path)) return;
  chmodSync(path, 0o700);
  walk(path, (entry) => {
    if (entry.isDirectory) chmodSync(entry.path, 0o700);
    return entry.isDirectory;
  });
}

/** Removes a folder of ours, read-only parts too. What cannot be removed is left for the next run. */
export function discard(folder: string): void {
  try {
    removeTree(folder);
  } catch {
    try {
      makeWritable(folder);
      removeTree(folder);
    } catch {
      // It is another user's, or is still open on Windows.
    }
  }
}

/** Removes a workspace, after saving what is needed from any render in it that was cut short. */
export function discardWorkspace(workspace: string, note: (text: string) => void): void {
  if (isRealFolder(workspace)) saveFromInterruptedRenders(workspace, note);
  discard(workspace);
}

/**
 * Moves a folder out of the workspace, and has it removed once this process has ended. It is named
 * after its remover, so that a later run clears it only if that was killed.
 */
export function discardAfterExit(folder: string, workspace: string): void {
  if (Deno.build.os === "windows" || !isRealFolder(folder)) return;
  try {
    removeLinks(folder);
  } catch {
    // The shell must get no link, so the folder stays and is removed with the workspace.
    return;
  }
  const stem = join(dirname(workspace), PREFIX);
  const remover = startDetachedShell('read -r _; exec rm -rf "$0$$-old"', stem);
  renameSync(folder, `${stem}${remover.pid}-old`);
}

/** Whether Quarto would render a project below `folder` as it does anywhere else. */
function isNeutral(folder: string): boolean {
  // Quarto skips every path with a hidden part, and takes a project's folder as part of a glob.
  return !/[\\/]\.|[*?[\]{}]/.test(folder) && !isBelow(folder, /^_quarto\.ya?ml$/);
}

function isBelow(folder: string, marker: RegExp): boolean {
  return ancestors(folder).some((each) => namesIn(each).some((name) => marker.test(name)));
}

/** TMPDIR, unless its surroundings would show in a render: then the system's own. */
function workspaceParent(env: Host["env"]): string {
  const given = realpathSync(temporaryFolder(env));
  const windows = [env.LOCALAPPDATA, env.SYSTEMROOT].flatMap((dir) => dir ? join(dir, "Temp") : []);
  const usable = [given, ...[...windows, "/tmp", "/var/tmp"].filter((path) => kindOf(path))]
    .map((path) => realpathSync(path)).filter(isNeutral);
  if (usable.length === 0) throw new Error("it lies in a hidden folder or in a Quarto project");
  return usable.find((folder) => !ROOT_MARKERS.some((marker) => isBelow(folder, marker))) ??
    usable[0];
}

/** A full disk can still take a new folder. Later errors would then seem to be Quarto's or conda's. */
function assertRoomIn(workspace: string): void {
  const probe = join(workspace, "room");
  try {
    writeFileSync(probe, new Uint8Array(64 * 1024));
    rmSync(probe);
  } catch (error) {
    discard(workspace);
    throw error;
  }
}

/** Makes the folder that holds this run's sandboxes, and clears those of runs that were killed. */
export function createWorkspace(
  env: Host["env"],
  note: (text: string) => void = console.error,
): string {
  let parent = temporaryFolder(env);
  try {
    parent = workspaceParent(env);
    for (const { name, path } of readFolder(parent)) {
      const pid = name.startsWith(PREFIX) ? parseInt(name.slice(PREFIX.length)) : 0;
      if (pid > 0 && !isRunning(pid)) discardWorkspace(path, note);
    }
    const workspace = realpathSync(mkdtempSync(join(parent, `${PREFIX}${Deno.pid}-`)));
    assertRoomIn(workspace);
    return workspace;
  } catch (error) {
    throw new UserError(`Cannot make a sandbox in "${parent}": ${messageOf(error)}`, {
      fix: "Free some room there, or point TMPDIR at another writable folder.",
    });
  }
}

/** Where caches go: QUARTO_SMOKE_CACHE, else the user's cache folder. */
export function cacheFolder({ env, os }: Pick<Host, "env" | "os">): string {
  if (env.QUARTO_SMOKE_CACHE) return env.QUARTO_SMOKE_CACHE;
  const home = env.HOME && join(env.HOME, os === "darwin" ? "Library/Caches" : ".cache");
  const base = env.XDG_CACHE_HOME || (os === "windows" ? env.LOCALAPPDATA : home);
  return join(base || temporaryFolder(env), "quarto-smoke");
}

/** Where the earlier content of the user's files goes if they change during a render. */
export function savingPlace(host: Machine): SavingPlace {
  const { cwd, env } = host;
  return {
    cwd,
    lasting: resolve(cwd, cacheFolder(host), "saved"),
    temporary: temporaryFolder(env),
  };
}
