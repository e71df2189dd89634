import { count } from "../base/phrases.ts";
import type { Reporter } from "../model/events.ts";
import type { Report, TestResult } from "../model/report.ts";
import { isLuaSuite, type Test } from "../model/test.ts";
import type { Baseline } from "./baseline/baseline.ts";
import { type Pipeline, runTest } from "./pipeline.ts";
import { runPool } from "./pool.ts";
import { type Batch, batchesOf } from "./prepare.ts";
import { withColdConfirmation, withRetries } from "./repeat.ts";
import { blankResult, resultOf, verdictOfError, withoutRunning } from "./result.ts";
import { type Run, startRun } from "./run.ts";
import { isRendered, reusesRenders } from "./settings.ts";
import { snapshotClashes } from "./snapshot_clashes.ts";
import { runsAlone } from "./suites/layout.ts";
import { withTreeGuard } from "./tree_guard.ts";
import type { Workers } from "./workers.ts";

export interface RunOptions {
  emit: Reporter;
  /** Fires on Ctrl-C. */
  interruption: AbortSignal;
  baseline?: Baseline;
  /** The seconds that a test is likely to take. */
  estimate(test: Test): number;
  /** Adds what only the caller knows to a result, before anyone sees it. */
  annotate(test: Test, result: TestResult): TestResult;
}

function summaryOf(tests: Test[], size: number, { settings, quarto, title }: Workers): string {
  const renders = tests.some((test) => isRendered(test, settings));
  const how = renders ? ` with ${title}` : "";
  const why = renders && !quarto && settings.renderer === "auto" ? " (no Quarto found)" : "";
  return `${count(tests.length, "test")} on ${count(size, "worker")}${how}${why}`;
}

function once(batch: Batch, run: Run): Pipeline {
  return async (test, worker) => {
    if (test.kind !== "suite") return runTest(test, worker, run, batch);
    if (isLuaSuite(test.path)) {
      const { runLuaSuite } = await import("./suites/run_lua_suite.ts");
      return resultOf(test, await runLuaSuite(test, worker, run), run);
    }
    const { runSuite } = await import("./suites/run_suite.ts");
    return resultOf(test, await runSuite(test, run).catch(verdictOfError), run);
  };
}

/** Runs tests, longest first, and emits every event but the last. Each test gets a result. */
export async function runTests(
  tests: Test[],
  workers: Workers,
  options: RunOptions,
): Promise<Report> {
  const [{ emit, interruption }, { settings }] = [options, workers];
  const failedFast = new AbortController();
  const signal = AbortSignal.any([interruption, failedFast.signal]);
  const run: Run = {
    ...startRun(workers, signal),
    baseline: options.baseline,
    onPage: ({ name }, page) => emit({ type: "page", name, page }),
  };
  const cache = settings.cache && !settings.inPlace
    ? (await import("./cache.ts")).openCache(run)
    : undefined;
  const inParts = reusesRenders(tests, settings)
    ? (await import("./partial/mod.ts")).partialRenders(run, cache)
    : undefined;
  const weight = ({ tests }: Batch): number =>
    tests.reduce((sum, test) => sum + options.estimate(test), 0);
  const batches = batchesOf(tests, run).sort((a, b) => weight(b) - weight(a));
  const { together = [], alone = [] } = Object.groupBy(
    batches,
    ({ tests }) => runsAlone(tests[0], settings) ? "alone" : "together",
  );
  const size = Math.min(settings.workers, together.length || Math.min(alone.length, 1));
  emit({ type: "start", tests: tests.length, summary: summaryOf(tests, size, workers) });

  const began = performance.now();
  const secondsSince = (start: number): number => Math.round(performance.now() - start) / 1000;
  const results = new Map<Test, TestResult>();
  const withClashes = snapshotClashes();
  const work = async (batch: Batch, worker: number): Promise<void> => {
    const guarded = withTreeGuard(once(batch, run), run);
    const partial = inParts?.(guarded) ?? guarded;
    const cached = cache?.around(partial) ?? partial;
    const pipeline = withRetries(withColdConfirmation(cached, run), run);
    for (const test of batch.tests) {
      const [start, started] = [secondsSince(began), performance.now()];
      emit({ type: "test-start", name: test.name, worker });
      const { verdict, ...ran } = await withoutRunning(test, run) ??
        await pipeline(test, workers.get(worker));
      if (verdict.fault === "stopped") break;
      const result = options.annotate(test, {
        ...withClashes(ran),
        worker,
        start,
        seconds: secondsSince(started),
      });
      results.set(test, result);
      emit({ type: "test-end", result });
      if (settings.failFast && result.status === "failed") failedFast.abort();
    }
    for (const sandbox of batch.sandboxes.splice(0)) sandbox.remove();
  };
  await runPool(together, size, run.signal, work);
  await runPool(alone, 1, run.signal, work);
  cache?.store.trim();

  const reason = `not run: ${interruption.aborted ? "interrupted" : "stopped by --fail-fast"}`;
  return {
    version: 1,
    startedAt: run.now,
    seconds: secondsSince(began),
    tests: tests.map((test) =>
      results.get(test) ?? { ...blankResult(test, run.host.cwd), status: "skipped", reason }
    ),
    ...interruption.aborted ? { interrupted: true } : {},
  };
}
