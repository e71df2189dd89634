// When one of the user's files changes during a render, its earlier content is saved in a folder
// that outlives the run.
import { linkSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isInside, kindOf } from "../../base/paths.ts";
import { earlierContentOf, type EarlierFile, type EarlierFiles, versionOf } from "./backups.ts";
import { pathMapping } from "./path_mapping.ts";
import { copy } from "./placing.ts";
import type { Change } from "./real_tree.ts";
import { sizeIn } from "./stamps.ts";

export const SAVED_DAYS = 30;
/** Once this much is saved of one file, a run saves no later version of it. */
const MOST_BYTES_OF_A_FILE = 100 * 1024 * 1024;

/** Where files are saved. */
export interface SavingPlace {
  /** Saved files keep their paths from this folder. */
  cwd: string;
  /** The parent of the saved folders, and the one to use if that cannot be written. */
  lasting: string;
  temporary: string;
}

/** What a run has saved so far. Tests that render at the same time see the same change. */
export interface SavedInRun {
  byVersion: Map<string, string>;
  bytesByPath: Map<string, number>;
}

/** What has been saved for one test. */
export interface Saved {
  folder?: string;
  /** For each changed or removed file, whether the first content that the test saw is saved. */
  files: Map<string, boolean>;
}

export function nothingSaved(): SavedInRun {
  return { byVersion: new Map(), bytesByPath: new Map() };
}

function newFolder({ lasting, temporary }: SavingPlace): string {
  const prefix = `quarto-smoke-saved-${new Date().toISOString().slice(0, 10)}-`;
  try {
    mkdirSync(lasting, { recursive: true });
    return mkdtempSync(join(lasting, prefix));
  } catch {
    return mkdtempSync(join(temporary, prefix));
  }
}

/** A second version of `x.csv` in the same folder is `x.csv.2`. */
function freePathFor(path: string, folder: string, cwd: string): string {
  const first = isInside(cwd, path)
    ? join(folder, relative(cwd, path))
    : pathMapping(join(folder, "elsewhere")).inside(path);
  let free = first;
  for (let version = 2; kindOf(free); version++) free = `${first}.${version}`;
  mkdirSync(dirname(free), { recursive: true });
  return free;
}

/** A hard link takes no room, but not every file system has them. */
function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copy(from, to);
  }
}

/** Saves what the changed and removed files held before, and records the outcome in `saved`. */
export function saveEarlierContent(
  changes: Change[],
  { root, files }: EarlierFiles,
  saved: Saved,
  place: SavingPlace,
  inRun = nothingSaved(),
): void {
  function save(file: EarlierFile): boolean {
    const known = inRun.byVersion.get(versionOf(file));
    const bytes = inRun.bytesByPath.get(file.path) ?? 0;
    const from = known ?? (bytes < MOST_BYTES_OF_A_FILE && earlierContentOf(file, root));
    if (!from) return false;
    let to: string | undefined;
    try {
      saved.folder ??= newFolder(place);
      to = freePathFor(file.path, saved.folder, place.cwd);
      if (known) linkOrCopy(known, to);
      else copy(from, to);
    } catch {
      // The disk may be full. Half a file must not pass for the earlier content.
      if (to) rmSync(to, { force: true });
      return false;
    }
    inRun.byVersion.set(versionOf(file), to);
    if (!known) inRun.bytesByPath.set(file.path, bytes + sizeIn(file.stamp));
    return true;
  }

  const changed = new Set(changes.map(({ path }) => path));
  for (const file of files.filter(({ path }) => changed.has(path))) {
    const isSaved = save(file);
    if (!saved.files.has(file.path)) saved.files.set(file.path, isSaved);
  }
}
