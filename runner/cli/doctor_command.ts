import { dirname, join } from "node:path";
import type { Host } from "../base/host.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import { count } from "../base/phrases.ts";
import { findTests } from "../discover/find_tests.ts";
import type { DocumentTest, Requirement, Test } from "../model/test.ts";
import { printableLine, type Style, styleFor } from "../report/style.ts";
import { type Run, startRun } from "../run/run.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { missingRequirement, requirementText } from "../run/skip.ts";
import { startWorkers } from "../run/workers.ts";
import { environmentsIn } from "../setup/environments.ts";
import { needsOf } from "../setup/needs.ts";
import { type Probe, probeTools } from "../setup/probes.ts";
import { EXIT } from "./exit_status.ts";
import type { Flags } from "./flags.ts";

const TITLES: Partial<Record<Requirement, string>> = {
  quarto: "Quarto",
  r: "R",
  python: "Python",
  jupyter: "Jupyter",
  julia: "Julia",
  latex: "TeX",
};

function toolLine({ name, works, detail }: Probe, style: Style): string {
  const word = works ? style.green("ok     ") : style.yellow("missing");
  return `  ${word}  ${name.padEnd(16)} ${printableLine(detail)}`;
}

/** The line for a test that lacks a tool. It uses the same look-up as a real run. */
async function needLine(test: DocumentTest, run: Run): Promise<string[]> {
  const missing = [];
  for (const { tool, because } of needsOf(test, run)) {
    const absent = await missingRequirement(tool, test, run).catch(() => undefined);
    if (absent) missing.push({ name: TITLES[absent] ?? requirementText(absent), because });
  }
  const outcome = missing.some(({ because }) => because === "requires") ? "skipped" : "fails  ";
  const what = missing.map(({ name, because }) => `${name} (${because})`).join(", ");
  return what ? [`  ${outcome}  ${printableLine(`${test.name}: needs ${what}`)}`] : [];
}

async function testLines(tests: Test[], run: Run): Promise<string[]> {
  const needs = [];
  for (const test of tests) if (test.kind === "document") needs.push(...await needLine(test, run));
  const documents = tests.filter(({ kind }) => kind === "document").length;
  const suites = tests.length - documents;
  const isSite = kindOf(join(run.host.cwd, "_quarto.yml")) !== undefined;
  return [
    tests.length === 0 && "  None in docs/smoke-all or tests. `quarto-smoke init` writes one.",
    documents > 0 &&
    `  ${needs.length} of ${count(documents, "document test")} lack a tool${needs[0] ? ":" : "."}`,
    ...needs,
    suites > 0 && `  What ${count(suites, "suite")} may need is only known once they run.`,
    isSite && !run.workers.quarto &&
    "  `quarto-smoke site` needs Quarto, unless it is given --no-render.",
  ].filter((line) => typeof line === "string");
}

function environmentLines(tests: Test[], cwd: string): string[] {
  const lines = environmentsIn(tests.map(({ path }) => dirname(path)), cwd)
    .map(({ path, restore }) => `  ${printableLine(relativePosix(cwd, path))}: ${restore}`);
  return lines.length > 0 ? [...lines, "  Run each in its file's folder."] : ["  None declared."];
}

async function printDiagnosis(
  paths: string[],
  quarto: string | undefined,
  host: Host,
): Promise<void> {
  const tests = await findTests(paths, host);
  const notes: string[] = [];
  const settings = { ...DEFAULT_SETTINGS, quarto, timeoutSeconds: 120 };
  const workers = await startWorkers(settings, host, { note: (text) => notes.push(text) });
  const run = startRun(workers);
  const [probes, needs] = await Promise.all([probeTools(run, notes), testLines(tests, run)])
    .finally(workers.close);
  const style = styleFor(host);
  const sections = {
    Tools: probes.map((probe) => toolLine(probe, style)),
    Tests: needs,
    Environments: environmentLines(tests, host.cwd),
  };
  host.out(
    Object.entries(sections).map(([title, lines]) => [style.bold(title), ...lines, ""].join("\n"))
      .join("\n"),
  );
}

export async function doctorCommand(paths: string[], flags: Flags, host: Host): Promise<number> {
  for (const [at, quarto] of (flags.quarto ?? [undefined]).entries()) {
    if (at > 0) host.out("\n");
    await printDiagnosis(paths, quarto, host);
  }
  return EXIT.passed;
}
