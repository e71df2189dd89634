// Sees which files a render reads. We set the access time of each file in the sandbox to zero, and
// the system sets it again when anything reads the file. The user's own files are never touched.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { infoOf } from "../../base/file_info.ts";
import { isInside } from "../../base/paths.ts";
import { isEnvironment, SKIPPED } from "../../base/skipped_folders.ts";
import { entriesUnder } from "../../base/walk.ts";
import type { Sandbox } from "../sandbox/sandbox.ts";
import { clearAccessTime, stampOf } from "../sandbox/stamps.ts";
import type { FolderIndex } from "./folder_index.ts";

export interface ReadWatcher {
  /** The user's files whose copies were read since the last call. */
  take(): string[];
  /**
   * Why the reads taken so far may be incomplete, if they may. `surelyRead` is a file in the sandbox
   * that the render must have read. If we missed that read, we cannot see any.
   */
  whyIncomplete(surelyRead: string): string | undefined;
}

/** Behind a link we cannot tell which file was read, so all count, up to this number. */
const MOST_FILES_BEHIND_LINK = 2000;

function wasAccessed(info: Deno.FileInfo | undefined): boolean {
  return info?.atime?.getTime() !== 0;
}

/** Linux sets a link's own access time when it is followed. Other systems may not. */
function seesLinksFollowed(scratch: string): boolean {
  const link = join(scratch, `link-${crypto.randomUUID()}`);
  try {
    symlinkSync(scratch, link);
    if (!clearAccessTime(link)) return false;
    Deno.statSync(link);
    return wasAccessed(infoOf(link));
  } catch {
    return false;
  }
}

function unwatched(why: string): ReadWatcher {
  return { take: () => [], whyIncomplete: () => why };
}

/**
 * Starts watching. Reads by our own code count too, so call it just before the render. A file that
 * a source names is always a copy, so links matter only to a render that `computesNames`.
 */
export function watchReads(
  sandbox: Sandbox,
  index: FolderIndex,
  { computesNames, outputDir }: { computesNames: boolean; outputDir?: string },
): ReadWatcher {
  if (Deno.build.os === "windows") return unwatched("Windows does not record each read of a file");
  if (sandbox.inside(sandbox.root) === sandbox.root) return unwatched("there is no sandbox");
  const entries = entriesUnder(
    sandbox.root,
    ({ name, path }) => path === outputDir || SKIPPED.sandbox.test(name) || isEnvironment(path),
  ).filter((entry) => entry.isFile || (entry.isSymlink && computesNames));
  const canWatchLinks = computesNames && seesLinksFollowed(sandbox.scratch);
  // A file with no stamp here counts as read at all times.
  const stamps = new Map(
    entries.map(({ path, isSymlink }) => [
      path,
      isSymlink && !canWatchLinks ? undefined : clearAccessTime(path),
    ]),
  );
  const accessed = new Set<string>();
  let problem: string | undefined;

  function wasRead(path: string): boolean {
    const info = infoOf(path);
    // A file that the render has written or removed is no longer ours to touch.
    if (!info || stampOf(info) !== stamps.get(path)) return true;
    if (!wasAccessed(info)) return false;
    stamps.set(path, clearAccessTime(path));
    accessed.add(path);
    return true;
  }

  function usersFiles(copy: string): string[] {
    // The sandbox has some extensions in another place than the user's tree has.
    const outside = sandbox.outside(copy);
    const moved = sandbox.extensions?.find(({ target }) => isInside(target, outside));
    const path = moved ? moved.folder + outside.slice(moved.target.length) : outside;
    const kind = index.kind(path);
    if (kind !== "folder") return kind ? [path] : [];
    const files = index.filesUnder(path);
    if (files.length <= MOST_FILES_BEHIND_LINK) return files;
    problem = `the sandbox only links to the large folder ${path}`;
    return [];
  }

  return {
    take: () => [...stamps.keys()].filter(wasRead).flatMap(usersFiles),
    whyIncomplete: (surelyRead) =>
      accessed.has(surelyRead)
        ? problem
        : "the file system of the temporary folder does not record when a file is read",
  };
}
