import { headOf, tailOf } from "../base/phrases.ts";
import type { Finding } from "../model/finding.ts";
import type { Report, TestResult } from "../model/report.ts";
import { nameUnder } from "../model/versions.ts";
import { causeOf, errorsFirst, findingText, messageWithPage } from "./finding_text.ts";
import { type Content, type Markup, type MarkupAttributes, tag } from "./markup.ts";
import { failedEntry } from "./merge_failures.ts";

/** One `<testcase>`: a test, or one case of a suite. */
type Case = Pick<TestResult, "name" | "status" | "seconds" | "findings" | "reason" | "log">;

/** Characters in one element. GitLab refuses a file of over 30 MB. */
const MOST_TEXT = 64_000;

const INTERRUPTED = failedEntry("the whole run", {
  rule: "interrupted",
  severity: "error",
  message: "The run was interrupted, so some tests have no result.",
}, "quarto-smoke");

/** A suite's cases. The suite is added as a case too if they miss its status or a finding. */
function casesOf(result: TestResult): Case[] {
  const cases = (result.cases ?? []).map((plain): Case => {
    const each = result.quarto ? { ...plain, name: nameUnder(plain.name, result.quarto) } : plain;
    if (each.status !== "failed") return { ...each, findings: [] };
    if (result.status !== "failed") return { ...each, status: "flaky", findings: [] };
    // In reports of early releases, only the message names the case.
    const own = result.findings.filter(({ subject, message }) =>
      (subject ?? message).includes(plain.name)
    );
    return { ...each, findings: own.length > 0 ? own : result.findings, log: result.log };
  });
  const covered = new Set<Finding>(cases.flatMap((each) => each.findings));
  const complete = cases.some((each) => each.status === result.status) &&
    result.findings.every((finding) => covered.has(finding));
  if (complete) return cases;
  const casesSeconds = cases.reduce((sum, each) => sum + each.seconds, 0);
  return [...cases, { ...result, seconds: Math.max(0, result.seconds - casesSeconds) }];
}

/** GitLab shows only the first of the cases that share a name. */
function withUniqueNames(cases: Case[]): Case[] {
  const seen = new Map<string, number>();
  return cases.map((each) => {
    const count = (seen.get(each.name) ?? 0) + 1;
    seen.set(each.name, count);
    return count === 1 ? each : { ...each, name: `${each.name} #${count}` };
  });
}

function isSkipped({ status }: Case): boolean {
  return status === "skipped" || status === "listed";
}

function caseElement(each: Case, result: TestResult): Markup {
  const findings = errorsFirst(each.findings);
  const text = headOf(findings.map((f) => findingText(f, result)).join("\n\n"), MOST_TEXT);
  const failed = each.status === "failed";
  const failure = {
    message: findings.length > 0 ? headOf(messageWithPage(findings[0]), 1000) : "failed",
    type: findings.at(0)?.rule,
  };
  const output = [
    each.status === "flaky" && "Flaky: it failed, and then passed when it was run again.",
    !failed && text,
    tailOf(each.log ?? "", MOST_TEXT),
  ].filter(Boolean).join("\n\n");
  // A site is a folder, which no CI service can open.
  const place = failed && findings[0]?.page ? causeOf(findings[0], result) : { file: result.file };
  return tag(
    "testcase",
    { name: each.name, classname: result.file, ...place, time: each.seconds.toFixed(3) },
    failed && tag("failure", failure, text, result.rerun && `\n\nrerun: ${result.rerun}`),
    isSkipped(each) && tag("skipped", { message: each.reason }),
    output && tag("system-out", {}, output),
  );
}

function totals(cases: Case[]): MarkupAttributes {
  const failures = cases.filter(({ status }) => status === "failed").length;
  return { tests: cases.length, failures, errors: 0 };
}

function onLines(elements: Markup[], indent: string): Content {
  return [elements.map((element) => [`\n${indent}  `, element]), `\n${indent}`];
}

function suiteElement(file: string, results: TestResult[], startedAt: string): Markup {
  const cases = results.flatMap(casesOf);
  const elements = results.flatMap((result) =>
    withUniqueNames(casesOf(result)).map((each) => caseElement(each, result))
  );
  return tag("testsuite", {
    name: file,
    ...totals(cases),
    skipped: cases.filter(isSkipped).length,
    time: results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3),
    // JUnit's schema has no fraction and no zone.
    timestamp: startedAt.slice(0, 19),
  }, onLines(elements, "  "));
}

/** JUnit XML as GitLab and Jenkins read it: a `<testsuite>` for each file. */
export function junitReport(report: Report): string {
  const results = report.interrupted ? [...report.tests, INTERRUPTED] : report.tests;
  const suites = [...Map.groupBy(results, ({ file }) => file)]
    .map(([file, ofFile]) => suiteElement(file, ofFile, report.startedAt));
  const root = tag("testsuites", {
    name: "quarto-smoke",
    ...totals(results.flatMap(casesOf)),
    time: report.seconds.toFixed(3),
  }, onLines(suites, ""));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.source}\n`;
}
