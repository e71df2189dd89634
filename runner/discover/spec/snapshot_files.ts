import type { Test } from "../../model/test.ts";
import { ensureSnapshotMatches } from "../../verify/checks/snapshot.ts";
import { namedFile, requestsIn, type SnapshotRequest } from "../../verify/snapshots/request.ts";

function requestsOf(test: Test): SnapshotRequest[] {
  const { name, schema } = ensureSnapshotMatches;
  return (test.kind === "document" ? test.expectations : []).filter(({ check }) => check === name)
    .flatMap(({ value }) => requestsIn(schema.parse(value)).map(({ item }) => item));
}

/** The golden files that a test names, as absolute paths. */
export function goldenFilesOf(test: Test): string[] {
  return requestsOf(test).flatMap((request) => namedFile(request, test.path) ?? []);
}

/** Drops golden files, which may be Markdown or notebooks, unless they have their own checks. */
export function withoutGoldenFiles(tests: Test[]): Test[] {
  const golden = new Set(
    tests.flatMap((test) => goldenFilesOf(test).filter((path) => path !== test.path))
      .map((path) => path.normalize()),
  );
  const hasOwnChecks = (test: Test): boolean =>
    test.kind !== "document" ||
    test.expectations.some((each) => !each.implicit && each.file === test.file);
  return tests.filter((test) => !golden.has(test.path.normalize()) || hasOwnChecks(test));
}

/** Tells a document's tests which formats have snapshots, so that their file names differ. */
export function withSnapshotFormats<Each extends Test & { format: string }>(tests: Each[]): Each[] {
  const snapshotFormats = tests.filter((test) => requestsOf(test).length > 0)
    .map(({ format }) => format);
  return snapshotFormats.length > 1 ? tests.map((test) => ({ ...test, snapshotFormats })) : tests;
}
