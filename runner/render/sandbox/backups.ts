// The sandbox's copy of a file is also its backup. But code may overwrite both the copy and the real
// file, and some watched files have no copy. So before code runs we make backups too, within limits.
import { join } from "node:path";
import { remembered } from "../../base/remembered.ts";
import { pathMapping } from "./path_mapping.ts";
import { copy } from "./placing.ts";
import type { Copied } from "./real_tree.ts";
import { fileStampAt, FOLDER_STAMP, sizeIn, stampOf } from "./stamps.ts";

/** One of the user's files before a render, and where its content can be had. */
export interface EarlierFile {
  path: string;
  stamp: string;
  /** The stamp of the sandbox's copy, if that has the same content. */
  copyStamp?: string;
  backup?: string;
}

/** The watched files before a render in the sandbox at `root`. */
export interface EarlierFiles {
  root: string;
  files: EarlierFile[];
}

const MB = 1024 * 1024;

/** docs/sandbox.md has these figures. */
const BUDGETS = {
  /** For files that the sources name, or that the sandbox has no copy of. */
  atRisk: { files: 2000, bytes: 256 * MB },
  others: { files: 500, bytes: 16 * MB },
};
/** Old versions stay until the run ends, so a file that keeps changing must not fill the disk. */
const MOST_BYTES_IN_A_RUN = 1024 * MB;

const backupsIn = remembered(() => ({ byVersion: new Map<string, string>(), bytes: 0 }));

export function versionOf({ path, stamp }: EarlierFile): string {
  return `${stamp} ${path}`;
}

export function earlierFiles(stamps: Map<string, string>, copied: Copied): EarlierFile[] {
  const files: EarlierFile[] = [];
  for (const [path, stamp] of stamps) {
    if (stamp === FOLDER_STAMP) continue;
    const made = copied.get(path);
    files.push({ path, stamp, copyStamp: made?.source === stamp ? made.copy : undefined });
  }
  return files;
}

function backupOf(file: EarlierFile, workspace: string): string | undefined {
  const backups = backupsIn(workspace);
  const known = backups.byVersion.get(versionOf(file));
  if (known || backups.bytes > MOST_BYTES_IN_A_RUN) return known;
  const backup = join(workspace, `b${crypto.randomUUID()}`);
  backups.bytes += sizeIn(file.stamp);
  try {
    if (stampOf(copy(file.path, backup)) !== file.stamp) return undefined;
  } catch {
    // If the file then changes, the report says that there is no copy.
    return undefined;
  }
  backups.byVersion.set(versionOf(file), backup);
  return backup;
}

/** Sets `backup` for as many files as the budgets allow: the `named` ones, then the smallest. */
export function makeBackups(files: EarlierFile[], named: Set<string>, workspace: string): void {
  const left = structuredClone(BUDGETS);
  const sorted = files
    .map((file) => ({ file, isNamed: named.has(file.path), bytes: sizeIn(file.stamp) }))
    .sort((a, b) => Number(b.isNamed) - Number(a.isNamed) || a.bytes - b.bytes);
  for (const { file, isNamed, bytes } of sorted) {
    const budget = isNamed || !file.copyStamp ? left.atRisk : left.others;
    if (budget.files === 0 || bytes > budget.bytes) continue;
    budget.files--;
    budget.bytes -= bytes;
    file.backup = backupOf(file, workspace);
  }
}

/** A file that still holds what `file` held before the render, if there is one. */
export function earlierContentOf(file: EarlierFile, root: string): string | undefined {
  if (file.backup && fileStampAt(file.backup)) return file.backup;
  const inSandbox = pathMapping(root).inside(file.path);
  return file.copyStamp && fileStampAt(inSandbox) === file.copyStamp ? inSandbox : undefined;
}
