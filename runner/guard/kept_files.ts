import { copyFileSync, linkSync, lstatSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { replaceFile } from "../base/atomic_write.ts";
import { kindOf } from "../base/paths.ts";
import { removeTree } from "../base/remove.ts";
import { sameBytes } from "../base/same_bytes.ts";
import { DAYS_KEPT, REMOVED_FOLDER, runFolderName, runFolders } from "../project/removed_files.ts";

const DAY = 24 * 60 * 60 * 1000;

/** Keeps what one run of the guard removes or changes. `path` is the file's path in the output. */
export interface Keeper {
  /** This run's folder, relative to the project. */
  folder: string;
  /** Takes `file` out of the output. At every moment it is in at least one of the two places. */
  move(file: string, path: string): void;
  /** Keeps what `file` holds before this run changes it. */
  copy(file: string, path: string): void;
}

export function deleteExpired(projectDir: string, now: string): void {
  const oldest = runFolderName(new Date(Date.parse(now) - DAYS_KEPT * DAY).toISOString());
  for (const name of runFolders(projectDir).filter((name) => name < oldest)) {
    removeTree(join(projectDir, REMOVED_FOLDER, name));
  }
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

export function keeperFor(projectDir: string, now: string): Keeper {
  const top = join(projectDir, REMOVED_FOLDER);
  const earlier = runFolders(projectDir);
  let name = runFolderName(now);
  while (earlier.includes(name)) name += "+";

  function placeFor(path: string): string {
    // The project's own .gitignore may not have `.quarto`.
    if (!kindOf(join(top, ".gitignore"))) replaceFile(join(top, ".gitignore"), "*\n");
    const place = join(top, name, path);
    mkdirSync(dirname(place), { recursive: true });
    return place;
  }

  /** Every render makes the same files again, and a hard link to the last one takes no room. */
  function linkToEarlier(file: string, path: string, place: string): boolean {
    const last = earlier.map((run) => join(top, run, path)).findLast(kindOf);
    return last !== undefined && sameBytes(last, file) && succeeds(() => linkSync(last, place));
  }

  function copyTo(file: string, place: string): void {
    const partial = join(top, name, ".partial-copy");
    copyFileSync(file, partial);
    renameSync(partial, place);
  }

  return {
    folder: `${REMOVED_FOLDER}/${name}`,
    move(file, path): void {
      const place = placeFor(path);
      if (!linkToEarlier(file, path, place)) {
        // A link must be kept as its content, and another disk takes no rename.
        if (lstatSync(file).isFile() && succeeds(() => renameSync(file, place))) return;
        copyTo(file, place);
      }
      rmSync(file);
    },
    copy(file, path): void {
      const place = placeFor(path);
      if (!kindOf(place) && !linkToEarlier(file, path, place)) copyTo(file, place);
    },
  };
}
