import { count } from "../base/phrases.ts";
import type { Finding } from "../model/finding.ts";
import type { Shard, TestResult } from "../model/report.ts";

// What a merge can find wrong. Each is a failed entry, so that every reporter shows it as red.

const FILES_NAMED = 5;
const SAME_PLAN =
  "Give every shard the same commit, paths, flags and timing file, and merge one run at a time.";

export function failedEntry(name: string, finding: Finding, file = "."): TestResult {
  const findings = [finding];
  return { name, file, kind: "suite", status: "failed", renderer: "none", seconds: 0, findings };
}

function failure(name: string, finding: Omit<Finding, "severity">, file?: string): TestResult {
  return failedEntry(name, { ...finding, severity: "error" }, file);
}

function label(shard: Pick<Shard, "index" | "count">): string {
  return `shard ${shard.index}/${shard.count}`;
}

/** `known` is any shard of the same plan. It lists the files of the missing one. */
export function missingShard(index: number, known: Shard): TestResult {
  const name = label({ index, count: known.count });
  const files = known.plan?.[index - 1] ?? [];
  const long = files.length > FILES_NAMED;
  const named = files.slice(0, FILES_NAMED).join(", ") + (long ? ", …" : "");
  const lost = files.length > 0 ? `, so there is no result for ${count(files.length, "file")}` : "";
  return failure(name, {
    rule: "shard-missing",
    message: `The report of ${name} is missing${lost}${named && `: ${named}`}.`,
    fix: `Run --shard=${index}/${known.count} again, and pass its JSON report to merge.`,
    detail: long ? files.join("\n") : undefined,
  });
}

export function doubledShard(shard: Shard, first: string, second: string): TestResult {
  return failure(`${label(shard)} in ${second}`, {
    rule: "shard-doubled",
    message: `There are two reports of ${label(shard)}: "${first}" and "${second}".`,
    fix: "Pass each shard once, and merge each operating system's reports separately.",
  }, second);
}

export function foreignReport(name: string, shard: Shard | undefined, plan: Shard): TestResult {
  const expected = `the others are of plan ${plan.fingerprint}, with ${count(plan.count, "shard")}`;
  const found = shard
    ? `is ${label(shard)} of another plan, ${shard.fingerprint}`
    : "is not the report of a shard";
  return failure(name, {
    rule: "shard-foreign",
    message: `"${name}" ${found}; ${expected}. Its results are left out.`,
    fix: SAME_PLAN,
  }, name);
}

export function interruptedRun(name: string, shard: Shard | undefined): TestResult {
  return failure(`${shard ? label(shard) : "the run"} in ${name}`, {
    rule: "shard-interrupted",
    message: `The run that wrote "${name}" was interrupted, so some tests have no result.`,
    fix: "Run it again, to its end.",
  }, name);
}

export function missingResult(file: string, shard: Shard): TestResult {
  return failure(file, {
    rule: "result-missing",
    message: `The plan gave ${file} to ${label(shard)}, whose report has no result for it.`,
    fix: `Run --shard=${shard.index}/${shard.count} again, to its end.`,
  }, file);
}

export function doubledResults(names: string[], report: string): TestResult {
  return failure(`repeats in ${report}`, {
    rule: "result-doubled",
    message: `"${report}" repeats ${count(names.length, "test")} of an earlier report.`,
    fix: "Pass each report once, and merge each operating system's reports separately.",
    detail: names.join("\n"),
  }, report);
}
