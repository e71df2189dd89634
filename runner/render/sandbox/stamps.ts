import { lutimesSync } from "node:fs";
import { unlessUnreadable } from "../../base/unreadable.ts";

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

/** Whole trees are walked for each test, and this takes half the time of `node:fs`. */
export function infoOf(path: string): Deno.FileInfo | undefined {
  return unlessUnreadable(() => Deno.lstatSync(path));
}
