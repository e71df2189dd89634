import type { Result, Verdict } from "../model/result.ts";
import { isWritten } from "../model/snapshot.ts";
import type { Pipeline } from "./pipeline.ts";
import type { Run } from "./run.ts";
import type { Worker } from "./workers.ts";

/** Another try would mend nothing, and might hide or repeat the harm. */
const FINAL: Verdict["fault"][] = ["needs-quarto", "stopped", "tree-changed"];

function afresh(worker: Worker): Worker {
  return { ...worker, isWarm: false, isRepeat: true };
}

/** A snapshot that one try wrote merely matches in the next, but the report must say who wrote it. */
function withWritesOf(earlier: Result, later: Result): Result {
  const written = earlier.snapshots?.filter(isWritten) ?? [];
  const others = later.snapshots?.filter(({ file }) => !written.some((use) => use.file === file));
  return written.length > 0 ? { ...later, snapshots: [...written, ...others ?? []] } : later;
}

/** Quarto rendered the project without a fault, and site rules found something in its pages. */
function isAboutContent({ kind, findings, verdict }: Result): boolean {
  const errors = findings.filter(({ severity }) => severity === "error");
  return !verdict.fault && (kind === "site" || errors.every(({ page }) => page !== undefined));
}

/** A failure in which a warm worker had a part is only believed once a new process repeats it. */
export function withColdConfirmation(pipeline: Pipeline, { workers }: Run): Pipeline {
  return async (test, worker) => {
    const result = await pipeline(test, worker);
    const { warm, fault, findings } = result.verdict;
    if (result.status !== "failed" || !warm || isAboutContent(result)) return result;
    if (fault === "crash") {
      workers.note(`${findings[0].message}, so ${test.name} is rendered again, cold`);
    }
    return withWritesOf(result, await pipeline(test, afresh(worker)));
  };
}

/** `--retries`. A flaky test keeps what went wrong the first time, as warnings. */
export function withRetries(pipeline: Pipeline, { settings }: Run): Pipeline {
  const mayRetry = ({ status, verdict: { fault } }: Result): boolean =>
    status === "failed" && !FINAL.includes(fault);
  return async (test, worker) => {
    const first = await pipeline(test, worker);
    let [last, attempts] = [first, 1];
    for (; attempts <= settings.retries && mayRetry(last); attempts++) {
      last = withWritesOf(last, await pipeline(test, afresh(worker)));
    }
    if (attempts === 1) return first;
    if (last.status === "failed") return { ...last, attempts };
    const findings = first.findings.map((each) => ({ ...each, severity: "warning" as const }));
    return { ...last, status: "flaky", attempts, findings, log: first.log };
  };
}
