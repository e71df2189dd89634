import { resolve } from "node:path";
import { writeAtomically } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { type Finding, hasErrors } from "../model/finding.ts";
import type { Report, ScheduleRow } from "../model/report.ts";
import {
  assertOneOnStandardOutput,
  DOCUMENTS,
  ownsStandardOutput,
  type ReporterChoice,
  REPORTERS,
} from "./choices.ts";
import { scheduleFindingLines } from "./schedule_findings.ts";
import { type Style, styleFor } from "./style.ts";

/** What `schedule --reporter=json` prints. Fields may be added, and none removed. */
export interface ScheduleReport {
  version: 1;
  /** This and all other times are in UTC. */
  at: string;
  timezone: string | null;
  /** When a doc next appears or disappears. */
  next: string | null;
  /** One row for each entry, in file order. */
  docs: ScheduleRow[];
  /** Their files are relative to the project. */
  findings: Finding[];
}

/** What the command found, and how to say it on a terminal. */
export interface ScheduleOutcome {
  report: ScheduleReport;
  /** The project's folder, relative to the caller's. */
  project: string;
  lines(style: Style): string[];
  /** Whether standard output is for a script. If so, findings go to standard error. */
  isScripted: boolean;
}

/** The schedule as a run of one test, which the other reporters can show. */
function asRun({ report: { at, docs, findings }, project }: ScheduleOutcome, host: Host): Report {
  return {
    version: 1,
    startedAt: host.now().toISOString(),
    seconds: 0,
    tests: [{
      name: `${project} (schedule)`,
      file: project,
      project,
      kind: "site",
      status: hasErrors(findings) ? "failed" : "passed",
      renderer: "none",
      seconds: 0,
      findings,
      site: { places: [], pages: [], unchecked: [], schedule: { at, docs } },
    }],
  };
}

/** Throws on reporters that `reportSchedule` does not support, before anything is written. */
export function checkScheduleReporters(choices: ReporterChoice[]): void {
  const unknown = choices.find(({ name }) => !REPORTERS.includes(name));
  if (unknown) {
    throw new UserError(`\`schedule\` has no reporter "${unknown.name}"`, {
      fix: `Use one of: ${REPORTERS.join(", ")}.`,
    });
  }
  assertOneOnStandardOutput(choices);
}

function showOnTerminal(outcome: ScheduleOutcome, host: Host): void {
  const text = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");
  const style = styleFor(host);
  host.out(text(outcome.lines(style)));
  const findings = text(scheduleFindingLines(outcome.report.findings, outcome.project, style));
  if (outcome.isScripted) host.err(findings);
  else host.out(findings);
}

async function show(
  name: string,
  outcome: ScheduleOutcome,
  host: Host,
  inside?: () => void,
): Promise<void> {
  if (name === "json") return host.out(`${JSON.stringify(outcome.report, null, 2)}\n`);
  const format = await DOCUMENTS[name]?.();
  if (format) return host.out(format(asRun(outcome, host)));
  if (name === "terminal") return showOnTerminal(outcome, host);
  // The runner takes what is printed between these two events as text, never as a command.
  const emit = (await import("./github.ts")).githubReporter(host);
  emit({ type: "start", tests: 1, summary: "" });
  inside?.();
  emit({ type: "end", report: asRun(outcome, host) });
}

/** Runs the chosen reporters. A document on standard output is the only thing printed there. */
export async function reportSchedule(
  outcome: ScheduleOutcome,
  choices: ReporterChoice[],
  host: Host,
): Promise<void> {
  for (const { name, file } of choices) {
    if (!file) continue;
    let text = "";
    const out = (part: string): void => void (text += part);
    await show(name, outcome, { ...host, env: { ...host.env, NO_COLOR: "1" }, out, err: out });
    writeAtomically(resolve(host.cwd, file), text);
  }
  const document = choices.find(ownsStandardOutput);
  const terminal = (): void => document ? undefined : showOnTerminal(outcome, host);
  if (document) await show(document.name, outcome, host);
  const isOnGitHub = choices.some(({ name, file }) => name === "github" && !file) ||
    (host.env.GITHUB_ACTIONS === "true" && !outcome.isScripted);
  const out = document || outcome.isScripted ? host.err : host.out;
  if (isOnGitHub) await show("github", outcome, { ...host, out }, terminal);
  else terminal();
}
