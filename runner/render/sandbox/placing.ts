import { chmodSync, constants, copyFileSync, symlinkSync, utimesSync } from "node:fs";
import { copyFile } from "node:fs/promises";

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

export function link(target: string, path: string, isFolder: boolean): void {
  // Windows lets anyone make a junction to a folder, but not a link to a file.
  if (Deno.build.os === "windows" && !isFolder) copy(target, path);
  else symlinkSync(target, path, isFolder ? "junction" : "file");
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
