import { setTimeout as pause } from "node:timers/promises";
import { isDocument } from "../base/paths.ts";
import { isScriptDocument } from "../base/script.ts";
import type { Result } from "../model/result.ts";
import type { Test } from "../model/test.ts";
import type { Original } from "../render/sandbox/code_sandbox.ts";
import { type Change, changesBetween, isAlike } from "../render/sandbox/real_tree.ts";
import {
  isOurReport,
  keepBackups,
  treeChanged,
  unexplained,
} from "../render/sandbox/tree_changed.ts";
import type { Pipeline } from "./pipeline.ts";
import { resultOf } from "./result.ts";
import type { Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import { lockForRender } from "./render_lock.ts";
import type { Worker } from "./workers.ts";

/** What happened to the user's tree while a test rendered. It may be anyone's doing. */
interface Observed {
  tree?: Original["tree"];
  changes: Change[];
  /** Those that the test's own code asks for. */
  explained: Change[];
  /** What changed files held before, by their paths. */
  backups: Map<string, string>;
  milliseconds: number;
}

const PAUSE_MS = { least: 1000, most: 10_000 };

async function watched(
  pipeline: Pipeline,
  test: Test,
  worker: Worker,
  { workers }: Run,
): Promise<[Result, Observed]> {
  const seen: Observed = { changes: [], explained: [], backups: new Map(), milliseconds: 0 };
  const render: Worker["render"] = async (request, signal) => {
    const { original } = request.sandbox;
    if (!original) return worker.render(request, signal);
    const [before, began] = [original.tree.recent(), performance.now()];
    try {
      return await worker.render(request, signal);
    } finally {
      const changes = changesBetween(before, original.tree.now()).filter((c) => !isOurReport(c));
      seen.tree = original.tree;
      seen.milliseconds += performance.now() - began;
      seen.changes = seen.changes.concat(changes);
      if (changes.length > 0) {
        seen.explained = seen.explained.concat(original.explainedByCode(changes));
        keepBackups(changes, original, seen.backups, workers.workspace);
      }
    }
  };
  return [await pipeline(test, { ...worker, render }), seen];
}

/**
 * The changes that stop while nothing renders, and come again when this test renders alone. A save
 * by the user does not come again, and another program's writes do not stop.
 */
async function repeated(
  pipeline: Pipeline,
  test: Test,
  worker: Worker,
  run: Run,
  { tree, changes, milliseconds }: Observed,
): Promise<Change[]> {
  // Someone who is writing a document may well save it during both renders.
  let suspects = changes.filter(({ path }) => !isDocument(path) && !isScriptDocument(path));
  if (suspects.length === 0) return [];
  using _alone = await lockForRender(run.settings.locks ?? run.workers.workspace, "alone");
  const before = tree!.now();
  const wait = Math.min(Math.max(milliseconds, PAUSE_MS.least), PAUSE_MS.most);
  await pause(wait, undefined, { signal: run.signal }).catch(() => {});
  const meanwhile = changesBetween(before, tree!.now());
  suspects = suspects.filter((change) => !meanwhile.some((other) => isAlike(change, other)));
  if (suspects.length === 0) return [];
  const unchecked: Worker = { ...worker, verify: () => Promise.resolve({ findings: [] }) };
  const [, again] = await watched(pipeline, test, unchecked, run);
  return suspects.filter((change) => again.changes.some((other) => isAlike(change, other)));
}

/** Fails a test whose code wrote to the user's own tree, whatever else came of it. */
export function withTreeGuard(pipeline: Pipeline, run: Run): Pipeline {
  const { settings, workers, host } = run;
  const firstTry = async (test: Test, worker: Worker): Promise<[Result, Observed]> => {
    using _shared = await lockForRender(settings.locks ?? workers.workspace, "shared");
    return await watched(pipeline, test, worker, run);
  };
  return async (test, worker) => {
    if (!isRendered(test, settings)) return pipeline(test, worker);
    const [result, seen] = await firstTry(test, worker);
    if (seen.changes.length === 0) return result;
    const { fault, findings } = result.verdict;
    const isSettled = seen.explained.length > 0 || fault === "timeout" || fault === "stopped";
    const written = isSettled ? seen.explained : await repeated(pipeline, test, worker, run, seen);
    if (written.length === 0) {
      workers.note(unexplained(test.name, seen.changes, seen.backups, host));
      // A baseline keeps a test's last result, which must not be that of the unchecked render.
      return resultOf(test, result.verdict, run);
    }
    const found = [treeChanged(written, seen.backups, host), ...findings];
    return resultOf(test, {
      ...result.verdict,
      findings: found,
      fault: "tree-changed",
      warm: false,
    }, run);
  };
}
