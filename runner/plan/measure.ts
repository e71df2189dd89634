import type { TestResult } from "../model/report.ts";
import type { Timing, Timings } from "./timing_file.ts";

/** Whether a result's time is worth recording: it passed, and none of its work was skipped. */
function isFullRun(result: TestResult): boolean {
  return result.status === "passed" && !result.cached && !result.partial;
}

/**
 * The time of each file, summed over its formats and averaged over the Quartos. A Quarto counts
 * only if all the file's tests ran in full under it.
 */
export function measureTimings(results: readonly TestResult[]): Timings {
  const timings = new Map<string, Timing>();
  for (const [file, ofFile] of Map.groupBy(results, (result) => result.file)) {
    const runs = [...Map.groupBy(ofFile, ({ quarto }) => quarto).values()]
      .filter((run) => run.every(isFullRun));
    if (runs.length === 0) continue;
    const sum = (figure: (result: TestResult) => number | undefined): number =>
      runs.flat().reduce((total, result) => total + (figure(result) ?? 0), 0) / runs.length;
    timings.set(file, {
      real: sum((result) => result.seconds),
      user: sum((result) => result.cpu?.user),
      sys: sum((result) => result.cpu?.sys),
    });
  }
  return timings;
}
