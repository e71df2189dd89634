// A sandbox holds links to the user's `.git` and packages, and on Windows those are junctions. We
// remove each link by itself first, so a recursive removal never meets one. This rests on three
// facts from Deno 2.9's ext/fs/std_fs.rs:
//
// - `readDir` and `lstat` take `isDirectory` from Rust, for which a junction is a link and no folder.
//   (`isSymlink` is not used: `lstat` sets it for every reparse point, OneDrive's folders too.)
// - `remove` without `recursive` removes a junction with `remove_dir`, which leaves its target alone.
//   `rmSync` of `node:fs` calls the same function.
// - `chmod` follows a junction, so it must be called on real folders only.
import { infoOf } from "./file_info.ts";
import { listFolder, readFolder, walk } from "./walk.ts";

/** Whether `path` is a folder itself, and not a link or a junction to one. */
export function isRealFolder(path: string): boolean {
  return infoOf(path)?.isDirectory ?? false;
}

function ignoreMissing(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** Removes every link under a real folder. Throws if one stays, or if a folder cannot be listed. */
export function removeLinks(folder: string): void {
  walk(folder, ({ path, isFile, isDirectory }) => {
    if (!isFile && !isDirectory) ignoreMissing(() => Deno.removeSync(path));
    return isDirectory;
  }, readFolder);
}

/** Removes a file, a link, or a folder with all that it holds, and nothing that a link leads to. */
export function removeTree(path: string): void {
  const recursive = isRealFolder(path);
  if (recursive) removeLinks(path);
  ignoreMissing(() => Deno.removeSync(path, { recursive }));
}

/** Removes the entries of `folder` that have not changed for `days` days. */
export function removeOlderThan(days: number, folder: string): void {
  const oldest = Date.now() - days * 24 * 3600 * 1000;
  for (const { path } of listFolder(folder)) {
    const changed = infoOf(path)?.mtime;
    if (changed && changed.getTime() < oldest) removeTree(path);
  }
}
