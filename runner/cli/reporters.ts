import { statSync } from "node:fs";
import { resolve } from "node:path";
import { writeAtomically } from "../base/atomic_write.ts";
import type { Host } from "../base/host.ts";
import type { Reporter } from "../model/events.ts";
import type { Report } from "../model/report.ts";
import {
  assertOneOnStandardOutput,
  DOCUMENTS,
  ownsStandardOutput,
  type ReporterChoice,
} from "../report/choices.ts";
import { printableLine } from "../report/style.ts";
import { type TerminalOptions, terminalReporter } from "../report/terminal.ts";

function withDefaultReporters(choices: ReporterChoice[], host: Host): ReporterChoice[] {
  const onScreen = choices.filter(({ name, file }) => !file && name !== "github");
  assertOneOnStandardOutput(choices);
  const named = choices.filter(({ name }) => name === "github");
  const github = named.length === 0 && host.env.GITHUB_ACTIONS === "true"
    ? [{ name: "github" }]
    : named;
  const others = choices.filter(({ name }) => name !== "github");
  // GitHub's reporter comes last, because it turns workflow commands back on when the run ends.
  return [...onScreen.length === 0 ? [{ name: "terminal" }] : [], ...others, ...github];
}

async function createReporter(
  name: string,
  host: Host,
  options: TerminalOptions,
): Promise<Reporter> {
  if (name === "terminal") return terminalReporter(host, options);
  if (name === "github") return (await import("../report/github.ts")).githubReporter(host);
  const format = await DOCUMENTS[name]();
  return (event) => event.type === "end" ? host.out(format(event.report)) : undefined;
}

/** Otherwise, if this run were killed, a script would mistake the old report for this run's. */
function markOldReportInterrupted(path: string, feed: Reporter, host: Host): void {
  const startedAt = host.now().toISOString();
  const report: Report = { version: 1, startedAt, seconds: 0, tests: [], interrupted: true };
  try {
    if (statSync(path).isFile()) feed({ type: "end", report });
  } catch {
    // There is no old report, or it cannot be written. The end of the run reports the latter.
  }
}

async function toFile(
  name: string,
  file: string,
  host: Host,
  options: TerminalOptions,
): Promise<Reporter> {
  const parts: string[] = [];
  const out = (text: string): void => void parts.push(text);
  const inner = await createReporter(name, { ...host, columns: undefined, out }, options);
  const path = resolve(host.cwd, file);
  const feed: Reporter = (event) => {
    inner(event);
    if (event.type === "end") writeAtomically(path, parts.splice(0).join(""));
  };
  return (event) => {
    if (event.type === "start" && /^(?:json|junit)$/.test(name)) {
      markOldReportInterrupted(path, feed, host);
    }
    feed(event);
  };
}

/** Combines the chosen reporters. If one prints a document, the others use standard error. */
export async function chooseReporters(
  choices: ReporterChoice[],
  host: Host,
  options: TerminalOptions,
): Promise<Reporter> {
  const all = withDefaultReporters(choices, host);
  const otherHost = all.some(ownsStandardOutput)
    ? { ...host, out: host.err, columns: undefined }
    : host;
  const reporters = await Promise.all(
    all.map((choice) =>
      choice.file
        ? toFile(choice.name, choice.file, host, options)
        : createReporter(choice.name, ownsStandardOutput(choice) ? host : otherHost, options)
    ),
  );
  const showsNotes = all.some(({ name, file }) => name === "terminal" && !file);
  return (event) => {
    if (event.type === "note" && !showsNotes) host.err(`note: ${printableLine(event.message)}\n`);
    // If one report cannot be written, the others still are.
    const errors: unknown[] = [];
    for (const reporter of reporters) {
      try {
        reporter(event);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  };
}
