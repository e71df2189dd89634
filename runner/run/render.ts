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
import { machineTrouble } from "../verify/log/machine.ts";
import { codeOptionsOf, refreezeAdvice, refuseThawed } from "./code_options.ts";
import { followPages } from "./page_progress.ts";
import type { Prepared } from "./prepare.ts";
import { expectsFailure, hasFailed, proveMachine } from "./proof.ts";
import { deadline, type Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import type { Worker } from "./workers.ts";

/** Renders a test, after its whole project where it asks for that, and says what came of it. */
export async function render(
  test: RenderedTest,
  sandbox: Prepared,
  worker: Worker,
  run: Run,
  limit: () => AbortSignal,
): Promise<Output> {
  const { settings, now } = run;
  const [dir, profiles] = [projectDirOf(test), run.profilesOf(test)];
  const source = test.kind === "site" ? join(test.path, "index.qmd") : test.path;
  const [input, format] = [sandbox.inside(source), test.kind === "site" ? "html" : test.format];
  const [projectDir, at] = [dir && sandbox.inside(dir), test.at ?? settings.at];
  const place = {
    ...{ format, source, input, projectDir, profiles, at, now },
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
    // Only in colour does Quarto's log keep the lines that say which page it has come to.
    if (test.kind === "site") delete env.NO_COLOR;
    const request = { input, format, sandbox, env, isWarm, code, trace: settings.trace };
    using _pages = format ? undefined : followPages(sandbox, (page) => run.onPage?.(test, page));
    const rendered = await worker.render(request, signal);
    const { message, fix } = machineTrouble(rendered) ?? {};
    if (message) {
      const advice = code.frozen && test.kind === "document" ? refreezeAdvice(test) : undefined;
      throw new RunError("machine", message, {
        fix: [advice, fix].join(" ").trim(),
        printed: rendered.printed,
      });
    }
    const written = writtenSince();
    if (run.workers.quarto && hasFailed(rendered) && expectsFailure(test, worker)) {
      await proveMachine(test, { ...request, isWarm: rendered.warm === true }, worker, run);
    }
    return { ...rendered, written };
  }

  async function renderProject(): ReturnType<typeof renderPath> {
    const patience = (test: RenderedTest): number =>
      (test.kind === "document" ? test.timeoutSeconds : undefined) ?? settings.timeoutSeconds ??
        1e9;
    using limit = deadline(
      sandbox.tests.toSorted((a, b) => patience(b) - patience(a))[0],
      run,
      true,
    );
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
  if (test.kind === "document" && test.frozen) refuseThawed(test, rendered.written, projectDir!);
  const announced = rendered.announced ?? announcedOutput(input, rendered.log);
  const file = kindOf(source) && mainOutput(input, rendered.written, announced, expected);
  return {
    ...{ ...place, ...rendered, renderer, file },
    userFile: file && sandbox.outside(file),
    writtenByProject: project?.written,
    warm: rendered.warm || project?.warm,
    cpu: addCpu(rendered.cpu, projectCpu),
  };
}
