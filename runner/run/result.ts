import { dirname, isAbsolute } from "node:path";
import { relativePosix } from "../base/paths.ts";
import { tailOf } from "../base/phrases.ts";
import { type Finding, findingFrom, graded, hasErrors, withIdentity } from "../model/finding.ts";
import type { Output } from "../model/output.ts";
import type { CaseResult, TestResult } from "../model/report.ts";
import { addCpu, type Result, type Verdict } from "../model/result.ts";
import { isLuaSuite, projectDirOf, type RenderedTest, type Test } from "../model/test.ts";
import { RunError } from "../render/run_error.ts";
import { cleanUp, keepOutputs } from "../render/sandbox/outputs.ts";
import { withRealPaths } from "../render/sandbox/real_paths.ts";
import type { Sandbox } from "../render/sandbox/sandbox.ts";
import { notesOn } from "./notes.ts";
import type { Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import { skipReason } from "./skip.ts";

const LOG_CHARACTERS = { failure: 16_000, verbose: 256_000 };

/** The fields that a test has before it runs. */
export function blankResult(test: Test, cwd: string): TestResult {
  const { name, file, kind, chosenBecause } = test;
  const dir = projectDirOf(test);
  const project = dir === undefined ? undefined : relativePosix(cwd, dir);
  const renderer = kind !== "suite" ? "none" : isLuaSuite(file) ? "pandoc" : "deno";
  return {
    name,
    file,
    kind,
    status: "listed",
    renderer,
    quarto: test.quarto?.label,
    seconds: 0,
    findings: [],
    project,
    chosenBecause,
  };
}

/** The result of a test that is invalid or skipped. */
export async function resultWithoutRunning(test: Test, run: Run): Promise<Result | undefined> {
  const blank = { ...blankResult(test, run.host.cwd), verdict: { findings: [] } };
  if (hasErrors(test.findings)) {
    return {
      ...blank,
      status: "failed",
      findings: test.findings.map((each) => withIdentity(each, test.file)),
    };
  }
  const reason = await skipReason(test, run);
  return reason === undefined ? undefined : { ...blank, status: "skipped", reason };
}

/** A crash in a warm worker is repeated cold. A time-out is not: that would double the wait. */
export function verdictOfError(error: unknown, isWarm: boolean = false): Verdict {
  if (!(error instanceof RunError)) {
    return { findings: [findingFrom(error, "cannot-run")], fault: "set-up" };
  }
  const { rule, printed } = error;
  const warm = isWarm && (rule === "crash" || rule === "machine");
  return { findings: [findingFrom(error, rule)], fault: rule, printed, warm };
}

/** Keeps or cleans up the outputs, and translates the verdict's paths back to the user's. */
export function conclude(
  test: RenderedTest,
  output: Output,
  verdict: Verdict,
  sandbox: Sandbox,
  { settings, host, projectOf }: Run,
): Verdict {
  const { written = [], printed, warm } = output;
  const cpu = addCpu(output.cpu, verdict.cpu);
  let outputs: string | undefined;
  if (settings.keepOutputs && written.length > 0) {
    const main = test.kind === "site" ? sandbox.inside(projectOf(test)!.outputDir) : output.file;
    outputs = settings.inPlace
      ? main ?? dirname(output.input)
      : keepOutputs(written, main ?? output.input, host.env);
  } else if (test.kind === "document" && output.written) cleanUp(test, sandbox);
  return withRealPaths({ ...verdict, printed, warm, cpu, outputs }, sandbox);
}

function asPassed(each: CaseResult): CaseResult {
  return each.status === "failed" ? { ...each, status: "passed" } : each;
}

export function resultOf(test: Test, verdict: Verdict, run: Run): Result {
  const { settings, host, workers } = run;
  const { printed, fault, skip, warm: _, findings: found, ...rest } = verdict;
  const placed = found.map((finding) => {
    const file = finding.file ?? (finding.page || test.kind === "site" ? undefined : test.file);
    return { ...finding, file: file && isAbsolute(file) ? relativePosix(host.cwd, file) : file };
  });
  const expected = test.kind === "document" && !fault ? test.expectFailure : undefined;
  const all = [...test.findings, ...placed];
  const known = new Set(expected === undefined ? run.baseline?.knownAmong(all, test, verdict) : []);
  let findings = graded(all.filter((finding) => !known.has(finding)), settings.strict);
  const failedAsExpected = expected !== undefined && hasErrors(graded(placed, settings.strict));
  if (failedAsExpected) findings = graded(test.findings, settings.strict);
  else if (expected !== undefined) {
    findings.push({
      rule: "expect-failure",
      severity: "error",
      file: test.file,
      message: `Expected a failure (${expected}), but every check passed`,
      fix: "Remove `expect-failure` if the problem is fixed.",
    });
  }
  const hasFailed = hasErrors(findings);
  const identified = (finding: Finding): Finding => withIdentity(finding, test.file);
  const most = settings.verbose ? LOG_CHARACTERS.verbose : hasFailed ? LOG_CHARACTERS.failure : 0;
  return {
    ...blankResult(test, host.cwd),
    ...isRendered(test, settings) ? { renderer: workers.quarto ? "quarto" : "pandoc" } : {},
    ...rest,
    snapshots: rest.snapshots?.map((use) => ({ ...use, file: relativePosix(host.cwd, use.file) })),
    verdict,
    status: hasFailed ? "failed" : skip === undefined ? "passed" : "skipped",
    findings: findings.map(identified),
    ...known.size > 0 ? { known: [...known].map(identified) } : {},
    // A suite's case does not know the baseline, so it failed on findings that are recorded there.
    ...known.size > 0 && !hasFailed && rest.cases ? { cases: rest.cases.map(asPassed) } : {},
    reason: failedAsExpected
      ? `failed as expected: ${expected}`
      : skip ?? (fault ? undefined : notesOn(test, run)),
    // A copy, since a slice would keep the whole text alive.
    log: most && printed?.trim() ? structuredClone(tailOf(printed, most)) : undefined,
  };
}
