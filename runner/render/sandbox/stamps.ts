import { lutimesSync } from "node:fs";
import { infoOf, targetInfoOf } from "../../base/file_info.ts";
import { unlessUnreadable } from "../../base/unreadable.ts";

/** Stands in for a folder's stamp, since a folder's times change with every file in it. */
export const FOLDER_STAMP = "folder";

/** By inode: a stamp that `clearAccessTime` gave a file, and the one that the file had before. */
const unchanged = new Map<number | null, { after: string; before: string }>();

function rawStamp({ ino, size, mode, mtime, ctime }: Deno.FileInfo): string {
  return `${ino} ${size} ${mode} ${mtime?.getTime()} ${ctime?.getTime()}`;
}

/** Differs once a file has changed. Copies keep their `mtime`, so that alone would not tell. */
export function stampOf(info: Deno.FileInfo): string {
  const stamp = rawStamp(info);
  const cleared = unchanged.get(info.ino);
  return cleared?.after === stamp ? cleared.before : stamp;
}

/** The stamp of the file that `path` is or leads to. */
export function fileStampAt(path: string): string | undefined {
  const info = targetInfoOf(path);
  return info?.isFile ? stampOf(info) : undefined;
}

/** The size in bytes of the file that a stamp was taken of. */
export function sizeIn(stamp: string): number {
  return Number(stamp.split(" ", 2)[1]);
}

/**
 * Sets the access time of a sandbox's file or link to zero, and returns its stamp, which stays the
 * same. Returns nothing if it cannot, or if the file has a second name, which may be the user's.
 */
export function clearAccessTime(path: string): string | undefined {
  const info = infoOf(path);
  // Some systems record a read only if the access time is older than the last change.
  if (info?.nlink !== 1 || !(Number(info.mtime) > 0)) return undefined;
  const before = stampOf(info);
  if (info.atime?.getTime() === 0) return before;
  // Half a millisecond keeps a rounding error from moving the time.
  unlessUnreadable(() => lutimesSync(path, 0, (Number(info.mtime) + 0.5) / 1000));
  const now = infoOf(path);
  if (now?.ino !== info.ino || now.size !== info.size) return undefined;
  unchanged.set(info.ino, { after: rawStamp(now), before });
  return before;
}
