import { resolve } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { isDocument, isInside } from "../base/paths.ts";
import { rememberedFor } from "../base/remembered.ts";
import { removeOlderThan } from "../base/remove.ts";
import { isScriptDocument } from "../base/script.ts";
import type { Result } from "../model/result.ts";
import type { RenderedTest, Test } from "../model/test.ts";
import { earlierFiles, makeBackups } from "../render/sandbox/backups.ts";
import { recordRender } from "../render/sandbox/interrupted.ts";
import {
  type Change,
  changesBetween,
  isAlike,
  type RealTree,
} from "../render/sandbox/real_tree.ts";
import {
  nothingSaved,
  type Saved,
  SAVED_DAYS,
  type SavedInRun,
  saveEarlierContent,
  type SavingPlace,
} from "../render/sandbox/saved_files.ts";
import { changesNote, isOurReport, treeChanged } from "../render/sandbox/tree_changed.ts";
import { cacheFolder, savingPlace } from "../render/workspace.ts";
import { type Pipeline, runTest } from "./pipeline.ts";
import type { Batch } from "./prepare.ts";
import { resultOf } from "./result.ts";
import type { Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import { lockForRender } from "./render_lock.ts";
import type { Worker } from "./workers.ts";

/** What happened to the user's files while a test rendered. Anyone may have done it. */
interface Observed {
  tree?: RealTree;
  changes: Change[];
  /** Those that could fail the test, and those of them that its own code asks for. */
  suspect: Change[];
  explained: Change[];
  saved: Saved;
  milliseconds: number;
}

/** What the tests of one run share. */
interface SharedInRun {
  place: SavingPlace;
  saved: SavedInRun;
  /** The files that have been seen to change. */
  changed: Set<string>;
}

const PAUSE_MS = { least: 1000, most: 10_000 };

const sharedIn = rememberedFor((run: Run): SharedInRun => {
  const place = savingPlace(run.host);
  try {
    removeOlderThan(SAVED_DAYS, place.lasting);
  } catch {
    // A later run tries again.
  }
  return { place, saved: nothingSaved(), changed: new Set() };
});

function nothingObserved(saved: Saved = { files: new Map() }): Observed {
  return { changes: [], suspect: [], explained: [], saved, milliseconds: 0 };
}

/** The worker, with the user's files compared before and after each render. It fills in `seen`. */
function watching(worker: Worker, test: Test, seen: Observed, run: Run): Worker {
  const { workspace } = run.workers;
  const shared = sharedIn(run);
  // CI often puts the cache in the repository, and the run itself writes there.
  const cache = resolve(run.host.cwd, cacheFolder(run.host));
  const isOurs = (change: Change): boolean => isInside(cache, change.path) || isOurReport(change);
  const render: Worker["render"] = async (request, signal) => {
    const { watched, original, root } = request.sandbox;
    if (!watched) return worker.render(request, signal);
    const before = watched.tree.recent();
    const earlier = { root, files: earlierFiles(before.stamps, watched.copied) };
    if (original) makeBackups(earlier.files, original.named, workspace);
    using _record = original &&
      recordRender({ test: test.name, earlier, place: shared.place }, workspace);
    const began = performance.now();
    try {
      return await worker.render(request, signal);
    } finally {
      seen.tree = watched.tree;
      seen.milliseconds += performance.now() - began;
      // With no code the change is not the render's, so a growing log is reported only once.
      const changes = changesBetween(before, watched.tree.now())
        .filter((change) => (original || !shared.changed.has(change.path)) && !isOurs(change));
      if (changes.length > 0) {
        saveEarlierContent(changes, earlier, seen.saved, shared.place, shared.saved);
        for (const { path } of changes) shared.changed.add(path);
        const suspect = changes.filter(({ path }) => !before.unblamed.has(path));
        seen.changes = seen.changes.concat(changes);
        seen.suspect = seen.suspect.concat(suspect);
        seen.explained = seen.explained.concat(original?.explainedByCode(suspect) ?? []);
      }
    }
  };
  return { ...worker, render };
}

/**
 * The changes that stop while nothing renders, and come again when this test renders alone. A save
 * by the user does not come again, and another program's writes do not stop.
 */
async function repeatedChanges(
  pipeline: Pipeline,
  test: Test,
  worker: Worker,
  run: Run,
  seen: Observed,
): Promise<Change[]> {
  // Someone who is writing a document may well save it during both renders.
  let suspects = seen.suspect.filter(({ path }) => !isDocument(path) && !isScriptDocument(path));
  if (suspects.length === 0) return [];
  using _alone = await lockForRender(run.settings.locks ?? run.workers.workspace, "alone");
  const before = seen.tree!.now();
  const wait = Math.min(Math.max(seen.milliseconds, PAUSE_MS.least), PAUSE_MS.most);
  await pause(wait, undefined, { signal: run.signal }).catch(() => {});
  const meanwhile = changesBetween(before, seen.tree!.now());
  suspects = suspects.filter((change) => !meanwhile.some((other) => isAlike(change, other)));
  if (suspects.length === 0) return [];
  const unchecked: Worker = { ...worker, verify: () => Promise.resolve({ findings: [] }) };
  const again = nothingObserved(seen.saved);
  await pipeline(test, watching(unchecked, test, again, run));
  seen.changes = seen.changes.concat(again.changes);
  return suspects.filter((change) => again.changes.some((other) => isAlike(change, other)));
}

/**
 * Saves the earlier content of the user's files that change during a render. Fails a test whose
 * code made the change, whatever else came of it.
 */
export function withTreeGuard(pipeline: Pipeline, run: Run): Pipeline {
  const { settings, workers } = run;
  async function firstTry(test: Test, worker: Worker, seen: Observed): Promise<Result> {
    using _shared = await lockForRender(settings.locks ?? workers.workspace, "shared");
    return await pipeline(test, watching(worker, test, seen, run));
  }
  return async (test, worker) => {
    if (!isRendered(test, settings)) return pipeline(test, worker);
    const seen = nothingObserved();
    const result = await firstTry(test, worker, seen);
    if (seen.changes.length === 0) return result;
    const { place } = sharedIn(run);
    const { fault, findings } = result.verdict;
    const isSettled = seen.explained.length > 0 || fault === "timeout" || fault === "stopped";
    const blamed = isSettled
      ? seen.explained
      : await repeatedChanges(pipeline, test, worker, run, seen);
    if (blamed.length === 0) {
      const when = `while ${test.name} rendered. We cannot tell whether this test did it`;
      workers.note(changesNote(seen.changes, when, seen.saved, place));
      // A baseline keeps a test's last result, which must not be that of the unchecked render.
      return resultOf(test, result.verdict, run);
    }
    return resultOf(test, {
      ...result.verdict,
      findings: [treeChanged(blamed, seen.changes, seen.saved, place), ...findings],
      fault: "tree-changed",
      warm: false,
    }, run);
  };
}

/** `runTest` inside `withTreeGuard`, for a caller that renders the user's files by itself. */
export function runWithTreeGuard(
  test: RenderedTest,
  worker: Worker,
  run: Run,
  batch?: Batch,
): Promise<Result> {
  return withTreeGuard((_, watched) => runTest(test, watched, run, batch), run)(test, worker);
}
