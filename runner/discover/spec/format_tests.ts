import type { z } from "zod";
import { closest } from "../../base/did_you_mean.ts";
import { type DataPath, isMapping, valueAt } from "../../base/plain_data.ts";
import { isRange } from "../../base/version_ranges.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import type { SourceDocument } from "../../document/source.ts";
import { type Finding, hasErrors } from "../../model/finding.ts";
import type { DocumentTest, Expectation } from "../../model/test.ts";
import type { Problem } from "../../verify/check.ts";
import { noErrors, noErrorsOrWarnings, shouldError } from "../../verify/checks/log_levels.ts";
import { checkNamed } from "../../verify/table.ts";
import { CLEANUP, readCleanup } from "./cleanup.ts";
import { type FormatContext, readExpectation, type TimedExpectation } from "./expectations.ts";
import { formatOption, KNOWN_FORMATS, outputExtension } from "./formats.ts";
import { entriesOf, listedFormats } from "./layers.ts";
import { layerWith, specFinding, TESTS } from "./place.ts";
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

/** Whether an expectation replaces the default check of the log. */
function replacesLogCheck({ check, value }: Expectation): boolean {
  if (check === shouldError.name) return shouldError.schema.parse(value);
  return check === noErrors.name || check === noErrorsOrWarnings.name;
}

/** One test for the checks that have no `at`, and one for each different `at`. */
function splitByMoment(
  base: DocumentTest,
  timed: TimedExpectation[],
  line: number,
): DocumentTest[] {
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
  const logChecks = plain.some(replacesLogCheck) ? plain.filter(replacesLogCheck) : [implicit];
  const test = (moment: string | undefined, own: Expectation[]): DocumentTest => ({
    ...base,
    name: `${base.file} (${base.format}${moment === undefined ? "" : ` at ${moment}`})`,
    at: moment,
    expectations: [...own, ...logChecks.filter((rule) => !own.includes(rule))],
    renderProject: base.renderProject ||
      own.some(({ check }) => checkNamed(check)?.reads === "site"),
  });
  const needsPlain = moments.length === 0 || plain.some((each) => !replacesLogCheck(each));
  return [
    ...(needsPlain ? [test(undefined, plain)] : []),
    ...moments.map((moment) => test(moment, at(moment))),
  ];
}

/** What is wrong with the range at `path`, which the schema can only tell is text. */
async function rangeFindings(layers: YamlSource[], path: DataPath): Promise<Finding[]> {
  const source = layerWith(layers, path);
  const range = valueAt(source.data, ...path);
  if (typeof range !== "string" || await isRange(range)) return [];
  return [specFinding(source, path, {
    message: `"${range}" is not a range of versions`,
    fix: 'Write it like ">=1.6", "1.7" or ">=1.5 <1.8".',
  })];
}

/**
 * The tests of one format. `base` holds what all of the document's tests share, and `layers` are
 * its folders' specs and then its own.
 */
export async function formatTests(
  document: SourceDocument,
  layers: YamlSource[],
  base: DocumentTest,
): Promise<DocumentTest[]> {
  const path = [...TESTS, base.format];
  const findings = [...base.findings];
  const report = (source: YamlSource, problems: Problem[], ...keys: string[]): void => {
    findings.push(...problems.map((problem) => specFinding(source, [...path, ...keys], problem)));
  };
  const validLayers = layers.filter((source, at) => {
    const checks = valueAt(source.data, ...path);
    const isSwitchOff = checks === false &&
      listedFormats(layers.slice(0, at)).includes(base.format);
    const problem = checks !== undefined && !isSwitchOff && formatProblem(base.format, checks);
    if (problem) report(source, [problem]);
    return !problem;
  });
  const context = contextOf(document, base.format, base.projectDir !== undefined);
  const timed: TimedExpectation[] = [];
  let cleanup: string[] = [];
  const own: z.infer<typeof PER_FORMAT> = {};
  for (const { source, key, value } of entriesOf(validLayers, base.format)) {
    if (Object.hasOwn(PER_FORMAT.shape, key)) {
      const option = parseValue(PER_FORMAT, { [key]: value });
      if (option.ok) Object.assign(own, option.value);
      else report(source, option.problems);
      continue;
    }
    const read = key === CLEANUP.name
      ? readCleanup(value, base.path, base.projectDir)
      : await readExpectation(source, [...path, key], context);
    if ("paths" in read) cleanup = read.paths;
    else timed.push(...read.timed);
    report(source, read.problems, key);
  }
  for (const holder of [[...TESTS, "run"], path]) {
    findings.push(...await rangeFindings(layers, [...holder, "quarto"]));
  }
  const readsFiles = timed.some(({ expectation }) =>
    checkNamed(expectation.check)?.reads !== "log"
  );
  if (!base.render && !readsFiles && !hasErrors(findings)) {
    const render = [...TESTS, "run", "render"];
    findings.push(specFinding(layerWith(layers, render), render, {
      message:
        `With \`render: false\` there is no log, and no check reads the ${base.format} output`,
      fix: "Add a check of the output, such as ensureFileRegexMatches.",
    }));
  }
  const requires = [...base.requires, ...requirementsIn(own.requires)];
  const params = own.params && { params: { ...base.params, ...own.params } };
  const ranges = own.quarto && { quartoRanges: [...base.quartoRanges ?? [], own.quarto] };
  const notes = own["dom-parity"] && { notes: [...base.notes ?? [], "dom-parity is ignored"] };
  return splitByMoment(
    { ...base, ...params, ...ranges, ...notes, requires, findings, cleanup },
    timed,
    document.lineOf(path),
  );
}
