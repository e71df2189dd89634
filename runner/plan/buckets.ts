import type { Test } from "../model/test.ts";
import { balance, lowerBound } from "./balance.ts";
import { estimateSeconds } from "./estimate.ts";
import { compareNames } from "./order.ts";
import type { Timings } from "./timing_file.ts";

/** Files that go to one machine together, and the time that they are expected to take. */
export interface Bucket {
  files: string[];
  seconds: number;
}

export interface BucketPlan {
  /** None is empty, so there may be fewer than were asked for. */
  buckets: Bucket[];
  /** The expected seconds of each file. */
  estimates: ReadonlyMap<string, number>;
  /** No plan with this many buckets can finish sooner. */
  boundSeconds: number;
  /** The longest piece that cannot be split: a file, or the documents of one project render. */
  longest?: Bucket;
  /** More buckets than this cannot help, because the longest piece then sets the time. */
  usefulBuckets: number;
}

/** Timing files count in hundredths of a second. */
const TICKS_PER_SECOND = 100;

/** The groups of files that must stay in one bucket, in an order independent of `tests`. */
function inseparableFiles(tests: readonly Test[]): string[][] {
  const projectOf = new Map<string, string>();
  for (const test of tests) {
    if (test.kind !== "document" || !test.renderProject || !test.projectDir) continue;
    projectOf.set(test.file, test.projectDir);
  }
  const files = [...new Set(tests.map((test) => test.file))].sort(compareNames);
  const keyOf = (file: string): string =>
    projectOf.has(file) ? `project ${projectOf.get(file)}` : `file ${file}`;
  return [...Map.groupBy(files, keyOf).values()];
}

/**
 * Splits tests into buckets of nearly equal time. Only names, shared project renders and timings
 * count, so every machine arrives at the same plan, whatever it will skip.
 */
export function planBuckets(tests: readonly Test[], timings: Timings, count: number): BucketPlan {
  const estimates = estimateSeconds(tests, timings);
  // At least one tick, or every file timed at 0.00 would land in the same bucket.
  const ticksOf = (file: string): number =>
    Math.max(1, Math.round((estimates.get(file) ?? 0) * TICKS_PER_SECOND));
  const weigh = (files: string[]): number => files.reduce((sum, file) => sum + ticksOf(file), 0);
  const bucketOf = (files: string[]): Bucket => ({
    files,
    seconds: weigh(files) / TICKS_PER_SECOND,
  });
  const pieces = inseparableFiles(tests).map((files) => ({ files, weight: weigh(files) }));
  const heaviest = pieces.toSorted((a, b) => b.weight - a.weight).at(0);
  return {
    buckets: balance(pieces, count).map((bin) => bucketOf(bin.flatMap(({ files }) => files))),
    estimates,
    boundSeconds: lowerBound(pieces, count) / TICKS_PER_SECOND,
    longest: heaviest && bucketOf(heaviest.files),
    usefulBuckets: heaviest ? Math.ceil(lowerBound(pieces, 1) / heaviest.weight) : 1,
  };
}
