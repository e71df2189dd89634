import type { Host } from "../base/host.ts";
import { count, headOf } from "../base/phrases.ts";
import type { Reporter } from "../model/events.ts";
import type { Report, TestResult } from "../model/report.ts";
import { findingLines } from "./finding_lines.ts";
import { liveProgress, loggedProgress } from "./progress.ts";
import {
  caseLine,
  clock,
  failureLines,
  goneLines,
  headline,
  indent,
  LABELS,
  logLines,
  margin,
  outputLines,
  uncheckedLines,
} from "./result_lines.ts";
import { snapshotChanges, snapshotCounts } from "./snapshot_changes.ts";
import { printableLine, type Style, styleFor } from "./style.ts";
import { baselineCounts, statusCounts } from "./tallies.ts";
import { versionLines } from "./version_lines.ts";

export interface TerminalOptions {
  verbose: boolean;
  /** For `list`: no clock and no progress. */
  isListing?: boolean;
}

function firstError({ findings }: TestResult, style: Style): string[] {
  const error = findings.find(({ severity }) => severity === "error");
  if (!error) return [];
  const text = `${error.page ? `${error.page}: ` : ""}${error.message.split("\n")[0]}`;
  return [" ".repeat(24) + style.dim(printableLine(headOf(text, 100)))];
}

function resultLines(result: TestResult, style: Style, options: TerminalOptions): string[] {
  const hasFailed = result.status === "failed";
  return [
    headline(result, style, !options.isListing),
    ...(result.cases ?? []).map((each) => caseLine(each, style)),
    ...hasFailed && !result.cases && !options.isListing ? firstError(result, style) : [],
    ...indent([
      ...hasFailed ? [] : findingLines(result.findings, style, result.project, options.verbose),
      ...uncheckedLines(result, style),
      ...options.verbose ? logLines(result.log, style, true) : [],
      ...hasFailed ? [] : outputLines(result, style),
    ]),
  ];
}

function summaryLine(report: Report, style: Style, { isListing }: TerminalOptions): string {
  const { tests, seconds, interrupted } = report;
  const warnings = tests.flatMap(({ findings }) => findings)
    .filter(({ severity }) => severity === "warning").length;
  const cached = tests.filter((test) => test.cached && test.status === "passed").length;
  const parts = statusCounts(tests).map(([status, number]) =>
    style[LABELS[status][1]](`${number} ${status}`) +
    (status === "passed" && cached ? ` (${cached} cached)` : "")
  );
  if (warnings > 0) parts.push(style.yellow(count(warnings, "warning")));
  const baseline = baselineCounts(tests).join(", ");
  const snapshots = snapshotCounts(report).join(", ");
  const isRed = interrupted || tests.some(({ status }) => status === "failed");
  const isEmpty = tests.every(({ status }) => status === "skipped");
  const paint = isRed ? style.red : isEmpty ? style.yellow : style.green;
  return [
    margin(interrupted ? "Interrupted" : "Summary", paint, style),
    !isListing && clock(seconds),
    count(tests.length, "test") + (parts.length > 0 ? `: ${parts.join(", ")}` : ""),
    baseline && style.dim(`· baseline: ${baseline}`),
    snapshots && style.yellow(`· snapshots: ${snapshots}`),
  ].filter(Boolean).join(" ");
}

function closingLines(report: Report, style: Style, options: TerminalOptions): string[] {
  const failures = report.tests.filter(({ status }) => status === "failed").flatMap((result) => [
    headline(result, style, !options.isListing),
    ...indent(failureLines(result, style, options.verbose)),
    "",
  ]);
  const gone = report.tests.flatMap((result) => goneLines(result, style));
  const snapshots = snapshotChanges(report).map(([state, file]) => {
    const [word, paint, hint] = state === "unused"
      ? ["Unused", style.yellow, style.dim(" · no test uses this snapshot; delete it")]
      : [state[0].toUpperCase() + state.slice(1), style.cyan, ""];
    return `${margin(word, paint, style)} ${printableLine(file)}${hint}`;
  });
  return [
    style.dim("─".repeat(12)),
    ...failures,
    ...gone,
    ...versionLines(report.tests, style),
    ...snapshots,
    summaryLine(report, style, options),
  ];
}

/** A line for each test as it ends, then every failure in full. On a terminal, live progress too. */
export function terminalReporter(
  host: Pick<Host, "env" | "columns" | "out">,
  options: TerminalOptions,
): Reporter {
  const style = styleFor(host);
  const isLive = (host.columns ?? 0) >= 40 && host.env.TERM !== "dumb" && !options.isListing;
  const progress = isLive
    ? liveProgress(host.out, host.columns!, style)
    : loggedProgress(host.out, style);
  const print = (lines: string[]): void => progress.print(`${lines.join("\n")}\n`);
  return (event) => {
    switch (event.type) {
      case "start":
        progress.begin(event.tests);
        if (options.isListing) return;
        return print([`${margin("Starting", style.green, style)} ${printableLine(event.summary)}`]);
      case "test-start":
        return progress.started(event.worker, event.name);
      case "page":
        return progress.reached(event.name, event.page);
      case "test-end":
        progress.ended(event.result.name, event.result.status === "failed");
        return print(resultLines(event.result, style, options));
      case "note":
        return print([`${margin("Note", style.cyan, style)} ${printableLine(event.message)}`]);
      case "end":
        progress.end();
        return print(closingLines(event.report, style, options));
    }
  };
}
