import type { Host } from "../base/host.ts";
import { count } from "../base/phrases.ts";
import type { Test } from "../model/test.ts";
import { type BucketPlan, planBuckets } from "../plan/buckets.ts";
import { timingLookup } from "../plan/estimate.ts";
import { ciJson, dryRunJson, matrixJson, MOST_JOBS } from "../plan/plan_json.ts";
import type { Timings } from "../plan/timing_file.ts";
import { duration } from "../report/tallies.ts";

export type PlanMode = "dry-run" | "json-for-ci" | "matrix";

/** What the plan predicts, and what would make it better. */
function forecast(plan: BucketPlan, timings: Timings, asked: number): string[] {
  const { buckets, estimates, longest, usefulBuckets } = plan;
  if (!longest) return ["There are no tests to plan."];
  const predicted = Math.max(...buckets.map((bucket) => bucket.seconds));
  const lines = [
    `${count(estimates.size, "file")} in ${count(buckets.length, "bucket")}: ` +
    `predicted time ${duration(predicted)}, lower bound ${duration(plan.boundSeconds)}.`,
  ];
  if (asked >= usefulBuckets) {
    const [first, ...others] = longest.files;
    const piece = others.length > 0 ? `the project render that ${first} shares` : first;
    lines.push(
      `More than ${count(usefulBuckets, "bucket")} would not help: ` +
        `${piece} alone takes ${duration(longest.seconds)}.`,
    );
  }
  const timingOf = timingLookup(timings);
  const untimed = [...estimates.keys()].filter((file) => !timingOf(file)).length;
  if (untimed > 0) {
    lines.push(
      `Estimated ${count(untimed, "untimed file")}; --update-timing records real times.`,
    );
  }
  return lines;
}

/** Prints the plan as JSON on standard output, and what it predicts on standard error. */
export function printPlan(
  mode: PlanMode,
  tests: readonly Test[],
  timings: Timings,
  buckets: number,
  host: Host,
): void {
  const asked = mode === "matrix" ? Math.min(buckets, MOST_JOBS) : buckets;
  const plan = planBuckets(tests, timings, asked);
  if (mode === "matrix") {
    // On one line, as a step's output must be.
    host.out(`${JSON.stringify(matrixJson(plan))}\n`);
  } else {
    const shape = mode === "dry-run" ? dryRunJson(plan, timings) : ciJson(plan);
    host.out(`${JSON.stringify(shape, null, 2)}\n`);
  }
  if (asked < buckets) host.err(`A GitHub Actions matrix holds at most ${MOST_JOBS} jobs.\n`);
  for (const line of forecast(plan, timings, asked)) host.err(`${line}\n`);
}
