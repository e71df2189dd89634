import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { orNothing } from "../base/errors.ts";
import { kindOf } from "../base/paths.ts";
import { documentTest, type Requirement } from "../model/test.ts";
import { findProjectDir, type ProjectConfig, readProjectConfig } from "../project/config.ts";
import { testEnvironment } from "../render/environment.ts";
import { findEmbeddedPandoc } from "../render/pandoc/pandoc.ts";
import { withProjectVariables } from "../render/project_variables.ts";
import { readOnlyHome } from "../render/quarto/home.ts";
import { findBrowser, GET_BROWSER } from "../render/toolbox/browser.ts";
import type { Found } from "../render/toolbox/toolbox.ts";
import { findOnPath, GET_QUARTO } from "../render/tools.ts";
import { runTest } from "../run/pipeline.ts";
import type { Run } from "../run/run.ts";

/** What `doctor` found out about one tool. */
export interface Probe {
  name: string;
  works: boolean;
  /** Its version and place, or what to do without it. */
  detail: string;
}

/** Renders a line of text, since a worker that loads can still fail at its job. */
async function probeWarm(run: Run, notes: string[]): Promise<Probe> {
  const { workers } = run;
  const name = "Warm workers";
  const off = (why: string): Probe => ({ name, works: false, detail: why });
  if (!workers.quarto) return off("they need Quarto");
  const home = readOnlyHome(run.host.env);
  if (home) return off(`${home.message}. ${home.fix}`);
  if (notes.length > 0) return off(notes[0]);
  const path = join(mkdtempSync(join(workers.workspace, "p")), "probe.qmd");
  writeFileSync(path, "A probe.\n");
  const test = { ...documentTest(path), format: "native" };
  const { findings: [problem] } = await runTest(test, workers.get(1), run);
  if (!problem) return { name, works: true, detail: "one rendered a document" };
  const failure = [`a trial render failed: ${problem.message}`, problem.fix].filter(Boolean);
  return off(notes[0] ?? failure.join(". "));
}

async function probeProgram(
  name: string,
  found: Found | undefined,
  remedy: string,
  { toolbox, host: { env }, workers: { workspace: cwd } }: Run,
  flag = "--version",
): Promise<Probe> {
  if (!found) return { name, works: false, detail: remedy };
  const { path: command, version } = found;
  const printed = version ??
    (kindOf(command) === "folder" ? "" : await toolbox.ask({ command, args: [flag], cwd, env }));
  if (printed === undefined) return { name, works: false, detail: `${remedy} (tried ${command})` };
  const detail = [/\d+(?:\.\d+)+/.exec(printed)?.[0], command].filter(Boolean).join("  ");
  return { name, works: true, detail };
}

/** Opens a page, since a browser that is installed can still fail to start. */
async function probeBrowser(run: Run): Promise<Probe> {
  const name = "Browser";
  const program = findBrowser(run.host);
  if (!program) return { name, works: false, detail: GET_BROWSER };
  const path = join(mkdtempSync(join(run.workers.workspace, "p")), "probe.qmd");
  writeFileSync(path, "A probe.\n");
  writeFileSync(path.replace(/qmd$/, "html"), "<p>A probe.\n");
  const expectations = [{ check: "ensureInBrowser", value: true, file: path, lines: {} }];
  const test = { ...documentTest(path), render: false, expectations };
  const { findings: [problem] } = await runTest(test, run.workers.get(2), run);
  return { name, works: !problem, detail: problem?.message ?? program };
}

/** A configuration that is broken is for `list` and `run` to report. */
function readableConfig(dir: string): ProjectConfig | undefined {
  return orNothing(() => readProjectConfig(dir, []));
}

/** Looks for every tool. `notes` gathers what the workers say while they start and work. */
export function probeTools(run: Run, notes: string[]): Promise<Probe[]> {
  const { host, toolbox, workers: { quarto, title } } = run;
  const dir = findProjectDir(host.cwd);
  const project = dir === undefined ? undefined : readableConfig(dir);
  const machine = { ...host, env: withProjectVariables(testEnvironment(host.cwd, host), project) };
  const tool = async (name: string, wanted: Requirement, remedy: string): Promise<Probe> =>
    probeProgram(name, await toolbox.find(wanted, machine), remedy, run);
  const pandoc = findEmbeddedPandoc();
  const pdftotext = findOnPath("pdftotext", machine);
  return Promise.all([
    { name: "Deno", works: true, detail: `${Deno.version.deno}  ${Deno.execPath()}` },
    {
      name: "Quarto",
      works: quarto !== undefined,
      detail: quarto ? `${title.replace("Quarto ", "")}  ${quarto}` : GET_QUARTO,
    },
    probeWarm(run, notes),
    {
      name: "Embedded Pandoc",
      works: pandoc !== undefined,
      detail: pandoc?.version ?? "Install the optional package pandoc-wasm.",
    },
    tool("R", "r", "Install it, or set QUARTO_R."),
    tool("rmarkdown", "r:rmarkdown", 'R cells need: install.packages("rmarkdown")'),
    tool("Python", "python", "Install it, or set QUARTO_PYTHON."),
    tool("Jupyter", "jupyter", "Python cells need: pip install jupyter"),
    tool("Julia", "julia", "Install it, or set QUARTO_JULIA."),
    tool("TeX", "latex", "Run: quarto install tinytex"),
    probeBrowser(run),
    probeProgram(
      "pdftotext",
      pdftotext ? { path: pdftotext } : undefined,
      "PDF checks use pdf.js instead.",
      run,
      "-v",
    ),
  ]);
}
