import { basename, dirname } from "node:path";
import { fileStampAt } from "./stamps.ts";

/** The state of the watched files at one moment. */
export interface FileStates {
  /** By path, for files and folders. */
  stamps: Map<string, string>;
  /** Those paths in which a change is reported, but fails no test. */
  unblamed: Set<string>;
}

/** The user's own files. The look that ends one render also serves for the start of the next. */
export interface RealTree<States extends FileStates = FileStates> {
  /** The last look, if that was a moment ago, or else a new one. */
  recent(): States;
  now(): States;
}

/** For each of the user's files that was copied: its stamp, and that of the copy when it was new. */
export type Copied = Map<string, { source: string; copy: string }>;

/** The user's files that are compared before and after a render, and the sandbox's copies of them. */
export interface WatchedFiles {
  tree: RealTree;
  copied: Copied;
}

export interface Change {
  path: string;
  how: "created" | "changed" | "removed";
}

const RECENT_MS = 1000;
/** What editors, file managers and `--update-snapshots` write. */
const NOISE =
  /^(?:\.#|\.~lock|~\$|4913$|\.DS_Store$)|(?:\.sw[a-px]|~|\.snapshot(?:\.png)?|\.smoke-tmp)$/;
const EDITORS_FOLDER = /[\\/]\.(?:Rproj\.user|ipynb_checkpoints|idea|vscode)(?:[\\/]|$)/;

export function realTree<States extends FileStates>(look: () => States): RealTree<States> {
  let last: { states: States; at: number } | undefined;
  function now(): States {
    last = { states: look(), at: performance.now() };
    return last.states;
  }
  return {
    now,
    recent: () => last && performance.now() - last.at < RECENT_MS ? last.states : now(),
  };
}

/** The state of just these files, in which no change fails a test. */
export function statesOfFiles(paths: string[]): FileStates {
  const stamps = new Map<string, string>();
  for (const path of paths) {
    const stamp = fileStampAt(path);
    if (stamp) stamps.set(path, stamp);
  }
  return { stamps, unblamed: new Set(paths) };
}

export function isNoise({ path }: Change): boolean {
  return NOISE.test(basename(path)) || EDITORS_FOLDER.test(path);
}

export function changesBetween(before: FileStates, after: FileStates): Change[] {
  const changes: Change[] = [];
  for (const [path, stamp] of after.stamps) {
    const old = before.stamps.get(path);
    if (old === stamp) continue;
    if (old) changes.push({ path, how: "changed" });
    // A new file loses nothing, so it matters only where it could fail a test.
    else if (!after.unblamed.has(path)) changes.push({ path, how: "created" });
  }
  for (const [path, stamp] of before.stamps) {
    // A survey that stops at its limit may miss a file that is still there.
    const isGone = !after.stamps.has(path) && fileStampAt(path) !== stamp;
    if (isGone) changes.push({ path, how: "removed" });
  }
  return changes.filter((change) => !isNoise(change));
}

/** Whether the same code could have made both changes. It may name new files after the time. */
export function isAlike(a: Change, b: Change): boolean {
  return a.path === b.path ||
    (a.how === "created" && b.how === "created" && dirname(a.path) === dirname(b.path));
}
