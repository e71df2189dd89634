import type { Finding, Severity } from "./finding.ts";

/** A row of the table of site and schedule rules, in which its name is the key. */
export interface Rule {
  severity: Severity;
  /** What it finds, as the manual says it. */
  summary: string;
  /** For an error that is sometimes only a warning: when. Its faults then say `isMinor`. */
  warnsIf?: string;
}

/** A finding before its rule's row has given it a severity. */
export type Violation = Omit<Finding, "severity"> & { isMinor?: boolean };

export function error<More>(summary: string, more?: More & Partial<Rule>): Rule & More {
  return { severity: "error", summary, ...more! };
}

export function warning<More>(summary: string, more?: More): Rule & More {
  return { severity: "warning", summary, ...more! };
}

export function findingOf(rules: Record<string, Rule>, { isMinor, ...fault }: Violation): Finding {
  const row = rules[fault.rule];
  if (!row) throw new Error(`The rule "${fault.rule}" has no row in the table of rules`);
  return { ...fault, severity: isMinor && row.warnsIf ? "warning" : row.severity };
}
