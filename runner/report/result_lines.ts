import { count } from "../base/phrases.ts";
import type { CaseResult, PagesRendered, Status, TestResult } from "../model/report.ts";
import { findingLines } from "./finding_lines.ts";
import { goneText } from "./finding_text.ts";
import { printable, printableLine, type Style } from "./style.ts";
import { MANY_FINDINGS } from "./tallies.ts";

export const LABELS: Record<Status, [string, keyof Style]> = {
  passed: ["PASS", "green"],
  failed: ["FAIL", "red"],
  flaky: ["FLAKY", "magenta"],
  skipped: ["SKIP", "yellow"],
  listed: ["TEST", "blue"],
};
const BASELINE_HINT =
  "To accept these for now, run with --update-baseline. Then --baseline fails only on new ones";
const LOG_LINES = 12;

export function margin(word: string, paint: (text: string) => string, style: Style): string {
  return style.bold(paint(word.padStart(12)));
}

export function clock(seconds: number): string {
  return `[${seconds.toFixed(2).padStart(7)}s]`;
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => `    ${line}`);
}

export function renderedText({ count, because }: PagesRendered): string {
  return because ? `all rendered, because ${because}` : `${count} rendered`;
}

export function headline(result: TestResult, style: Style, isTimed: boolean = true): string {
  const [word, colour] = LABELS[result.status];
  const notes = [
    result.renderer === "pandoc" && "pandoc",
    result.renderer === "none" && result.status === "passed" && "existing output",
    result.site && count(result.site.pages.length, "page"),
    result.cached ? "cached" : result.rendered && renderedText(result.rendered),
    result.attempts && count(result.attempts, "attempt"),
    result.skippedSnapshots && "snapshots skipped",
    result.reason,
    result.chosenBecause,
  ].filter(Boolean).map((note) => style.dim(` · ${printableLine(String(note))}`));
  const time = result.status === "skipped" ? `[${" ".repeat(8)}]` : clock(result.seconds);
  const words = [margin(word, style[colour], style), isTimed && time, printableLine(result.name)];
  return words.filter(Boolean).join(" ") + notes.join("");
}

export function caseLine({ name, status }: CaseResult, style: Style): string {
  const [word, colour] = LABELS[status];
  return `${" ".repeat(24)}${style[colour](word.toLowerCase())} ${printableLine(name)}`;
}

export function logLines(log: string | undefined, style: Style, isWhole: boolean): string[] {
  if (!log) return [];
  const lines = printable(log).trim().split("\n");
  const relevant = isWhole ? lines : lines.filter((line) => line.trim() && !/^\s+at /.test(line));
  const shown = isWhole ? relevant : relevant.slice(-LOG_LINES);
  const title = shown.length < relevant.length ? "end of the log (--verbose shows it all)" : "log";
  return [style.dim(`${title}:`), ...shown.map((line) => `  ${style.dim("│")} ${line}`)];
}

export function outputLines({ outputs }: TestResult, style: Style): string[] {
  return outputs ? [`${style.dim("outputs:")} ${printableLine(outputs)}`] : [];
}

export function uncheckedLines({ site, unchecked = [] }: TestResult, style: Style): string[] {
  return [...site?.unchecked ?? [], ...unchecked].map((what) =>
    style.dim(`not checked: ${printableLine(what)}`)
  );
}

/** The findings that are in the baseline, but that the test no longer finds. */
export function goneLines({ name, gone }: TestResult, style: Style): string[] {
  if (!gone) return [];
  return [
    `${margin("Gone", style.green, style)} from ${printableLine(name)}` +
    style.dim(" · run with --update-baseline, so that they fail if they come back"),
    ...indent(gone.map((entry) => printableLine(goneText(entry)))),
  ];
}

/** A failed check on good output is explained by its finding; the log would only be noise. */
function needsLog({ findings }: TestResult): boolean {
  return findings.some(({ rule, severity }) =>
    severity === "error" &&
    /^(?:timeout|crash|no-output|printsMessage|project-render-failed|suite-.*)$/.test(rule)
  );
}

/** The full account of a failed test. */
export function failureLines(result: TestResult, style: Style, isWhole: boolean): string[] {
  const isBacklog = !result.known &&
    result.findings.filter(({ page }) => page).length > MANY_FINDINGS;
  return [
    ...findingLines(result.findings, style, result.project, isWhole),
    ...isBacklog ? [style.dim(BASELINE_HINT)] : [],
    ...needsLog(result) ? logLines(result.log, style, false) : [],
    ...outputLines(result, style),
    ...result.rerun ? [`${style.dim("rerun:")} ${printableLine(result.rerun)}`] : [],
  ];
}
