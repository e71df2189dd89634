import type { Result, Verdict } from "../model/result.ts";
import { isWritten } from "../model/snapshot.ts";
import type { Pipeline } from "./pipeline.ts";
import type { Run } from "./run.ts";
import type { Worker } from "./workers.ts";

/** Another try would not help with these, and might hide or repeat the harm. */
const NEVER_RETRIED: Verdict["fault"][] = ["needs-quarto", "stopped", "tree-changed"];

function forRepeat(worker: Worker): Worker {
  return { ...worker, isWarm: false, isRepeat: true };
}

/** A snapshot that one try wrote just matches in the next, so we carry the write over. */
function withWritesOf(earlier: Result, later: Result): Result {
  const written = earlier.snapshots?.filter(isWritten) ?? [];
  const others = later.snapshots?.filter(({ file }) => !written.some((use) => use.file === file));
  return written.length > 0 ? { ...later, snapshots: [...written, ...others ?? []] } : later;
}

/** Whether the render succeeded, and only site rules failed. A cold render would find the same. */
function isAboutContent({ kind, findings, verdict }: Result): boolean {
  const errors = findings.filter(({ severity }) => severity === "error");
  return !verdict.fault && (kind === "site" || errors.every(({ page }) => page !== undefined));
}

/** Repeats a warm worker's failure in a new Quarto process, and reports that result. */
export function withColdConfirmation(pipeline: Pipeline, { workers }: Run): Pipeline {
  return async (test, worker) => {
    const result = await pipeline(test, worker);
    const { warm, fault, findings } = result.verdict;
    if (result.status !== "failed" || !warm || isAboutContent(result)) return result;
    if (fault === "crash") {
      workers.note(`${findings[0].message}, so ${test.name} is rendered again, cold`);
    }
    return withWritesOf(result, await pipeline(test, forRepeat(worker)));
  };
}

/** `--retries`. A flaky test keeps what went wrong the first time, as warnings. */
export function withRetries(pipeline: Pipeline, { settings }: Run): Pipeline {
  const mayRetry = ({ status, verdict: { fault } }: Result): boolean =>
    status === "failed" && !NEVER_RETRIED.includes(fault);
  return async (test, worker) => {
    const first = await pipeline(test, worker);
    let last = first;
    let attempts = 1;
    for (; attempts <= settings.retries && mayRetry(last); attempts++) {
      last = withWritesOf(last, await pipeline(test, forRepeat(worker)));
    }
    if (attempts === 1) return first;
    if (last.status === "failed") return { ...last, attempts };
    const findings = first.findings.map((each) => ({ ...each, severity: "warning" as const }));
    return { ...last, status: "flaky", attempts, findings, log: first.log };
  };
}
