import { basename, dirname, join, parse } from "node:path";
import { isInside, kindOf, relativePosix } from "../../base/paths.ts";
import { type Finding, findingFrom } from "../../model/finding.ts";
import type { Output } from "../../model/output.ts";
import type { SnapshotUse } from "../../model/snapshot.ts";
import { RunError } from "../../render/run_error.ts";
import { withRealPaths } from "../../render/sandbox/real_paths.ts";
import type { Sandbox } from "../../render/sandbox/sandbox.ts";
import type { JournalEntry } from "../../run/suites/settings.ts";
import type { Check, CheckOptions, Problem } from "../../verify/check.ts";
import { loggedAt } from "../../verify/log/messages.ts";
import { renderFailure } from "../../verify/log/render_failure.ts";
import { logWarnings } from "../../verify/log/warnings.ts";
import type { OpenRequest, SuiteCheckRequest } from "../protocol.ts";

/** A command that has run, and whose sandbox still exists. */
export interface Executed {
  sandbox: Sandbox;
  output: Output;
  isRender: boolean;
}

/** A suite can test several sites, so pages are named from the caller's folder. */
function findingsOf(problems: Problem[], rule: string, executed: Executed | undefined): Finding[] {
  const dir = executed?.output.projectDir && executed.sandbox.outside(executed.output.projectDir);
  const fromCaller = (path?: string): string | undefined =>
    dir && path ? relativePosix(Deno.cwd(), join(dir, path)) : path;
  const findings = problems.map(({ path: _, ...problem }): Finding => ({
    ...problem,
    ...problem.page ? { page: fromCaller(problem.page), file: fromCaller(problem.file) } : {},
    rule: problem.rule ?? rule,
    severity: problem.severity ?? "error",
  }));
  return withRealPaths({ findings }, executed?.sandbox).findings;
}

function outputProblems({ file, input, renderer }: Output, wanted: boolean): Problem[] {
  if (!file) return [{ rule: "no-output", message: "The render left no output" }];
  // Pandoc alone writes no such folder, whatever Quarto would do.
  if (renderer === "pandoc") return [];
  const name = `${parse(input).name}_files`;
  if (wanted === (kindOf(join(dirname(file), name)) === "folder")) return [];
  return [{
    rule: "supporting-files",
    message: `Expected ${wanted ? "" : "no "}${name} beside the output`,
    fix: `If the output is right, give testRender ${wanted} as its third argument.`,
  }];
}

/** The findings about the command itself, apart from the checks that the test lists. */
export async function checkCommand(asked: OpenRequest, executed: Executed): Promise<JournalEntry> {
  const { output } = executed;
  const { mayFail, hasSupportingFiles, checksSite } = asked;
  const problems: Problem[] = [];
  let site: JournalEntry["site"];
  if (output.exitCode !== 0) problems.push(...mayFail ? [] : [renderFailure(output)]);
  else {
    problems.push(...mayFail ? [] : loggedAt(output, "ERROR"));
    if (executed.isRender) problems.push(...logWarnings(output, asked.expectedMessages));
    if (hasSupportingFiles !== undefined && !mayFail) {
      problems.push(...outputProblems(output, hasSupportingFiles));
    }
    if (checksSite) {
      const { checkSite } = await import("../../verify/site/check_site.ts");
      const { siteOf } = await import("../../verify/site/expectations.ts");
      const verdict = await checkSite(siteOf(output, "testSite").request);
      problems.push(...verdict.findings);
      site = verdict.site;
    }
  }
  return { findings: findingsOf(problems, "noErrors", executed), site };
}

function outputFor(asked: SuiteCheckRequest, executed: Executed | undefined): Output {
  if (!executed) {
    const { file, log, input = file ?? Deno.cwd() } = asked;
    const place = { file, userFile: file, source: input, input };
    const now = new Date().toISOString();
    return { ...place, renderer: "none", format: "", exitCode: 0, log, profiles: [], now };
  }
  const { sandbox, output } = executed;
  const moved = (path?: string): string | undefined =>
    path && !isInside(sandbox.root, path) ? sandbox.inside(path) : path;
  const file = moved(asked.file);
  const input = moved(asked.input) ?? output.input;
  return { ...output, file, input, userFile: file && sandbox.outside(file) };
}

/** The render must have written the file. One that was copied from an earlier render is stale. */
function notWrittenProblems(
  { file, written = [] }: Output,
  executed: Executed | undefined,
): Problem[] {
  if (!file || (kindOf(file) && (!executed?.isRender || written.includes(file)))) return [];
  const main = executed?.output.file && executed.sandbox.outside(executed.output.file);
  const path = relativePosix(Deno.cwd(), executed?.sandbox.outside(file) ?? file);
  return [{
    rule: "no-output",
    message: executed ? `The command did not write ${path}` : `There is no ${basename(file)}`,
    fix: main && `Its output is ${relativePosix(Deno.cwd(), main)}; outputForInput gives that.`,
  }];
}

async function checkProblems(
  check: Check,
  asked: SuiteCheckRequest,
  executed: Executed | undefined,
  options: CheckOptions,
): Promise<Problem[]> {
  const { data: value, error } = check.schema.safeParse(asked.value);
  if (error) {
    return error.issues.map(({ message }) => ({ message: `Wrong arguments: ${message}` }));
  }
  const output = outputFor(asked, executed);
  const lint = await check.lint?.(value, { lacks: () => false }) ?? [];
  const missing = notWrittenProblems(output, executed);
  if (missing.length > 0) return missing;
  // A render that failed must not become the snapshot.
  const updateSnapshots = options.updateSnapshots && output.exitCode === 0;
  return [...lint, ...await check.run(value, output, { ...options, updateSnapshots })];
}

export async function runCheck(
  asked: SuiteCheckRequest,
  executed: Executed | undefined,
  options: CheckOptions,
): Promise<JournalEntry> {
  const check = (await import("../../verify/table.ts")).checkNamed(asked.check)!;
  if (check.hasSnapshots && options.skipSnapshots) return { findings: [], skippedSnapshots: true };
  const snapshots: SnapshotUse[] = [];
  const onSnapshot = (use: SnapshotUse): void => void snapshots.push(use);
  const unchecked: string[] = [];
  const recording = { ...options, onSnapshot, onUnchecked: (what: string) => unchecked.push(what) };
  const problems = await checkProblems(check, asked, executed, recording)
    .catch((error) => [findingFrom(error, error instanceof RunError ? error.rule : asked.check)]);
  return { findings: findingsOf(problems, asked.check, executed), snapshots, unchecked };
}
