import { basename, dirname } from "node:path";
import type { Scope } from "./scope.ts";
import { type Survey, survey } from "./survey.ts";

/** The user's own files. One look at them ends a render and serves for the start of the next. */
export interface RealTree {
  /** The last look, if that was a moment ago, or else a new one. */
  recent(): Survey;
  now(): Survey;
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

export function realTree(scope: Scope): RealTree {
  let last: { survey: Survey; at: number } | undefined;
  const now = (): Survey => (last = { survey: survey(scope), at: performance.now() }).survey;
  return {
    now,
    recent: () => last && performance.now() - last.at < RECENT_MS ? last.survey : now(),
  };
}

export function changesBetween({ stamps: before }: Survey, { stamps: after }: Survey): Change[] {
  const changes: Change[] = [];
  for (const [path, stamp] of after) {
    const old = before.get(path);
    if (old !== stamp) changes.push({ path, how: old ? "changed" : "created" });
  }
  for (const path of before.keys()) if (!after.has(path)) changes.push({ path, how: "removed" });
  return changes.filter(({ path }) => !NOISE.test(basename(path)) && !EDITORS_FOLDER.test(path));
}

/** Whether two changes look like one habit. New files may be named after the clock. */
export function isAlike(a: Change, b: Change): boolean {
  return a.path === b.path ||
    (a.how === "created" && b.how === "created" && dirname(a.path) === dirname(b.path));
}
