import type { Host } from "../base/host.ts";
import { graded, hasErrors } from "../model/finding.ts";
import type { TestResult } from "../model/report.ts";
import { blankResult } from "../run/result.ts";
import { EXIT } from "./exit_status.ts";
import type { Flags } from "./flags.ts";
import { chooseReporters } from "./reporters.ts";
import { sharded, timingFileOf } from "./run_command.ts";
import { selectTests } from "./select.ts";
import { loadTimings } from "./timing_store.ts";

export async function listCommand(paths: string[], flags: Flags, host: Host): Promise<number> {
  const timings = flags.shard ? loadTimings(timingFileOf(flags, host), host) : new Map();
  const { selection } = await sharded(await selectTests(paths, flags, host), flags, timings);
  const tests = selection.tests.map((test): TestResult => {
    const findings = graded(test.findings, flags.strict ?? false);
    const status = hasErrors(findings) ? "failed" : "listed";
    const reason = test.skip
      ? `skipped here: ${test.skip}`
      : test.kind === "document"
      ? test.notes?.join("; ")
      : undefined;
    return { ...blankResult(test, host.cwd), status, findings, reason };
  });
  const emit = await chooseReporters(flags.reporter ?? [], host, {
    verbose: false,
    isListing: true,
  });
  emit({ type: "start", tests: tests.length, summary: "" });
  for (const result of tests) emit({ type: "test-end", result });
  if (selection.emptyBecause) emit({ type: "note", message: selection.emptyBecause });
  emit({
    type: "end",
    report: { version: 1, startedAt: host.now().toISOString(), seconds: 0, tests },
  });
  return tests.some(({ status }) => status === "failed") ? EXIT.failed : EXIT.passed;
}
