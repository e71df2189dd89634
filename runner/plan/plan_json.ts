import type { BucketPlan } from "./buckets.ts";
import { timingLookup } from "./estimate.ts";
import { namesDocument, type Timing, timingName, type Timings } from "./timing_file.ts";

/** GitHub Actions refuses a larger matrix. */
export const MOST_JOBS = 256;

export interface MatrixJob {
  /** What `--shard` takes. */
  shard: string;
  /** For the names of artifacts, which cannot hold a slash. */
  index: number;
  count: number;
}

/** quarto-cli's `--dry-run`. An untimed file shows its estimate, and no processor time. */
export function dryRunJson(
  plan: BucketPlan,
  timings: Timings,
): { name: string; timing: Timing }[][] {
  const timingOf = timingLookup(timings);
  const estimateOf = (file: string): Timing => ({
    real: Number(plan.estimates.get(file)?.toFixed(2)),
    user: 0,
    sys: 0,
  });
  return plan.buckets.map(({ files }) =>
    files.map((file) => ({ name: timingName(file), timing: timingOf(file) ?? estimateOf(file) }))
  );
}

/** quarto-cli's `--json-for-ci`. The names become arguments, so none may look like a flag. */
export function ciJson(plan: BucketPlan): string[][] {
  return plan.buckets.map(({ files }) =>
    files.map((file) => namesDocument(file) && !file.startsWith("-") ? file : `./${file}`)
  );
}

/** A `strategy.matrix`. An empty one is an error on GitHub, so no tests still make one job. */
export function matrixJson(plan: BucketPlan): { include: MatrixJob[] } {
  const count = Math.max(1, plan.buckets.length);
  const job = (index: number): MatrixJob => ({ shard: `${index}/${count}`, index, count });
  return { include: Array.from({ length: count }, (_, at) => job(at + 1)) };
}
