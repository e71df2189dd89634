import { dirname, join } from "node:path";
import type { Host } from "../base/host.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import { count } from "../base/phrases.ts";
import { findTests } from "../discover/find_tests.ts";
import type { Requirement, Test } from "../model/test.ts";
import { testEnvironment } from "../render/environment.ts";
import { findTool } from "../render/tools.ts";
import { printableLine, type Style, styleFor } from "../report/style.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { startWorkers } from "../run/workers.ts";
import { environmentsIn } from "../setup/environments.ts";
import { needsOf } from "../setup/needs.ts";
import { type Probe, probeTools } from "../setup/probes.ts";
import { EXIT } from "./exit_status.ts";
import type { Flags } from "./flags.ts";

const TITLES: Record<Requirement, string> = {
  quarto: "Quarto",
  r: "R",
  python: "Python",
  julia: "Julia",
  latex: "TeX",
};

function toolLine({ name, works, detail }: Probe, style: Style): string {
  const word = works ? style.green("ok     ") : style.yellow("missing");
  return `  ${word}  ${name.padEnd(16)} ${printableLine(detail)}`;
}

function needLines(tests: Test[], probes: Probe[], host: Host): string[] {
  const works = (name: string): boolean => probes.some((each) => each.name === name && each.works);
  const here = findTool("python", { ...host, env: testEnvironment(host.cwd, host) });
  const lacking = (tool: Requirement, test: Test): string | undefined => {
    if (tool !== "python") return works(TITLES[tool]) ? undefined : TITLES[tool];
    // A test's own virtual environment is taken on trust.
    const own = findTool(tool, { ...host, env: testEnvironment(dirname(test.path), host) });
    return own === here ? ["Python", "Jupyter"].find((name) => !works(name)) : undefined;
  };
  return tests.filter((test) => test.kind === "document").flatMap((test) => {
    const missing = needsOf(test).flatMap(({ tool, because }) => {
      const name = lacking(tool, test);
      return name ? { name, because, skips: because === "requires" && name !== "Jupyter" } : [];
    });
    const fate = missing.some(({ skips }) => skips) ? "skipped" : "fails  ";
    const what = missing.map(({ name, because }) => `${name} (${because})`).join(", ");
    return what ? `  ${fate}  ${printableLine(`${test.name}: needs ${what}`)}` : [];
  });
}

function testLines(tests: Test[], probes: Probe[], host: Host): string[] {
  const needs = needLines(tests, probes, host);
  const documents = tests.filter(({ kind }) => kind === "document").length;
  const suites = tests.length - documents;
  const isSite = kindOf(join(host.cwd, "_quarto.yml")) !== undefined;
  return [
    tests.length === 0 && "  None in docs/smoke-all or tests. `quarto-smoke init` writes one.",
    documents > 0 &&
    `  ${needs.length} of ${count(documents, "document test")} lack a tool${needs[0] ? ":" : "."}`,
    ...needs,
    suites > 0 && `  What ${count(suites, "suite")} may need shows only in a run.`,
    isSite && !probes.some(({ name, works }) => name === "Quarto" && works) &&
    "  `quarto-smoke site` needs Quarto, unless it is given --no-render.",
  ].filter((line) => typeof line === "string");
}

function environmentLines(tests: Test[], cwd: string): string[] {
  const lines = environmentsIn(tests.map(({ path }) => dirname(path)), cwd)
    .map(({ path, restore }) => `  ${printableLine(relativePosix(cwd, path))}: ${restore}`);
  return lines.length > 0 ? [...lines, "  Run each in its file's folder."] : ["  None declared."];
}

export async function doctorCommand(paths: string[], flags: Flags, host: Host): Promise<number> {
  const hasTests = paths.length > 0 ||
    ["docs/smoke-all", "tests"].some((name) => kindOf(join(host.cwd, name)));
  const tests = hasTests ? await findTests(paths, host) : [];
  const notes: string[] = [];
  const settings = { ...DEFAULT_SETTINGS, quarto: flags.quarto, timeoutSeconds: 120 };
  const workers = await startWorkers(settings, host, { note: (text) => notes.push(text) });
  const probes = await probeTools(workers, notes).finally(workers.close);
  const style = styleFor(host);
  const sections = {
    Tools: probes.map((probe) => toolLine(probe, style)),
    Tests: testLines(tests, probes, host),
    Environments: environmentLines(tests, host.cwd),
  };
  host.out(
    Object.entries(sections).map(([title, lines]) => [style.bold(title), ...lines, ""].join("\n"))
      .join("\n"),
  );
  return EXIT.passed;
}
