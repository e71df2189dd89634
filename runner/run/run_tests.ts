import { count } from "../base/phrases.ts";
import type { Reporter } from "../model/events.ts";
import type { Report, TestResult } from "../model/report.ts";
import type { Test } from "../model/test.ts";
import { readSources, type RunContext } from "./context.ts";
import type { Engine } from "./engine.ts";
import { type Job, jobsOf, runJob } from "./job.ts";
import { runPool } from "./pool.ts";
import { blankResult, isRendered } from "./result.ts";
import type { Settings } from "./settings.ts";
import { secondsSince, stopwatch } from "./stopwatch.ts";

export interface Run {
  settings: Settings;
  engine: Engine;
  emit: Reporter;
  /** Fires on Ctrl-C. */
  interruption: AbortSignal;
  /** The seconds that a test is likely to take. */
  estimate(test: Test): number;
  /** Adds what only the caller knows to a result, before anyone sees it. */
  annotate(test: Test, result: TestResult): TestResult;
}

function summaryOf(tests: Test[], workers: number, { settings, engine }: Run): string {
  const renders = tests.some((test) => isRendered(test, settings));
  const how = renders ? ` with ${engine.title}` : "";
  const why = renders && !engine.quarto && settings.renderer === "auto" ? " (no Quarto found)" : "";
  return `${count(tests.length, "test")} on ${count(workers, "worker")}${how}${why}`;
}

async function contextOf(
  { settings, engine, emit }: Run,
  signal: AbortSignal,
): Promise<RunContext> {
  const { host } = engine;
  const context: RunContext = {
    ...readSources(settings.profiles),
    settings,
    engine,
    host,
    signal,
    now: host.now().toISOString(),
    note: (message) => emit({ type: "note", message }),
  };
  if (!settings.cache || settings.inPlace) return context;
  const { openResultCache } = await import("./result_cache.ts");
  return { ...context, cache: openResultCache(context) };
}

/** Runs tests, longest first, and emits every event but the last. Each test gets a result. */
export async function runTests(tests: Test[], run: Run): Promise<Report> {
  const { settings, engine, emit, interruption } = run;
  const failedFast = new AbortController();
  const context = await contextOf(run, AbortSignal.any([interruption, failedFast.signal]));
  const weight = (job: Job): number => job.tests.reduce((sum, test) => sum + run.estimate(test), 0);
  const jobs = jobsOf(tests, context).sort((a, b) => weight(b) - weight(a));
  const workers = Math.min(settings.workers, jobs.length);
  emit({ type: "start", tests: tests.length, summary: summaryOf(tests, workers, run) });

  const began = performance.now();
  const results = new Map<Test, TestResult>();
  await runPool(jobs, workers, context.signal, (job, worker) => {
    const watch = stopwatch<Test>(began);
    return runJob(job, engine.lane(worker), context, {
      onStart(test) {
        watch.switchTo(test);
        emit({ type: "test-start", name: test.name, worker });
      },
      onEnd(test, plain) {
        const timed = { ...plain, worker, ...watch.stop(test) };
        const result = run.annotate(test, timed);
        results.set(test, result);
        emit({ type: "test-end", result });
        if (settings.failFast && result.status === "failed") failedFast.abort();
      },
    });
  });
  context.cache?.trim();

  const reason = `not run: ${interruption.aborted ? "interrupted" : "stopped by --fail-fast"}`;
  const notRun = (test: Test): TestResult => ({
    ...blankResult(test, engine.host.cwd),
    status: "skipped",
    reason,
  });
  return {
    version: 1,
    startedAt: context.now,
    seconds: secondsSince(began),
    tests: tests.map((test) => results.get(test) ?? notRun(test)),
    ...interruption.aborted ? { interrupted: true } : {},
  };
}
