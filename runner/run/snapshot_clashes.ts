import type { TestResult } from "../model/report.ts";
import { isWritten } from "../model/snapshot.ts";

/** Fails a test that overwrote a snapshot which this run had written already: both cannot pass. */
export function snapshotClashes(): (result: TestResult) => TestResult {
  const writers = new Map<string, string>();
  return (result) => {
    const clashes = (result.snapshots ?? []).filter(isWritten).flatMap(({ file }) => {
      const earlier = writers.get(file);
      writers.set(file, result.name);
      return earlier === undefined ? [] : {
        rule: "snapshot-clash",
        severity: "error" as const,
        file: result.file,
        message: `${file} was also written by ${earlier}, for other output`,
        fix: "Give one of the two snapshots a `name` or a `file` of its own.",
      };
    });
    if (clashes.length === 0) return result;
    return { ...result, status: "failed", findings: [...result.findings, ...clashes] };
  };
}
