import { closest } from "../../base/did_you_mean.ts";
import type { SourceDocument } from "../../base/front_matter.ts";
import { isMapping, valueAt } from "../../base/plain_data.ts";
import { hasErrors } from "../../model/finding.ts";
import type { DocumentTest, Expectation } from "../../model/test.ts";
import type { Problem } from "../../verify/check.ts";
import { noErrors, noErrorsOrWarnings, shouldError } from "../../verify/checks/log_levels.ts";
import { checkNamed } from "../../verify/table.ts";
import { CLEANUP, readCleanup } from "./cleanup.ts";
import { type FormatContext, readExpectation, type TimedExpectation } from "./expectations.ts";
import { formatOption, KNOWN_FORMATS, outputExtension } from "./formats.ts";
import { specFinding, TESTS } from "./place.ts";
import { requirementsIn } from "./requirements.ts";
import { PER_FORMAT, RUN } from "./run_options.ts";
import { describeValue, parseValue } from "./schema_problems.ts";

/** What is wrong with a key of `tests` as the name of a format, or with the shape of its value. */
function formatProblem(format: string, checks: unknown): Problem | undefined {
  const message = `"${format}" is not a format`;
  if (checkNamed(format) || format === CLEANUP.name) {
    return { message, fix: "Put the check under a format, such as `html:`." };
  }
  if (Object.hasOwn(RUN.shape, format)) return { message, fix: "Move it under `run:`." };
  if (format === "render-project") return { message, fix: "Move it to `_quarto`, beside `tests`." };
  const meant = /^\w+$/.test(format) && closest(format, ["run", ...KNOWN_FORMATS]);
  if (meant && meant !== format) return { message, fix: `Did you mean "${meant}"?` };
  if (format === "" || format.startsWith("-")) return { message };
  if (isMapping(checks) || checks === null || checks === "default" || checks === true) {
    return undefined;
  }
  return {
    message: `Expected checks by name under "${format}", but found ${describeValue(checks)}`,
    fix: "Write each check as `name: value`, with no dash before it.",
  };
}

function contextOf({ data }: SourceDocument, format: string, inProject: boolean): FormatContext {
  const standsAlone = !inProject && !data["metadata-files"] && !data["metadata-file"];
  return {
    format,
    inProject,
    extension: outputExtension(data, format),
    lacks: (option) => standsAlone && !formatOption(data, format, option),
  };
}

/** Whether an expectation says what the log may hold, in place of the default. */
function rulesLog({ check, value }: Expectation): boolean {
  if (check === shouldError.name) return shouldError.schema.parse(value);
  return check === noErrors.name || check === noErrorsOrWarnings.name;
}

/** One test for the checks that hold at any time, and one for each moment. */
function split(base: DocumentTest, timed: TimedExpectation[], line: number): DocumentTest[] {
  const at = (moment?: string): Expectation[] =>
    timed.filter((each) => each.at === moment).map((each) => each.expectation);
  const moments = [...new Set(timed.map((each) => each.at))].filter((each) => each !== undefined);
  const plain = at(undefined);
  const implicit = {
    check: noErrorsOrWarnings.name,
    value: "default",
    file: base.file,
    lines: { "": line },
    implicit: true,
  };
  const logRules = plain.some(rulesLog) ? plain.filter(rulesLog) : [implicit];
  const test = (moment: string | undefined, own: Expectation[]): DocumentTest => ({
    ...base,
    name: `${base.file} (${base.format}${moment === undefined ? "" : ` at ${moment}`})`,
    at: moment,
    expectations: [...own, ...logRules.filter((rule) => !own.includes(rule))],
    renderProject: base.renderProject ||
      own.some(({ check }) => checkNamed(check)?.reads === "site"),
  });
  const needsPlain = moments.length === 0 || plain.some((each) => !rulesLog(each));
  return [
    ...(needsPlain ? [test(undefined, plain)] : []),
    ...moments.map((moment) => test(moment, at(moment))),
  ];
}

/** The tests of one format. `base` holds what all of the document's tests share. */
export async function formatTests(
  document: SourceDocument,
  base: DocumentTest,
): Promise<DocumentTest[]> {
  const path = [...TESTS, base.format];
  const checks = valueAt(document.data, ...path);
  const findings = [...base.findings];
  const report = (problems: Problem[], ...keys: string[]): void => {
    findings.push(...problems.map((problem) => specFinding(document, [...path, ...keys], problem)));
  };
  const wrongFormat = checks === undefined ? undefined : formatProblem(base.format, checks);
  if (wrongFormat) report([wrongFormat]);
  const context = contextOf(document, base.format, base.projectDir !== undefined);
  const timed: TimedExpectation[] = [];
  let cleanup: string[] = [];
  const entries = isMapping(checks) && !wrongFormat ? Object.entries(checks) : [];
  const isOption = ([key]: [string, unknown]): boolean => Object.hasOwn(PER_FORMAT.shape, key);
  const options = parseValue(PER_FORMAT, Object.fromEntries(entries.filter(isOption)));
  if (!options.ok) report(options.problems);
  const own = options.ok ? options.value : {};
  for (const [key, value] of entries.filter((entry) => !isOption(entry))) {
    const read = key === CLEANUP.name
      ? readCleanup(value, base.path, base.projectDir)
      : await readExpectation(document, [...path, key], context);
    if ("paths" in read) cleanup = read.paths;
    else timed.push(...read.timed);
    report(read.problems, key);
  }
  const readsFiles = timed.some(({ expectation }) =>
    checkNamed(expectation.check)?.reads !== "log"
  );
  if (!base.render && !readsFiles && !hasErrors(findings)) {
    findings.push(specFinding(document, [...TESTS, "run", "render"], {
      message:
        `With \`render: false\` there is no log, and no check reads the ${base.format} output`,
      fix: "Add a check of the output, such as ensureFileRegexMatches.",
    }));
  }
  const requires = [...base.requires, ...requirementsIn(own.requires)];
  const params = own.params && { params: { ...base.params, ...own.params } };
  const notes = own["dom-parity"] && { notes: [...base.notes ?? [], "dom-parity is ignored"] };
  return split(
    { ...base, ...params, ...notes, requires, findings, cleanup },
    timed,
    document.lineOf(path),
  );
}
