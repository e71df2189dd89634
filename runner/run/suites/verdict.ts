import { stripVTControlCharacters } from "node:util";
import { type Finding, hasErrors } from "../../model/finding.ts";
import type { Verdict } from "../../model/result.ts";
import type { Finished } from "../../render/process/run_process.ts";
import { lineIn, type SuiteReport } from "./junit.ts";
import type { JournalEntry } from "./settings.ts";

type SuiteProblem = Pick<Finding, "rule" | "message" | "fix">;

/** Deno's error message, if it printed one. */
function causeIn(printed: string): string | undefined {
  return /^(?:TS\d+ \[ERROR\]|error): (?!Test failed$)(.+)/m.exec(printed)?.[1];
}

/** What is wrong with the suite as a whole. Deno exits with 0 after several of these. */
function problemOf(
  report: SuiteReport | undefined,
  code: number,
  text: string,
): SuiteProblem | undefined {
  const cause = causeIn(text) ?? `Deno exited with status ${code}`;
  if (!report?.cases.length && code !== 0) {
    const fix = cause.includes('"quarto-smoke"')
      ? "Install quarto-smoke here with npm, or map the name to runner/mod.ts in deno.json."
      : undefined;
    return { rule: "suite-load", message: `The suite did not load: ${cause}`, fix };
  }
  if (!report) return { rule: "suite-no-report", message: "The suite ended without a report" };
  const { cases, cancelled, findings } = report;
  if (cancelled.length > 0 || /^note .* called `Deno\.exit\(/m.test(text)) {
    const when = cancelled.length > 0 ? `during "${cancelled[0]}"` : "outside its tests";
    return {
      rule: "suite-ended-early",
      message: `The suite ended early, ${when}${causeIn(text) ? `: ${cause}` : ""}`,
      fix: "Look for a call of Deno.exit, or for a promise that nothing awaits.",
    };
  }
  if (cases.length === 0) {
    const fix = "Call Deno.test, unitTest or testRender in it.";
    return { rule: "suite-empty", message: "The suite registers no test", fix };
  }
  if (code !== 0 && /^error: Test failed because the "only"/m.test(text)) {
    const message = "The suite uses `only`, which leaves out its other tests";
    return { rule: "suite-only", message, fix: "Remove `only`." };
  }
  const hasFailed = code !== 0 || cases.some(({ status }) => status === "failed");
  return hasFailed && !hasErrors(findings)
    ? { rule: "suite-failed", message: `The suite failed outside its tests: ${cause}` }
    : undefined;
}

export function suiteVerdict(
  path: string,
  report: SuiteReport | undefined,
  journal: JournalEntry,
  { code, printed: raw, cpu }: Finished,
  mayBeEmpty = false,
): Verdict {
  // Deno's own backtrace, under RUST_BACKTRACE, says nothing of the suite.
  const printed = raw.replace(/\nStack backtrace:\n[^]*$/, "");
  const text = stripVTControlCharacters(printed);
  const cases = report?.cases ?? [];
  const findings = [...report?.findings ?? [], ...journal.findings];
  const problem = problemOf(report && { ...report, findings }, code, text);
  if (mayBeEmpty && problem?.rule === "suite-empty") {
    return { findings, cases, printed, cpu, skip: "it registers no test" };
  }
  if (problem) {
    const line = problem.rule === "suite-only" ? undefined : lineIn(text, path);
    findings.push({ ...problem, severity: "error", file: path, line });
  }
  const isAllSkipped = !hasErrors(findings) && cases.every(({ status }) => status === "skipped");
  const skip = isAllSkipped ? "every case was skipped" : undefined;
  return { ...journal, findings, cases, printed, cpu, skip };
}
