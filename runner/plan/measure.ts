import type { TestResult } from "../model/report.ts";
import type { Timing, Timings } from "./timing_file.ts";

/** Whether this result's time is that of the whole, ordinary work. */
function isTypical(result: TestResult): boolean {
  if (result.cached || result.partial) return false;
  return result.status === "passed";
}

/**
 * The time of each file under one Quarto, its formats summed. Of several Quartos it is the mean.
 * One untypical result leaves its Quarto out.
 */
export function measureTimings(results: readonly TestResult[]): Timings {
  const timings = new Map<string, Timing>();
  for (const [file, ofFile] of Map.groupBy(results, (result) => result.file)) {
    const runs = [...Map.groupBy(ofFile, ({ quarto }) => quarto).values()]
      .filter((run) => run.every(isTypical));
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
