import type { Finding } from "../model/finding.ts";
import type { Status, TestResult } from "../model/report.ts";
import { bySeverity } from "./finding_text.ts";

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

/** Beyond this many in one test, findings are also counted by rule. */
export const MANY_FINDINGS = 30;

/** Counts the findings of each rule and severity. Errors come first, then the most frequent. */
export function ruleCounts(
  findings: readonly Finding[],
): { finding: Finding; total: number; pages: number }[] {
  const groups = Map.groupBy(findings, ({ rule, severity }) => `${rule} ${severity}`);
  const bySize = [...groups.values()].sort((a, b) => b.length - a.length);
  const counts = bySize.map((same) => ({
    finding: same[0],
    total: same.length,
    pages: new Set(same.flatMap(({ page }) => page ?? [])).size,
  }));
  return counts.sort((a, b) => bySeverity(a.finding, b.finding));
}

/** The counts of known and gone findings, such as "200 known" and "3 gone". */
export function baselineCounts(results: readonly TestResult[]): string[] {
  const known = results.flatMap((result) => result.known ?? []).length;
  const gone = results.flatMap((result) => result.gone ?? [])
    .reduce((sum, { count }) => sum + count, 0);
  return [...known > 0 ? [`${known} known`] : [], ...gone > 0 ? [`${gone} gone`] : []];
}
