import { join } from "node:path";
import { kindOf } from "../base/paths.ts";
import type { Output } from "../model/output.ts";
import { addCpu } from "../model/result.ts";
import { projectDirOf, type RenderedTest, rendersProject } from "../model/test.ts";
import { GUARD_VARIABLE } from "../project/guard_step.ts";
import { expectedOutput } from "../project/outputs.ts";
import { RunError } from "../render/run_error.ts";
import { mainOutput } from "../render/main_output.ts";
import type { CodeOptions, Rendered } from "../render/renderer.ts";
import { trackWrites } from "../render/sandbox/written.ts";
import { announcedOutput } from "../verify/log/announced.ts";
import { machineProblem } from "../verify/log/machine.ts";
import { assertFreezeUsed, codeOptionsOf, refreezeAdvice } from "./code_options.ts";
import { followPages } from "./page_progress.ts";
import type { Prepared } from "./prepare.ts";
import { assertToolsWork, expectsFailure, hasFailed } from "./trial_renders.ts";
import { deadline, type Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import type { Worker } from "./workers.ts";

/** Renders a test, and its whole project first if it asks for that. */
export async function render(
  test: RenderedTest,
  sandbox: Prepared,
  worker: Worker,
  run: Run,
  limit: () => AbortSignal,
): Promise<Output> {
  const { settings, now } = run;
  const dir = projectDirOf(test);
  const profiles = run.profilesOf(test);
  const source = test.kind === "site" ? join(test.path, "index.qmd") : test.path;
  const input = sandbox.inside(source);
  const format = test.kind === "site" ? "html" : test.format;
  const projectDir = dir && sandbox.inside(dir);
  const at = test.at ?? settings.at;
  const place = {
    format,
    source,
    input,
    projectDir,
    profiles,
    at,
    now,
    installation: run.workers.installation,
    snapshotFormats: test.kind === "document" ? test.snapshotFormats : undefined,
  };
  const expected = (): string => expectedOutput(input, format, profiles);
  if (!isRendered(test, settings)) {
    const file = test.kind === "site" ? undefined : expected();
    return { ...place, renderer: "none", exitCode: 0, log: [], file, userFile: file };
  }

  async function renderPath(
    input: string,
    format: string | undefined,
    code: CodeOptions,
    signal: AbortSignal,
  ): Promise<Rendered & { written: string[] }> {
    const writtenSince = trackWrites(sandbox.root, sandbox.memory);
    const { isWarm } = sandbox;
    const env: Record<string, string> = {
      ...sandbox.env,
      [GUARD_VARIABLE]: rendersProject(test) ? "project" : "document",
    };
    // Quarto logs which page it is rendering only when colour is on.
    if (test.kind === "site") delete env.NO_COLOR;
    const request = { input, format, sandbox, env, isWarm, code, trace: settings.trace };
    using _pages = format ? undefined : followPages(sandbox, (page) => run.onPage?.(test, page));
    const rendered = await worker.render(request, signal);
    const { message, fix } = machineProblem(rendered) ?? {};
    if (message) {
      const advice = code.frozen && test.kind === "document" ? refreezeAdvice(test) : undefined;
      throw new RunError("machine", message, {
        fix: [advice, fix].join(" ").trim(),
        printed: rendered.printed,
      });
    }
    const written = writtenSince();
    if (run.workers.quarto && hasFailed(rendered) && expectsFailure(test, worker)) {
      await assertToolsWork(test, { ...request, isWarm: rendered.warm === true }, worker, run);
    }
    return { ...rendered, written };
  }

  async function renderProject(): ReturnType<typeof renderPath> {
    const timeoutOf = (test: RenderedTest): number =>
      (test.kind === "document" ? test.timeoutSeconds : undefined) ?? settings.timeoutSeconds ??
        1e9;
    // The tests share this render, so it gets the longest of their time-outs.
    const [longest] = sandbox.tests.toSorted((a, b) => timeoutOf(b) - timeoutOf(a));
    using limit = deadline(longest, run, true);
    return await renderPath(projectDir!, undefined, { execute: settings.execute }, limit.signal());
  }

  const code = codeOptionsOf(test, run);
  const renderer = run.workers.quarto ? "quarto" : "pandoc";
  const isFirst = !sandbox.projectRender;
  const project = rendersProject(test)
    ? await (sandbox.projectRender ??= renderProject())
    : undefined;
  const projectCpu = isFirst ? project?.cpu : undefined;
  if (project && (test.kind === "site" || project.exitCode !== 0)) {
    return { ...place, ...project, renderer, cpu: projectCpu, isOfProject: true };
  }
  const rendered = await renderPath(input, format, code, limit());
  if (test.kind === "document" && test.frozen) {
    assertFreezeUsed(test, rendered.written, projectDir!);
  }
  const announced = rendered.announced ?? announcedOutput(input, rendered.log);
  const file = kindOf(source) && mainOutput(input, rendered.written, announced, expected);
  return {
    ...place,
    ...rendered,
    renderer,
    file,
    userFile: file && sandbox.outside(file),
    writtenByProject: project?.written,
    warm: rendered.warm || project?.warm,
    cpu: addCpu(rendered.cpu, projectCpu),
  };
}
