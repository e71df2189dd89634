import { appendFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import type { Reporter } from "../model/events.ts";
import type { Report, TestResult } from "../model/report.ts";
import { annotations, workflowCommand } from "./github_annotations.ts";
import { stepSummary } from "./github_summary.ts";
import { printable } from "./style.ts";

const MOST_SUMMARY_BYTES = 1024 * 1024;

/** The two lines between which the Actions runner takes everything as text. */
function commandPause(): { stop: string; resume: string } {
  // Random, so that no log can hold the line that ends the pause.
  const token = crypto.randomUUID();
  return { stop: workflowCommand("stop-commands", token), resume: workflowCommand(token, "") };
}

function foldedLog({ name, log }: TestResult): string {
  if (!log?.trim()) return "";
  const { stop, resume } = commandPause();
  const text = `${stop}${printable(log).trimEnd()}\n${resume}`;
  return workflowCommand("group", `Log of ${name}`) + text + workflowCommand("endgroup", "");
}

function appendSummary(report: Report, host: Host): void {
  if (!host.env.GITHUB_STEP_SUMMARY) return;
  const path = resolve(host.cwd, host.env.GITHUB_STEP_SUMMARY);
  try {
    const used = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    appendFileSync(path, `\n${stepSummary(report, MOST_SUMMARY_BYTES - used - 1)}`);
  } catch (error) {
    host.err(`warning: Cannot write the step summary: ${messageOf(error)}\n`);
  }
}

/**
 * Annotations, folded logs and a step summary. Commands are paused for the length of the run,
 * because the terminal reporter prints names, messages and logs into the same job log.
 */
export function githubReporter(host: Host): Reporter {
  let resume = "";
  return (event) => {
    if (event.type === "start" && !resume) {
      const pause = commandPause();
      host.out(pause.stop);
      resume = pause.resume;
    }
    if (event.type !== "end") return;
    const { tests } = event.report;
    host.out(resume);
    resume = "";
    for (const result of tests) host.out(foldedLog(result));
    host.out(annotations(tests, "error", host) + annotations(tests, "warning", host));
    appendSummary(event.report, host);
  };
}
