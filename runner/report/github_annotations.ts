import { resolve } from "node:path";
import type { Host } from "../base/host.ts";
import { isInside, relativePosix } from "../base/paths.ts";
import { count, headOf } from "../base/phrases.ts";
import type { Finding, Severity } from "../model/finding.ts";
import type { TestResult } from "../model/report.ts";
import { causeOf, messageWithPage, problemsOf } from "./finding_text.ts";
import { printable } from "./style.ts";

/** GitHub shows this many of each severity for a step, and silently drops the rest. */
const MOST_ANNOTATIONS = 10;
/** The runner cuts a message at 4,096 characters. */
const MOST_MESSAGE = 4000;

/** A workflow command for the Actions runner, with its message and properties escaped. */
export function workflowCommand(
  name: string,
  message: string,
  properties: Record<string, string | number | undefined> = {},
): string {
  const escape = (text: string, special: RegExp): string =>
    printable(text).replace(special, encodeURIComponent);
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escape(`${value}`, /[%\n:,]/g)}`);
  return `::${name}${pairs.length > 0 ? " " : ""}${pairs.join(",")}::${
    escape(message, /[%\n]/g)
  }\n`;
}

/** A test's findings. A failed or flaky test always gets one, so that it is annotated. */
function findingsOf({ status, findings, attempts }: TestResult): Finding[] {
  if (status === "flaky") {
    const message = `It failed, and then passed on attempt ${attempts ?? 2}.`;
    return [{ rule: "flaky", severity: "warning", message }, ...findings];
  }
  // An expected failure keeps its errors, which must not be annotated in a run that passed.
  if (status !== "failed") return findings.filter(({ severity }) => severity === "warning");
  if (findings.some(({ severity }) => severity === "error")) return findings;
  return [{ rule: "failed", severity: "error", message: "The test failed." }, ...findings];
}

function annotation(finding: Finding, result: TestResult, host: Host): string {
  const { file, line } = causeOf(finding, result);
  const path = resolve(host.cwd, file);
  const workspace = resolve(host.cwd, host.env.GITHUB_WORKSPACE || ".");
  const inRepository = isInside(workspace, path) && path !== workspace;
  const text = [messageWithPage(finding), finding.fix, finding.detail].filter(Boolean).join("\n");
  return workflowCommand(finding.severity, headOf(text, MOST_MESSAGE), {
    ...inRepository ? { file: relativePosix(workspace, path), line } : {},
    title: headOf(`${result.name}: ${finding.rule}`, 250),
  });
}

/**
 * As many annotations of one severity as GitHub shows. Each test gets one before any gets two, and
 * each page of a site likewise.
 */
export function annotations(results: TestResult[], severity: Severity, host: Host): string {
  const all = results
    .flatMap((result) =>
      problemsOf(findingsOf(result).filter((finding) => finding.severity === severity))
        .flatMap((problem, inTest) =>
          problem.map((finding, inPage) => ({ finding, result, inTest, inPage }))
        )
    )
    .sort((a, b) => a.inPage - b.inPage || a.inTest - b.inTest);
  const shown = all.slice(0, all.length > MOST_ANNOTATIONS ? MOST_ANNOTATIONS - 1 : undefined);
  const lines = shown.map(({ finding, result }) => annotation(finding, result, host));
  if (shown.length < all.length) {
    const rest = count(all.length - shown.length, `more ${severity}`);
    lines.push(
      workflowCommand(severity, `See the summary for ${rest}.`, { title: "quarto-smoke" }),
    );
  }
  return lines.join("");
}
