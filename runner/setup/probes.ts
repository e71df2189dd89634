import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Host } from "../base/host.ts";
import { kindOf } from "../base/paths.ts";
import { documentTest } from "../model/test.ts";
import { testEnvironment } from "../render/environment.ts";
import { findEmbeddedPandoc } from "../render/pandoc/pandoc.ts";
import { runProcess } from "../render/process/run_process.ts";
import { findOnPath, findTool, GET_QUARTO } from "../render/tools.ts";
import { runTest } from "../run/pipeline.ts";
import { startRun } from "../run/run.ts";
import type { Workers } from "../run/workers.ts";

/** What `doctor` found out about one tool. */
export interface Probe {
  name: string;
  works: boolean;
  /** Its version and place, or what to do without it. */
  detail: string;
}

const PATIENCE_MS = 30_000;

/** Renders a line of text, since a worker that loads can still fail at its job. */
async function probeWarm(workers: Workers, notes: string[]): Promise<Probe> {
  const name = "Warm workers";
  const off = (why: string): Probe => ({ name, works: false, detail: why });
  if (!workers.quarto) return off("they need Quarto");
  if (notes.length > 0) return off(notes[0]);
  const path = join(mkdtempSync(join(workers.workspace, "p")), "probe.qmd");
  writeFileSync(path, "A probe.\n");
  const test = { ...documentTest(path), format: "native" };
  const { findings: [trouble] } = await runTest(test, workers.get(1), startRun(workers));
  if (!trouble) return { name, works: true, detail: "one rendered a document" };
  return off(notes[0] ?? `a trial render failed: ${trouble.message}`);
}

async function probeProgram(
  name: string,
  path: string | undefined,
  args: string[],
  remedy: string,
  { env, scratch }: { env: Host["env"]; scratch: string },
): Promise<Probe> {
  if (!path) return { name, works: false, detail: remedy };
  if (kindOf(path) === "folder") return { name, works: true, detail: path };
  const { code, printed } = await runProcess({ command: path, args, cwd: scratch, env }, {
    signal: AbortSignal.timeout(PATIENCE_MS),
    scratch,
  }).catch(() => ({ code: 1, printed: "" }));
  if (code !== 0) return { name, works: false, detail: `${remedy} (tried ${path})` };
  const version = /\d+(?:\.\d+)+/.exec(printed)?.[0];
  return { name, works: true, detail: [version, path].filter(Boolean).join("  ") };
}

/** Looks for every tool. `notes` gathers what the workers say while they start and work. */
export function probeTools(workers: Workers, notes: string[]): Promise<Probe[]> {
  const { host, quarto, title, workspace: scratch } = workers;
  const env = testEnvironment(host.cwd, host);
  const machine = { ...host, env };
  const program = (name: string, path: string | undefined, args: string[], remedy: string) =>
    probeProgram(name, path, args, remedy, { env, scratch });
  const [pandoc, python] = [findEmbeddedPandoc(), findTool("python", machine)];
  const jupyter = "import jupyter_core, nbclient, yaml; print(jupyter_core.__version__)";
  return Promise.all([
    { name: "Deno", works: true, detail: `${Deno.version.deno}  ${Deno.execPath()}` },
    {
      name: "Quarto",
      works: quarto !== undefined,
      detail: quarto ? `${title.replace("Quarto ", "")}  ${quarto}` : GET_QUARTO,
    },
    probeWarm(workers, notes),
    {
      name: "Embedded Pandoc",
      works: pandoc !== undefined,
      detail: pandoc?.version ?? "Install the optional package pandoc-wasm.",
    },
    program("R", findTool("r", machine), ["--version"], "Install it, or set QUARTO_R."),
    program("Python", python, ["--version"], "Install it, or set QUARTO_PYTHON."),
    program("Jupyter", python, ["-c", jupyter], "Python cells need: pip install jupyter"),
    program("Julia", findTool("julia", machine), ["--version"], "Install it, or set QUARTO_JULIA."),
    program("TeX", findTool("latex", machine), ["--version"], "Run: quarto install tinytex"),
    program(
      "pdftotext",
      findOnPath("pdftotext", machine),
      ["-v"],
      "PDF checks use pdf.js instead.",
    ),
  ]);
}
