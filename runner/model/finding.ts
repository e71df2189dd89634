import { messageOf, UserError } from "../base/errors.ts";
import { resourceErrorIn } from "../base/resource_errors.ts";

/** Only errors fail a test; `--strict` turns warnings into errors. */
export type Severity = "error" | "warning";

/** A picture that differs from its snapshot, as three PNG files of one size in base 64. */
export interface Pictures {
  expected: string;
  actual: string;
  difference: string;
  /** Present when they are only some rows of a long picture. */
  part?: { top: number; rows: number; of: number };
}

/**
 * One thing that is wrong. `message`, `cause`, `fix` and `detail` are for people: code decides
 * by the other fields.
 */
export interface Finding {
  /** A stable name: a check such as `ensureHtmlElements`, or a rule such as `draft-in-search`. */
  rule: string;
  /** Which of its rule's messages this is. It stays the same when the message is reworded. */
  id?: string;
  /** What it is about, such as a URL, a key or a file. Several things are joined by ", ". */
  subject?: string;
  severity: Severity;
  /** What was expected and what was found. */
  message: string;
  /** The part of `message`, after "but", that other findings about the page may repeat. */
  cause?: string;
  /** What to do about it. Findings about one page that share a fix show it once. */
  fix?: string;
  /** In site findings, the source that the finding is about, relative to the project. */
  page?: string;
  /** Where to look: relative to the project when `page` is set, else to the caller's folder. */
  file?: string;
  line?: number;
  /** Preformatted evidence, such as a diff or an excerpt. */
  detail?: string;
  pictures?: Pictures;
  /** The expectation that asked for a site finding, relative to the caller's folder. */
  expectation?: { file: string; line: number };
}

/** Fills in what was left out: the id is the rule's name, and the subject is the file. */
export function withIdentity(finding: Finding, testFile: string): Finding {
  const { rule, id = rule, page, file, subject = page ?? file ?? testFile } = finding;
  return { ...finding, id, subject };
}

export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === "error");
}

/** Under `--strict`, warnings are errors. */
export function graded(findings: Finding[], isStrict: boolean): Finding[] {
  return isStrict ? findings.map((finding) => ({ ...finding, severity: "error" })) : findings;
}

/** Turns anything thrown into an error finding, so that one bad input fails one test. */
export function findingFrom(error: unknown, rule: string): Finding {
  const finding: Finding = { rule, severity: "error", message: messageOf(error) };
  if (!(error instanceof UserError)) {
    return { ...finding, fix: resourceErrorIn(finding.message)?.fix };
  }
  return { ...finding, file: error.file, line: error.line, fix: error.fix };
}
