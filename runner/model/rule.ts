import type { Finding, Severity } from "./finding.ts";

/** A row in the table of site and schedule rules. The rule's name is the row's key. */
export interface Rule {
  severity: Severity;
  /** What it finds. The manual prints this. */
  summary: string;
  /** When an error is only a warning. The rule then sets `isMinor` on its violation. */
  warnsIf?: string;
}

/**
 * Stands in for a fix when a rule knows no cause but old output. What to advise then depends on
 * whether the site has just been rendered.
 */
export interface OldOutput {
  /** What to do before rendering again. */
  firstStep?: string;
}

/**
 * What a rule reports. It becomes a finding when the rule's row gives it a severity. A rule with
 * only one message can leave out `id`, which is then the rule's name.
 */
export interface Violation extends Omit<Finding, "severity" | "fix"> {
  subject: string;
  fix?: string | OldOutput;
  isMinor?: boolean;
  /** Only the guard removes it, so correcting a schedule would not. */
  isFixedByGuard?: boolean;
}

export function error<More>(summary: string, more?: More & Partial<Rule>): Rule & More {
  return { severity: "error", summary, ...more! };
}

export function warning<More>(summary: string, more?: More): Rule & More {
  return { severity: "warning", summary, ...more! };
}

export function findingOf(
  rules: Record<string, Rule>,
  violation: Violation & { fix?: string },
): Finding {
  const { rule, id = rule, isMinor, isFixedByGuard: _, ...rest } = violation;
  const row = rules[rule];
  if (!row) throw new Error(`The rule "${rule}" has no row in the table of rules`);
  const severity = isMinor && row.warnsIf ? "warning" : row.severity;
  return { rule, id, ...rest, severity };
}
