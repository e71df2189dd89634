import type { Finding } from "./finding.ts";
import type { CpuTime, TestResult } from "./report.ts";

/** Why a test could not finish. None of these satisfies `shouldError` or `expect-failure`. */
export type RunErrorRule =
  | "timeout"
  | "crash"
  | "log-limit"
  | "machine"
  | "needs-quarto"
  | "stopped";

/** What the checks found, before `--strict` and `expect-failure` are applied. */
export interface Verdict extends
  Pick<
    TestResult,
    "cpu" | "cached" | "outputs" | "cases" | "site" | "snapshots" | "skippedSnapshots" | "unchecked"
  > {
  findings: Finding[];
  printed?: string;
  /** Why nothing in it ran. */
  skip?: string;
  /** Set when the checks did not finish, or when the test fails whatever they found. */
  fault?: RunErrorRule | "set-up" | "tree-changed";
  /** A warm worker rendered it, so a failure must be confirmed with a cold render. */
  warm?: boolean;
}

/** What the report says of a test, and the verdict behind that. */
export interface Result extends TestResult {
  verdict: Verdict;
}

export function addCpu(...times: (CpuTime | undefined)[]): CpuTime | undefined {
  const known = times.filter((time) => time !== undefined);
  const total = (key: keyof CpuTime): number =>
    Math.round(known.reduce((sum, time) => sum + time[key], 0) * 1000) / 1000;
  return known.length > 0 ? { user: total("user"), sys: total("sys") } : undefined;
}
