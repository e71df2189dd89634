import { basename } from "node:path";
import { messageOf, UserError } from "../base/errors.ts";
import { asList } from "../base/plain_data.ts";
import { type Finding, hasErrors } from "../model/finding.ts";
import type { Output } from "../model/output.ts";
import type { Verdict } from "../model/result.ts";
import type { SnapshotUse } from "../model/snapshot.ts";
import type { Expectation } from "../model/test.ts";
import { type CheckOptions, findingOf, type Problem } from "./check.ts";
import { shouldError } from "./checks/log_levels.ts";
import { printsMessage } from "./checks/prints_message.ts";
import { missingPackage } from "./log/missing_package.ts";
import { renderFailure } from "./log/render_failure.ts";
import { logWarnings } from "./log/warnings.ts";
import { hasOutput, MissingOutput } from "./output_file.ts";
import { checkNamed } from "./table.ts";

function readsOf(expectation: Expectation): string | undefined {
  return checkNamed(expectation.check)?.reads;
}

function notChecked({ check, implicit }: Expectation): Problem[] {
  const message = `${check} was not checked: nothing was rendered, so there is no log`;
  return implicit ? [] : [{ rule: "not-checked", severity: "warning", message }];
}

/** A check's problems, or undefined if it needs an output that does not exist. */
async function runCheck(
  expectation: Expectation,
  output: Output,
  options: CheckOptions,
): Promise<Problem[] | undefined> {
  try {
    const check = checkNamed(expectation.check);
    if (!check) throw new UserError(`There is no check named "${expectation.check}"`);
    if (check.reads === "log" && output.renderer === "none") return notChecked(expectation);
    return await check.run(check.schema.parse(expectation.value), output, options);
  } catch (error) {
    if (error instanceof MissingOutput) return undefined;
    if (!(error instanceof UserError)) return [{ message: `Cannot check: ${messageOf(error)}` }];
    const place = error.line === undefined ? {} : { file: error.file, line: error.line };
    const rule = "rule" in error ? String(error.rule) : undefined;
    return [{ rule, message: error.message, fix: error.fix, ...place }];
  }
}

function missingOutput({ renderer, file, format }: Output): Problem {
  const what = file === undefined ? `${format} output` : basename(file);
  if (renderer !== "none") return { rule: "no-output", message: `The render left no ${what}` };
  const fix = "Render the document first, or let the test render it.";
  return { rule: "no-output", message: `There is no ${what} to check`, fix };
}

function expectsError(expectations: Expectation[]): boolean {
  return expectations.some(({ check, value }) =>
    check === shouldError.name && shouldError.schema.safeParse(value).data
  );
}

/** What is wrong with the render as a whole, whatever the document asks for. */
function renderProblems(
  expectations: Expectation[],
  output: Output,
  lacksOutput: boolean,
): Problem[] {
  const mayFail = expectsError(expectations);
  if (output.exitCode !== 0 && !mayFail) return [renderFailure(output)];
  const isAnyError = output.exitCode !== 0 && expectedMessages(expectations).length === 0;
  if (isAnyError && !lacksOutput) return missingPackage(output);
  const needsNoFile = mayFail || output.format === "editor-support-crossref" ||
    expectations.some((expectation) => readsOf(expectation) === "site");
  if (lacksOutput || (!hasOutput(output) && !needsNoFile)) return [missingOutput(output)];
  if (output.renderer !== "none" || expectations.some((each) => readsOf(each) !== "log")) return [];
  return [{
    rule: "not-checked",
    message: "Nothing was checked: nothing was rendered, and no check reads the output",
    fix: "Add a check of the output, such as ensureFileRegexMatches, or let the test render.",
  }];
}

function expectedMessages(expectations: Expectation[]): string[] {
  return expectations.filter(({ check }) => check === printsMessage.name)
    .flatMap(({ value }) => asList(printsMessage.schema.safeParse(value).data))
    .filter(({ negate }) => !negate).map(({ regex }) => regex);
}

/** Checks an output against every expectation, and reports all that are not met. Never throws. */
export async function verify(
  expectations: Expectation[],
  output: Output,
  options: CheckOptions,
): Promise<Verdict> {
  const unmet: Finding[] = [];
  let lacksOutput = false;
  const snapshots: SnapshotUse[] = [];
  const unchecked = new Set<string>();
  const allowed: CheckOptions = {
    ...options,
    // A render that failed must not become the snapshot, unless it was meant to fail.
    updateSnapshots: options.updateSnapshots &&
      (output.exitCode === 0 || expectsError(expectations)),
    onSnapshot: (use) => void snapshots.push(use),
    onUnchecked: (what) => void unchecked.add(what),
  };
  const checked = expectations.filter(({ check }) =>
    !(options.skipSnapshots && checkNamed(check)?.hasSnapshots)
  );
  for (const expectation of checked) {
    const problems = await runCheck(expectation, output, allowed);
    lacksOutput ||= problems === undefined;
    unmet.push(...(problems ?? []).map((problem) => findingOf(expectation, problem)));
  }
  const document: Expectation = { check: "", value: null, file: expectations[0]?.file, lines: {} };
  const about = (problems: Problem[]): Finding[] =>
    problems.map((each) => findingOf(document, each));
  const render = about(renderProblems(expectations, output, lacksOutput));
  const warnings = about(logWarnings(output, expectedMessages(expectations)));
  const findings = [...render, ...unmet, ...warnings];
  const checkedNothing = output.renderer === "none" &&
    checked.every((each) => readsOf(each) === "log");
  return {
    findings,
    ...snapshots.length > 0 && { snapshots },
    ...unchecked.size > 0 && { unchecked: [...unchecked].sort() },
    ...unmet.some(({ rule }) => rule === "machine") && { fault: "machine" as const },
    ...checked.length < expectations.length && { skippedSnapshots: true },
    ...checkedNothing && !hasErrors(findings) && { skip: "it has only snapshot checks" },
  };
}
