import { count } from "../base/phrases.ts";
import type { Reporter } from "../model/events.ts";
import type { Report, TestResult } from "../model/report.ts";
import { isLuaSuite, rendersProject, type Test } from "../model/test.ts";
import { compareVersions } from "../model/versions.ts";
import type { Baseline } from "./baseline/baseline.ts";
import { type Pipeline, runTest } from "./pipeline.ts";
import { runPool } from "./pool.ts";
import { type Batch, batchesOf } from "./prepare.ts";
import { withColdConfirmation, withRetries } from "./repeat.ts";
import { blankResult, resultOf, resultWithoutRunning, verdictOfError } from "./result.ts";
import { type Run, startRun } from "./run.ts";
import { isRendered, reusesRenders, type Settings } from "./settings.ts";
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

function summaryOf(tests: Test[], size: number, all: Workers[]): string {
  const [{ settings, quarto }] = all;
  const renders = tests.some((test) => isRendered(test, settings));
  const titles = all.map(({ title }, at) => at > 0 ? title.replace("Quarto ", "") : title);
  const how = renders ? ` with ${titles.join(", ")}` : "";
  const why = renders && !quarto && settings.renderer === "auto" ? " (no Quarto found)" : "";
  return `${count(tests.length, "test")} on ${count(size, "worker")}${how}${why}`;
}

function basePipeline(batch: Batch, run: Run): Pipeline {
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

/** Under `--update-snapshots`, the newest Quarto must write the snapshots before the others run. */
function newestQuartoFirst<Each extends Batch>(
  batches: Each[],
  { updateSnapshots }: Settings,
): Each[][] {
  if (!updateSnapshots) return [batches];
  const byVersion = Map.groupBy(batches, ({ tests: [{ quarto }] }) => quarto?.label ?? "");
  return [...byVersion].sort(([a], [b]) => compareVersions(b, a)).map(([, group]) => group);
}

/** Runs tests, longest first, and emits every event but the last. Each test gets a result. */
export async function runTests(
  tests: Test[],
  all: Workers[],
  options: RunOptions,
): Promise<Report> {
  const { emit, interruption } = options;
  const { settings } = all[0];
  const failedFast = new AbortController();
  const signal = AbortSignal.any([interruption, failedFast.signal]);
  const runs = all.map((workers): Run => ({
    ...startRun(workers, signal),
    baseline: options.baseline,
    onPage: ({ name }, page) => emit({ type: "page", name, page }),
  }));
  const caches = settings.cache && !settings.inPlace
    ? runs.map((await import("./cache.ts")).openCache)
    : [];
  const parts = reusesRenders(tests, settings) ? await import("./partial/mod.ts") : undefined;
  const inParts = runs.map((run, at) => parts?.partialRenders(run, caches.at(at)));
  const quartoIndexOf = ({ quarto }: Test): number =>
    quarto ? all.findIndex(({ settings }) => settings.quarto === quarto.path) : 0;
  const weight = ({ tests }: Batch): number =>
    tests.reduce((sum, test) => sum + options.estimate(test), 0);
  // With no timings, a whole project is likely to take longest.
  const isProject = ({ tests: [test] }: Batch): number =>
    Number(test.kind !== "suite" && rendersProject(test));
  const batches = [...Map.groupBy(tests, quartoIndexOf)].flatMap(([at, own]) =>
    batchesOf(own, runs[at]).map((batch) => ({ ...batch, group: own[0].quarto?.label }))
  ).sort((a, b) => weight(b) - weight(a) || isProject(b) - isProject(a));
  const { together = [], alone = [] } = Object.groupBy(
    batches,
    ({ tests }) => runsAlone(tests[0], settings) ? "alone" : "together",
  );
  const size = Math.min(settings.workers, together.length || Math.min(alone.length, 1));
  emit({ type: "start", tests: tests.length, summary: summaryOf(tests, size, all) });

  const began = performance.now();
  const secondsSince = (start: number): number => Math.round(performance.now() - start) / 1000;
  const results = new Map<Test, TestResult>();
  const withClashes = snapshotClashes();
  const work = async (batch: Batch, worker: number): Promise<void> => {
    const at = quartoIndexOf(batch.tests[0]);
    const run = runs[at];
    const cache = caches.at(at);
    const workers = all[at];
    await Promise.all(all.filter((other) => other !== workers).map((other) => other.rest(worker)));
    const guarded = withTreeGuard(basePipeline(batch, run), run);
    const partial = inParts[at]?.(guarded) ?? guarded;
    const cached = cache?.around(partial) ?? partial;
    const pipeline = withRetries(withColdConfirmation(cached, run), run);
    for (const test of batch.tests) {
      const start = secondsSince(began);
      const started = performance.now();
      emit({ type: "test-start", name: test.name, worker });
      const { verdict, ...ran } = await resultWithoutRunning(test, run) ??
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
  for (const group of newestQuartoFirst(together, settings)) {
    await runPool(group, size, signal, work);
  }
  for (const group of newestQuartoFirst(alone, settings)) await runPool(group, 1, signal, work);
  caches[0]?.store.trim();

  const reason = `not run: ${interruption.aborted ? "interrupted" : "stopped by --fail-fast"}`;
  return {
    version: 1,
    startedAt: runs[0].now,
    seconds: secondsSince(began),
    tests: tests.map((test) =>
      results.get(test) ?? { ...blankResult(test, runs[0].host.cwd), status: "skipped", reason }
    ),
    ...interruption.aborted ? { interrupted: true } : {},
  };
}
