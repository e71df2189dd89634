import type { Finding } from "../model/finding.ts";
import type { Report } from "../model/report.ts";

/** Appends the fix to the message, for tools that show only `message`. */
function withFix(finding: Finding): Finding {
  const { message, fix } = finding;
  if (!fix) return finding;
  return { ...finding, message: `${message}${/[.?!]$/.test(message) ? "" : "."} ${fix}` };
}

export function jsonReport(report: Report): string {
  const tests = report.tests.map((test) => ({ ...test, findings: test.findings.map(withFix) }));
  return `${JSON.stringify({ ...report, tests }, null, 2)}\n`;
}
