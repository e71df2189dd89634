import { dirname } from "node:path";
import type { Machine } from "../base/host.ts";
import type { DocumentTest, Requirement, Test } from "../model/test.ts";
import { type CodeExecution, executionOf } from "../project/execution.ts";
import { withProjectVariables } from "../render/project_variables.ts";
import { startFolder } from "../render/sandbox/sandbox.ts";
import { topOf } from "../render/sandbox/top.ts";
import { findOnPath } from "../render/tools.ts";
import { environmentOf, type Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import { versionReason } from "./version_skips.ts";

/** The folder in which a test's render starts, and the variables that Quarto has there. */
function machineOf(test: DocumentTest, run: Run): Machine {
  const project = run.projectOf(test);
  const { finder, host } = run;
  const home = project?.dir ?? dirname(test.path);
  const top = topOf(home, finder.ofDocument(test.path, project), finder.index, host);
  const env = withProjectVariables(environmentOf(test, run), project);
  return { os: host.os, cwd: startFolder(home, top), env };
}

/** What Quarto needs besides the language itself, such as rmarkdown for R. */
function engineRequirements(
  wanted: Requirement,
  { engine, runs, metadata }: CodeExecution,
): Requirement[] {
  const tex = /^(?:(?:pdf|lua|xe)latex|latexmk|tectonic)$/.exec(String(metadata["pdf-engine"]));
  if (wanted === "latex") return tex ? [`latex:${tex[0]}`] : [];
  if (runs && wanted === "r" && engine === "knitr") return ["r:rmarkdown"];
  return runs && wanted === "python" && engine === "jupyter" ? ["jupyter"] : [];
}

/** What this machine lacks to meet the requirement `wanted`, if anything. */
export async function missingRequirement(
  wanted: Requirement,
  test: DocumentTest,
  run: Run,
): Promise<Requirement | undefined> {
  if (wanted === "quarto") return run.workers.quarto ? undefined : wanted;
  if (wanted === "browser") return await run.toolbox.find(wanted, run.host) ? undefined : wanted;
  const execution = executionOf(test, run.projectOf(test), run.settings.execute);
  const machine = machineOf(test, run);
  const runs = execution.runs && !test.frozen;
  for (const each of [wanted, ...engineRequirements(wanted, { ...execution, runs })]) {
    if (!await run.toolbox.find(each, machine, execution.kernel)) return each;
  }
  return undefined;
}

const KINDS: Record<string, string> = {
  r: "the R package",
  python: "the Python package",
  kernel: "the Jupyter kernel",
  latex: "the pdf-engine",
};

export function requirementText(requirement: Requirement): string {
  const [kind, name] = requirement.split(":");
  return name ? `${KINDS[kind]} ${name}` : kind === "browser" ? "a browser" : kind;
}

/** Why a valid test does not run here, if it does not. */
export async function skipReason(test: Test, run: Run): Promise<string | undefined> {
  if (test.skip !== undefined || test.kind !== "document") return test.skip;
  const { version } = run.workers;
  if (isRendered(test, run.settings) && !test.quarto) {
    const [range] = test.quartoRanges ?? [];
    const reason = version
      ? await versionReason(test, version, run)
      : range && `it requires Quarto ${range}, and none is in use`;
    if (reason) return reason;
  }
  const needed = test.requires.filter((each) =>
    each === "browser" || isRendered(test, run.settings)
  );
  // A look-up that fails is no reason to skip. The render will show what is wrong.
  const lookups = needed.map((wanted) =>
    missingRequirement(wanted, test, run).catch(() => undefined)
  );
  const missing = [...new Set(await Promise.all(lookups))].filter((each) => each !== undefined);
  if (missing.length === 0) return undefined;
  const isUnused = missing[0] === "quarto" && findOnPath("quarto", run.host);
  return `requires ${missing.map(requirementText).join(" and ")}, ${
    isUnused ? "which is not in use" : "not found here"
  }`;
}
