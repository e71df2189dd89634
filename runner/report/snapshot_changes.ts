import { count } from "../base/phrases.ts";
import type { Report } from "../model/report.ts";
import { isWritten } from "../model/snapshot.ts";

/** Each snapshot file that a run wrote, and each that no test uses. */
export function snapshotChanges({ tests, unusedSnapshots = [] }: Report): [string, string][] {
  return [
    ...tests.flatMap(({ snapshots = [] }) => snapshots.filter(isWritten))
      .map(({ file, state }): [string, string] => [state, file]),
    ...unusedSnapshots.map((file): [string, string] => ["unused", file]),
  ];
}

/** Such as "2 created", "1 unused" and "skipped in 3 tests". */
export function snapshotCounts(report: Report): string[] {
  const skipped = report.tests.filter((test) => test.skippedSnapshots).length;
  return [
    ...[...Map.groupBy(snapshotChanges(report), ([state]) => state)]
      .map(([state, files]) => `${files.length} ${state}`),
    ...skipped > 0 ? [`skipped in ${count(skipped, "test")}`] : [],
  ];
}
