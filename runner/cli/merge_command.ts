import { resolve } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { kindOf, relativePosix, toPosix } from "../base/paths.ts";
import { count } from "../base/phrases.ts";
import { readText } from "../base/text_file.ts";
import type { Reporter } from "../model/events.ts";
import { findingFrom } from "../model/finding.ts";
import type { Report, TestResult } from "../model/report.ts";
import { mergeReports, type NamedReport } from "../report/merge.ts";
import { failedEntry } from "../report/merge_failures.ts";
import { parseReport } from "../report/read_report.ts";
import { EXIT } from "./exit_status.ts";
import { recordTimings } from "./timing_store.ts";

/** The files that an argument names. With no match it is kept as it is, and reported as missing. */
function reportFiles(path: string, cwd: string): string[] {
  const absolute = resolve(cwd, path);
  const kind = kindOf(absolute);
  const options = { absolute: true, followSymbolicLinks: false };
  if (kind === "folder") {
    const found = globSync("**/*.json", { ...options, cwd: absolute });
    return found.length > 0 ? found.sort() : [resolve(absolute, "*.json")];
  }
  if (kind === "file" || !isDynamicPattern(toPosix(path))) return [absolute];
  // Folders can match too, as they do when a shell expands the pattern.
  const anyKind = { onlyFiles: false, expandDirectories: false };
  const found = globSync(toPosix(path), { ...options, ...anyKind, cwd }).filter(kindOf);
  if (found.length === 0) return [absolute];
  return [...new Set(found.sort().flatMap((match) => reportFiles(match, cwd)))];
}

function readResults(path: string, name: string, host: Host): Report {
  const report = parseReport(readText(path, name), name, host.now());
  if (!report.tests.some(({ status }) => status === "listed")) return report;
  throw new UserError(`Cannot merge "${name}": it lists tests, but has no results`, {
    file: name,
    fix: "Pass the report of a run.",
  });
}

/** A report that cannot be read, as a killed shard may leave one, must not hide the others. */
function readReports(paths: string[], host: Host): { read: NamedReport[]; lost: TestResult[] } {
  const read: NamedReport[] = [];
  const errors: [string, unknown][] = [];
  for (const path of paths.flatMap((each) => reportFiles(each, host.cwd))) {
    const name = relativePosix(host.cwd, path);
    try {
      read.push({ name, report: readResults(path, name, host) });
    } catch (error) {
      errors.push([name, error]);
    }
  }
  if (read.length === 0) {
    throw errors[0]?.[1] ?? new UserError("Cannot merge: no report was named", {
      fix: "Name the files that --reporter=json:FILE wrote, or their folder.",
    });
  }
  const lost = errors.map(([name, error]) =>
    failedEntry(name, findingFrom(error, "report-unreadable"), name)
  );
  return { read, lost };
}

/** One shard may skip all its tests. The merged run may do so only under `--changed`. */
function statusOf({ tests }: Report): number {
  if (tests.some(({ status }) => status === "failed")) return EXIT.failed;
  const allSkipped = tests.length > 0 && tests.every(({ status }) => status === "skipped");
  if (!allSkipped || tests.some(({ chosenBecause }) => chosenBecause)) return EXIT.passed;
  throw new UserError("Nothing was checked: every test was skipped", {
    fix: "`doctor` on a shard's machine shows which tools the tests need.",
  });
}

/** Joins reports, replays them into `emit` as one run, and returns the exit status. */
// deno-lint-ignore require-await -- errors must reject the promise, as in the other commands
export async function mergeCommand(
  paths: string[],
  options: { timingFile?: string },
  emit: Reporter,
  host: Host,
): Promise<number> {
  const { read, lost } = readReports(paths, host);
  const merged = mergeReports(read);
  const report: Report = { ...merged, tests: [...lost, ...merged.tests] };
  const tests = report.tests.length;
  const sharded = read.some((named) => named.report.shard);
  // Shards with no tests are valid: `--changed` may have chosen none.
  if (tests === 0 && !sharded) throw new UserError("Cannot merge: the reports hold no tests");
  emit({ type: "start", tests, summary: `a merge of ${count(read.length, "report")}` });
  if (read.length > 1 && !sharded) {
    const message = "These reports were not made with --shard, so a missing one goes unnoticed.";
    emit({ type: "note", message });
  }
  for (const result of report.tests) emit({ type: "test-end", result });
  emit({ type: "end", report });
  if (options.timingFile) recordTimings(options.timingFile, report, host);
  return statusOf(report);
}
