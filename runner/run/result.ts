import { isAbsolute } from "node:path";
import { relativePosix } from "../base/paths.ts";
import { tailOf } from "../base/phrases.ts";
import { graded, hasErrors } from "../model/finding.ts";
import type { TestResult } from "../model/report.ts";
import type { Test } from "../model/test.ts";
import { findOnPath, findTool } from "../render/tools.ts";
import { environmentOf, projectDirOf, type RunContext } from "./context.ts";
import type { Outcome } from "./outcome.ts";
import type { Settings } from "./settings.ts";

const LOG_CHARACTERS = { failure: 16_000, verbose: 256_000 };

export function isRendered(test: Test, settings: Settings): boolean {
  return settings.render && (test.kind === "site" || (test.kind === "document" && test.render));
}

/** The fields that a test has before it runs. */
export function blankResult(test: Test, cwd: string): TestResult {
  const { name, file, kind, chosenBecause } = test;
  const dir = projectDirOf(test);
  const project = dir === undefined ? undefined : relativePosix(cwd, dir);
  const renderer = kind === "suite" ? "deno" : "none";
  return {
    name,
    file,
    kind,
    status: "listed",
    renderer,
    seconds: 0,
    findings: [],
    project,
    chosenBecause,
  };
}

/** Why a valid test does not run here, if it does not. */
export function skipReason(test: Test, context: RunContext): string | undefined {
  if (test.skip !== undefined || test.kind !== "document") return test.skip;
  if (!isRendered(test, context.settings) || test.requires.length === 0) return undefined;
  const machine = { ...context.host, env: environmentOf(test, context) };
  const missing = test.requires.filter((tool) =>
    tool === "quarto" ? !context.engine.quarto : !findTool(tool, machine)
  );
  if (missing.length === 0) return undefined;
  const isUnused = missing[0] === "quarto" && findOnPath("quarto", machine);
  return `requires ${missing.join(" and ")}, ${
    isUnused ? "which is not in use" : "not found here"
  }`;
}

export function resultOf(test: Test, outcome: Outcome, context: RunContext): TestResult {
  const { settings, host, engine } = context;
  const { printed, fault, skip, warm: _, findings: found, ...rest } = outcome;
  const placed = found.map((finding) => {
    const file = finding.file ?? (finding.page || test.kind === "site" ? undefined : test.file);
    return { ...finding, file: file && isAbsolute(file) ? relativePosix(host.cwd, file) : file };
  });
  let findings = graded([...test.findings, ...placed], settings.strict);
  const expected = test.kind === "document" && !fault ? test.expectFailure : undefined;
  const failedAsExpected = expected !== undefined && hasErrors(graded(placed, settings.strict));
  if (failedAsExpected) findings = graded(test.findings, settings.strict);
  else if (expected !== undefined) {
    findings.push({
      rule: "expect-failure",
      severity: "error",
      file: test.file,
      message: `Expected a failure (${expected}), but every check passed`,
      fix: "Remove `expect-failure` if the fault is mended.",
    });
  }
  const hasFailed = hasErrors(findings);
  const most = settings.verbose ? LOG_CHARACTERS.verbose : hasFailed ? LOG_CHARACTERS.failure : 0;
  return {
    ...blankResult(test, host.cwd),
    ...isRendered(test, settings) ? { renderer: engine.quarto ? "quarto" : "pandoc" } : {},
    ...rest,
    status: hasFailed ? "failed" : skip === undefined ? "passed" : "skipped",
    findings,
    reason: failedAsExpected ? `failed as expected: ${expected}` : skip,
    // A copy, since a slice would keep the whole text alive.
    log: most && printed?.trim() ? structuredClone(tailOf(printed, most)) : undefined,
  };
}
