import { unlessUnreadable } from "../../base/unreadable.ts";
import { stampOf } from "./stamps.ts";

/** Stands in for a folder's stamp, since a folder's times change with every file in it. */
export const FOLDER_STAMP = "folder";

/** The size in bytes of the file that a stamp was taken of. */
export function sizeIn(stamp: string): number {
  return Number(stamp.split(" ", 2)[1]);
}

/** What `path` is or leads to. */
export function targetInfoOf(path: string): Deno.FileInfo | undefined {
  return unlessUnreadable(() => Deno.statSync(path));
}

/** On Windows, Deno also says `isSymlink` of real files and folders that OneDrive manages. */
export function isLink(info: Deno.FileInfo | undefined): boolean {
  return info !== undefined && info.isSymlink && !info.isDirectory && !info.isFile;
}

/** The stamp of the file that `path` is or leads to. */
export function fileStampAt(path: string): string | undefined {
  const info = targetInfoOf(path);
  return info?.isFile ? stampOf(info) : undefined;
}
