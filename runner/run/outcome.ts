import { type Finding, findingFrom } from "../model/finding.ts";
import type { CpuTime, TestResult } from "../model/report.ts";
import { deservesColdRender, Fault, type FaultRule } from "../render/fault.ts";

/** What one attempt at a test showed, before `--strict` and `expect-failure` have their say. */
export interface Outcome extends Pick<TestResult, "cpu" | "cached" | "outputs" | "cases" | "site"> {
  findings: Finding[];
  printed?: string;
  /** Why nothing in it ran. */
  skip?: string;
  /** Set when the checks did not run to their end. */
  fault?: FaultRule | "set-up";
  /** A warm worker had a part in it, so a failure is still to be confirmed. */
  warm?: boolean;
}

export function outcomeOfError(error: unknown, warm: boolean = false): Outcome {
  if (!(error instanceof Fault)) {
    return { findings: [findingFrom(error, "cannot-run")], fault: "set-up" };
  }
  const { rule, printed } = error;
  return {
    findings: [findingFrom(error, rule)],
    fault: rule,
    printed,
    warm: warm && deservesColdRender(error),
  };
}

export function addCpu(...times: (CpuTime | undefined)[]): CpuTime | undefined {
  const known = times.filter((time) => time !== undefined);
  const total = (key: keyof CpuTime): number =>
    Math.round(known.reduce((sum, time) => sum + time[key], 0) * 1000) / 1000;
  return known.length > 0 ? { user: total("user"), sys: total("sys") } : undefined;
}
