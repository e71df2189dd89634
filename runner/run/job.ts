import { dirname } from "node:path";
import { hasErrors } from "../model/finding.ts";
import type { TestResult } from "../model/report.ts";
import type { Test } from "../model/test.ts";
import { type Attempt, checkExisting, renderAndCheck } from "./attempt.ts";
import {
  momentOf,
  projectDirOf,
  type RenderedTest,
  rendersProject,
  type RunContext,
} from "./context.ts";
import type { Lane } from "./engine.ts";
import { type Outcome, outcomeOfError } from "./outcome.ts";
import { blankResult, isRendered, resultOf, skipReason } from "./result.ts";

/** Tests that run one after another on one worker, because they share a project's render. */
export interface Job {
  tests: Test[];
  /** A folder that no other job may render in meanwhile. */
  lock?: string;
}

export interface JobListener {
  onStart(test: Test): void;
  onEnd(test: Test, result: TestResult): void;
}

export function jobsOf(tests: Test[], context: RunContext): Job[] {
  const { settings } = context;
  const groups = Map.groupBy(
    tests,
    (test) =>
      test.kind === "document" && isRendered(test, settings) && rendersProject(test)
        ? JSON.stringify([test.projectDir, context.profilesOf(test), momentOf(test, settings)])
        : test,
  );
  return [...groups.values()].map((tests) => ({
    tests,
    lock: settings.inPlace ? projectDirOf(tests[0]) ?? dirname(tests[0].path) : undefined,
  }));
}

/** The result of a test that is invalid, skipped or cached. */
function settled(test: Test, context: RunContext): TestResult | undefined {
  const blank = blankResult(test, context.host.cwd);
  if (hasErrors(test.findings)) return { ...blank, status: "failed", findings: test.findings };
  const reason = skipReason(test, context);
  if (reason !== undefined) return { ...blank, status: "skipped", reason };
  if (test.kind === "suite" || !isRendered(test, context.settings)) return undefined;
  try {
    const outcome = context.cache?.verdict(test);
    const result = outcome && resultOf(test, outcome, context);
    return result?.status === "passed" ? result : undefined;
  } catch (error) {
    return resultOf(test, outcomeOfError(error), context);
  }
}

async function* outcomes(tests: Test[], attempt: Attempt): AsyncGenerator<Outcome> {
  const [first] = tests;
  if (first.kind === "suite") {
    const { runSuite } = await import("./suites/run_suite.ts");
    yield await runSuite(first, attempt.context).catch(outcomeOfError);
  } else if (isRendered(first, attempt.context.settings)) {
    yield* renderAndCheck(tests as RenderedTest[], attempt);
  } else {
    yield await checkExisting(first, attempt).catch(outcomeOfError);
  }
}

/** Runs a job to its results. A test that the run's stop cuts short gets none. */
export async function runJob(
  job: Job,
  lane: Lane,
  context: RunContext,
  listener: JobListener,
): Promise<void> {
  let pending = job.tests.filter((test) => {
    const result = settled(test, context);
    if (result) listener.onEnd(test, result);
    return !result;
  });
  const failures = new Map<Test, TestResult[]>();
  for (let isCold = false; pending.length > 0; isCold = true) {
    const [tests, again] = [pending, [] as Test[]];
    let index = 0;
    listener.onStart(tests[0]);
    for await (const outcome of outcomes(tests, { lane, context, isCold })) {
      if (outcome.fault === "stopped") return;
      const test = tests[index++];
      const result = resultOf(test, outcome, context);
      const earlier = failures.get(test) ?? [];
      const mayRetry = earlier.length < context.settings.retries &&
        outcome.fault !== "needs-quarto";
      if (result.status === "failed" && (outcome.warm || mayRetry)) {
        if (outcome.fault === "crash" && outcome.warm) {
          context.note(`${outcome.findings[0].message}, so ${test.name} is rendered again, cold`);
        }
        if (!outcome.warm) failures.set(test, [...earlier, result]);
        again.push(test);
      } else {
        listener.onEnd(test, earlier.length > 0 ? afterRetries(result, earlier) : result);
      }
      if (index < tests.length) listener.onStart(tests[index]);
    }
    pending = again;
  }
}

/** A flaky test keeps what went wrong the first time, as warnings. */
function afterRetries(result: TestResult, earlier: TestResult[]): TestResult {
  const attempts = earlier.length + 1;
  if (result.status === "failed") return { ...result, attempts };
  const [{ findings, log }] = earlier;
  const warnings = findings.map((finding) => ({ ...finding, severity: "warning" as const }));
  return { ...result, status: "flaky", attempts, findings: warnings, log };
}
