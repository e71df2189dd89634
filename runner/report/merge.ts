import * as failures from "./merge_failures.ts";
import type { Report, Shard, TestResult } from "../model/report.ts";

export interface NamedReport {
  /** The file that it was read from. */
  name: string;
  report: Report;
}

interface Sorted {
  accepted: NamedReport[];
  failed: TestResult[];
}

function planOf({ fingerprint, count }: Shard): string {
  return `${fingerprint}/${count}`;
}

/** A shard of the plan that most of the reports belong to. */
function leadingShard(reports: readonly NamedReport[]): Shard | undefined {
  const shards = reports.flatMap(({ report }) => report.shard ?? []);
  const distinct = (group: Shard[]): number => new Set(group.map(({ index }) => index)).size;
  return [...Map.groupBy(shards, planOf).values()]
    .sort((a, b) => distinct(b) - distinct(a))[0]?.[0];
}

/** Takes one report for each shard of the plan. Each extra or missing one is a failed entry. */
function sortShards(reports: readonly NamedReport[], plan: Shard): Sorted {
  const byIndex = new Map<number, NamedReport>();
  const failed: TestResult[] = [];
  for (const named of reports) {
    const { shard } = named.report;
    const earlier = shard && byIndex.get(shard.index);
    if (!shard || planOf(shard) !== planOf(plan)) {
      failed.push(failures.foreignReport(named.name, shard, plan));
    } else if (earlier) {
      failed.push(failures.doubledShard(shard, earlier.name, named.name));
    } else {
      byIndex.set(shard.index, named);
    }
  }
  const accepted: NamedReport[] = [];
  for (let index = 1; index <= plan.count; index++) {
    const named = byIndex.get(index);
    if (named) accepted.push(named);
    else failed.push(failures.missingShard(index, plan));
  }
  return { accepted, failed };
}

/** A failed entry for each result that a report should have and does not. */
function gapsIn({ name, report: { tests, shard, interrupted } }: NamedReport): TestResult[] {
  const gaps = interrupted ? [failures.interruptedRun(name, shard)] : [];
  if (!shard) return gaps;
  const ran = new Set(tests.map(({ file }) => file));
  const unanswered = shard.files.filter((file) => !ran.has(file));
  return [...gaps, ...unanswered.map((file) => failures.missingResult(file, shard))];
}

/**
 * Merges one or more reports. Anything missing, repeated or from another plan becomes a failed
 * entry. Times count as if all shards began together, so rerunning one a day later adds no day.
 */
export function mergeReports(reports: readonly NamedReport[]): Report {
  const plan = leadingShard(reports);
  const { accepted, failed } = plan ? sortShards(reports, plan) : { accepted: reports, failed: [] };
  const seen = new Set<string>();
  const tests = accepted.flatMap((named, at): TestResult[] => {
    const { name, report } = named;
    const repeats = report.tests.map((test) => test.name).filter((test) => seen.has(test));
    const fresh = report.tests.filter((test) => !seen.has(test.name));
    for (const test of fresh) seen.add(test.name);
    const shard = report.shard?.index ?? (accepted.length > 1 ? at + 1 : undefined);
    const doubled = repeats.length > 0 ? [failures.doubledResults(repeats, name)] : [];
    return [...fresh, ...doubled, ...gapsIn(named)]
      .map((test) => shard === undefined ? test : { ...test, shard });
  });
  const began = Math.min(...accepted.map(({ report }) => Date.parse(report.startedAt)));
  return {
    version: 1,
    startedAt: new Date(began).toISOString(),
    seconds: Math.max(...accepted.map(({ report }) => report.seconds)),
    tests: [...failed, ...tests],
  };
}
