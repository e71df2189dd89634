import type { TestResult } from "../model/report.ts";
import type { Timing, Timings } from "./timing_file.ts";

/** Whether this result's time is that of the whole, ordinary work. */
function isTypical(result: TestResult): boolean {
  if (result.cached || result.partial) return false;
  return result.status === "passed";
}

/** The time of each file, its formats summed. One untypical result leaves its file out. */
export function measureTimings(results: readonly TestResult[]): Timings {
  const timings = new Map<string, Timing>();
  for (const [file, ofFile] of Map.groupBy(results, (result) => result.file)) {
    if (!ofFile.every(isTypical)) continue;
    const sum = (figure: (result: TestResult) => number | undefined): number =>
      ofFile.reduce((total, result) => total + (figure(result) ?? 0), 0);
    timings.set(file, {
      real: sum((result) => result.seconds),
      user: sum((result) => result.cpu?.user),
      sys: sum((result) => result.cpu?.sys),
    });
  }
  return timings;
}
