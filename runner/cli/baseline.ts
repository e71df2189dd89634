import { join, resolve } from "node:path";
import type { Host } from "../base/host.ts";
import { relativePosix } from "../base/paths.ts";
import { count } from "../base/phrases.ts";
import type { Report } from "../model/report.ts";
import type { Test } from "../model/test.ts";
import { findProjectDir } from "../project/config.ts";
import type { Baseline, BaselineRequest } from "../run/baseline/baseline.ts";
import type { Flags } from "./flags.ts";

const DEFAULT_FILE = "quarto-smoke-baseline.json";

/** The baseline that the flags ask for, if any. By default it is in the project's folder. */
export function baselineRequest(
  flags: Flags,
  [first]: Test[],
  { cwd }: Host,
): BaselineRequest | undefined {
  const { baseline, updateBaseline: isUpdate = false, timeline: isTimeline = false } = flags;
  // With --changed, a site's selection may be empty, and its folder unknown.
  if (!first || (!baseline && baseline !== "" && !isUpdate)) return undefined;
  const home = first.kind === "site" ? first.path : findProjectDir(cwd) ?? cwd;
  const path = typeof baseline === "string" ? resolve(cwd, baseline) : join(home, DEFAULT_FILE);
  return { path, name: relativePosix(cwd, path), isUpdate, isTimeline };
}

/** Writes the baseline after a run. Returns the notes to show. */
export function saveBaseline(
  baseline: Baseline,
  { name }: BaselineRequest,
  report: Report,
): string[] {
  if (report.interrupted) return [`${name} is unchanged: the run was interrupted`];
  const hasFailed = report.tests.some(({ status }) => status === "failed");
  const hasRecorded = report.tests.some(({ status, known }) => status === "passed" || known);
  if (!hasRecorded) return [`${name} is unchanged: there are no findings to record`];
  const flag = name === DEFAULT_FILE ? "--baseline" : `--baseline=${name}`;
  return [
    `${name} holds ${count(baseline.save(), "finding")}. Commit it, and run with ${flag}`,
    ...hasFailed
      ? ["A failed check is not recorded, nor is an error that kept a check from running"]
      : [],
  ];
}
