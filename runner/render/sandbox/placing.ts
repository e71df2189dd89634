import { chmodSync, constants, copyFileSync, statSync, symlinkSync, utimesSync } from "node:fs";

/** Clones a file where the file system can. The copy keeps its times, and can be written. */
export function copy(from: string, to: string): void {
  const { atime, mtime, mode } = statSync(from);
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  if (!(mode & 0o200)) chmodSync(to, mode | 0o200);
  utimesSync(to, atime, mtime);
}

export function link(target: string, path: string, isFolder: boolean): void {
  // Windows lets anyone make a junction to a folder, but not a link to a file.
  if (Deno.build.os === "windows" && !isFolder) copy(target, path);
  else symlinkSync(target, path, isFolder ? "junction" : "file");
}

/** A file that vanished or is private is simply absent, as it would be for the render. */
export function unlessUnreadable<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!["ENOENT", "ENOTDIR", "EACCES", "EPERM", "ELOOP"].includes(code ?? "")) throw error;
  }
}
