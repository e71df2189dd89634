import {
  chmodSync,
  constants,
  copyFileSync,
  cpSync,
  realpathSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { copyFile } from "node:fs/promises";
import { removeTree } from "../../base/remove.ts";

function finishCopy(path: string, { atime, mtime, mode }: Deno.FileInfo): void {
  if (mode !== null && !(mode & 0o200)) chmodSync(path, mode | 0o200);
  utimesSync(path, atime ?? mtime!, mtime!);
}

/** Clones a file where the file system can. The copy keeps its times, and can be written. */
export function copy(from: string, to: string): void {
  const info = Deno.statSync(from);
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  finishCopy(to, info);
}

/** The same on another thread, so that other tests go on meanwhile. */
export async function copyAside(from: string, to: string): Promise<void> {
  const info = Deno.statSync(from);
  await copyFile(from, to, constants.COPYFILE_FICLONE);
  finishCopy(to, info);
}

/** The ways to link to a folder on Windows. A junction cannot lead to a network share. */
export function linkTypesFor(realTarget: string): ("junction" | "dir")[] {
  return /^\\\\(?![?.]\\[a-z]:)/i.test(realTarget) ? ["dir"] : ["junction", "dir"];
}

/** Windows lets anyone make a junction, but a symbolic link needs Developer Mode. */
function linkOnWindows(target: string, path: string): boolean {
  // It might be a link, and the copy must not be written through that.
  if (unlessUnreadable(() => Deno.lstatSync(path))) throw new Error(`${path} is there already`);
  const realTarget = unlessUnreadable(() => realpathSync(target)) ?? target;
  return linkTypesFor(realTarget).some((type) => {
    try {
      symlinkSync(target, path, type);
      return !Deno.lstatSync(path).isDirectory;
    } catch {
      // A junction that fails may leave an empty folder behind.
      removeTree(path);
      return false;
    }
  });
}

/** Makes `path` a link to `target`, or a copy of it where Windows allows no link. */
export function link(target: string, path: string, isFolder: boolean): void {
  if (Deno.build.os !== "windows") symlinkSync(target, path);
  else if (!isFolder) copy(target, path);
  else if (!linkOnWindows(target, path)) {
    cpSync(target, path, { recursive: true, dereference: true });
  }
}

/** A file that vanished or is private is simply absent, as it would be for the render. */
export function ignoreUnreadable(error: unknown): undefined {
  const { code } = error as NodeJS.ErrnoException;
  if (!["ENOENT", "ENOTDIR", "EACCES", "EPERM", "ELOOP"].includes(code ?? "")) throw error;
}

export function unlessUnreadable<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    return ignoreUnreadable(error);
  }
}
