import type { Status, TestResult } from "../model/report.ts";

/** The order in which reports show results: what needs attention comes first. */
export const WORST_FIRST: readonly Status[] = ["failed", "flaky", "passed", "skipped", "listed"];

export function duration(seconds: number): string {
  if (seconds < 59.95) return `${seconds.toFixed(seconds < 0.995 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** How many results have each status that occurs, worst first. */
export function statusCounts(results: readonly TestResult[]): [Status, number][] {
  const groups = Map.groupBy(results, (result) => result.status);
  return WORST_FIRST.filter((status) => groups.has(status))
    .map((status) => [status, groups.get(status)?.length ?? 0]);
}

/** Such as "2 failed, 10 passed". */
export function tally(results: readonly TestResult[]): string {
  return statusCounts(results).map(([status, count]) => `${count} ${status}`).join(", ") ||
    "no tests";
}
