import { posix } from "node:path";
import type { Finding } from "../model/finding.ts";
import type { BaselineEntry, TestResult } from "../model/report.ts";

export interface Place {
  /** Relative to the caller's folder. */
  file: string;
  line?: number;
}

const SOURCE = /\.(?:qmd|r?md|r?markdown|ipynb|ya?ml|py|r|jl)$/i;

function inProject(result: TestResult, file: string): string {
  const project = result.project ?? (result.kind === "site" ? result.file : ".");
  return posix.join(project, file);
}

/** Where the evidence for a finding is, which may be in the rendered output. */
export function evidencePlace(finding: Finding, result: TestResult): Place {
  const { page, file, line } = finding;
  if (page === undefined) return { file: file ?? result.file, line };
  return { file: inProject(result, file ?? page), line };
}

/** The source to edit to fix a finding. Output files are seldom in a repository. */
export function causeOf(finding: Finding, result: TestResult): Place {
  if (finding.expectation) return finding.expectation;
  const { page, file } = finding;
  if (page === undefined || SOURCE.test(file ?? page)) return evidencePlace(finding, result);
  return { file: inProject(result, page) };
}

export function placeText({ file, line }: Place): string {
  return line === undefined ? file : `${file}:${line}`;
}

export function bySeverity(a: Finding, b: Finding): number {
  return Number(b.severity === "error") - Number(a.severity === "error");
}

export function errorsFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted(bySeverity);
}

/** Groups findings by page. One without a page is a group by itself. Errors come first. */
export function problemsOf(findings: readonly Finding[]): Finding[][] {
  return [...Map.groupBy(errorsFirst(findings), (finding) => finding.page ?? finding).values()];
}

/** A finding's message, led by the page that it is about unless it names that itself. */
export function messageWithPage({ page, message }: Pick<Finding, "page" | "message">): string {
  return page === undefined || message.includes(page) ? message : `${page}: ${message}`;
}

/** Describes a finding that is in the baseline, but that the run no longer finds. */
export function goneText(entry: BaselineEntry): string {
  return `${messageWithPage(entry)} [${entry.rule}]${entry.count > 1 ? ` × ${entry.count}` : ""}`;
}

/** All of a finding as plain text, in the shape that compilers use. */
export function findingText(finding: Finding, result: TestResult): string {
  const { severity, rule, detail, fix } = finding;
  const place = placeText(evidencePlace(finding, result));
  const heading = `${place}: ${severity}: ${messageWithPage(finding)} [${rule}]`;
  return [heading, detail?.trimEnd(), fix && `fix: ${fix}`].filter(Boolean).join("\n");
}
