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
import { infoOf } from "../../base/file_info.ts";
import { removeTree } from "../../base/remove.ts";
import { unlessUnreadable } from "../../base/unreadable.ts";

/** The source is looked at last, so that a change made during the copying shows. */
function finishCopy(from: string, to: string): Deno.FileInfo {
  const info = Deno.statSync(from);
  const { atime, mtime, mode } = info;
  if (mode !== null && !(mode & 0o200)) chmodSync(to, mode | 0o200);
  utimesSync(to, atime ?? mtime!, mtime!);
  return info;
}

/**
 * Copies a file, as a clone where the file system can, and returns the state of the source. The
 * copy keeps its times, and can be written.
 */
export function copy(from: string, to: string): Deno.FileInfo {
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  return finishCopy(from, to);
}

/** The same on another thread, so that other tests go on meanwhile. */
export async function copyInBackground(from: string, to: string): Promise<Deno.FileInfo> {
  await copyFile(from, to, constants.COPYFILE_FICLONE);
  return finishCopy(from, to);
}

/** The ways to link to a folder on Windows. A junction cannot lead to a network share. */
export function linkTypesFor(realTarget: string): ("junction" | "dir")[] {
  return /^\\\\(?![?.]\\[a-z]:)/i.test(realTarget) ? ["dir"] : ["junction", "dir"];
}

/** Windows lets anyone make a junction, but a symbolic link needs Developer Mode. */
function linkOnWindows(target: string, path: string): boolean {
  // It might be a link, and the copy must not be written through that.
  if (infoOf(path)) throw new Error(`${path} is there already`);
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
