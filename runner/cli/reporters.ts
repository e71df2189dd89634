import { statSync } from "node:fs";
import { resolve } from "node:path";
import { writeAtomically } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import type { Reporter } from "../model/events.ts";
import type { Report } from "../model/report.ts";
import { printableLine } from "../report/style.ts";
import { type TerminalOptions, terminalReporter } from "../report/terminal.ts";
import type { ReporterChoice } from "./flags.ts";

/** Reporters that make one document when the run ends. */
const DOCUMENTS: Record<string, () => Promise<(report: Report) => string>> = {
  json: async () => (await import("../report/json.ts")).jsonReport,
  junit: async () => (await import("../report/junit.ts")).junitReport,
  html: async () => (await import("../report/html/mod.ts")).htmlReport,
};

function ownsStandardOutput({ name, file }: ReporterChoice): boolean {
  return !file && name in DOCUMENTS;
}

function withImplied(choices: ReporterChoice[], host: Host): ReporterChoice[] {
  const onScreen = choices.filter(({ name, file }) => !file && name !== "github");
  if (onScreen.filter(ownsStandardOutput).length > 1) {
    throw new UserError("Cannot print two reports on standard output", {
      fix: "Give one of them a file, as in --reporter=junit:report.xml.",
    });
  }
  const named = choices.filter(({ name }) => name === "github");
  const github = named.length === 0 && host.env.GITHUB_ACTIONS === "true"
    ? [{ name: "github" }]
    : named;
  const others = choices.filter(({ name }) => name !== "github");
  // GitHub's comes last: its closing event lets workflow commands through again.
  return [...onScreen.length === 0 ? [{ name: "terminal" }] : [], ...others, ...github];
}

async function listener(name: string, host: Host, options: TerminalOptions): Promise<Reporter> {
  if (name === "terminal") return terminalReporter(host, options);
  if (name === "github") return (await import("../report/github.ts")).githubReporter(host);
  const format = await DOCUMENTS[name]();
  return (event) => event.type === "end" ? host.out(format(event.report)) : undefined;
}

/** Were this run killed, a script would take the last run's report for this one's. */
function voidOldReport(path: string, feed: Reporter, host: Host): void {
  const startedAt = host.now().toISOString();
  const report: Report = { version: 1, startedAt, seconds: 0, tests: [], interrupted: true };
  try {
    if (statSync(path).isFile()) feed({ type: "end", report });
  } catch {
    // There is none, or it cannot be written, which the run's end will say.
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
  const inner = await listener(name, { ...host, columns: undefined, out }, options);
  const path = resolve(host.cwd, file);
  const feed: Reporter = (event) => {
    inner(event);
    if (event.type === "end") writeAtomically(path, parts.splice(0).join(""));
  };
  return (event) => {
    if (event.type === "start" && /^(?:json|junit)$/.test(name)) voidOldReport(path, feed, host);
    feed(event);
  };
}

/** One reporter that feeds all those chosen. A document on standard output has it to itself. */
export async function chooseReporters(
  choices: ReporterChoice[],
  host: Host,
  options: TerminalOptions,
): Promise<Reporter> {
  const all = withImplied(choices, host);
  const aside = all.some(ownsStandardOutput)
    ? { ...host, out: host.err, columns: undefined }
    : host;
  const reporters = await Promise.all(
    all.map((choice) =>
      choice.file
        ? toFile(choice.name, choice.file, host, options)
        : listener(choice.name, ownsStandardOutput(choice) ? host : aside, options)
    ),
  );
  const showsNotes = all.some(({ name, file }) => name === "terminal" && !file);
  return (event) => {
    if (event.type === "note" && !showsNotes) host.err(`note: ${printableLine(event.message)}\n`);
    // A report that cannot be written must not cost the others.
    const errors = reporters.flatMap((reporter) => {
      try {
        return reporter(event) ?? [];
      } catch (error) {
        return [error];
      }
    });
    if (errors.length > 0) throw errors[0];
  };
}
