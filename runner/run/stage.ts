import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../base/errors.ts";
import type { ProjectConfig } from "../project/config.ts";
import type { Inputs } from "../render/inputs/inputs.ts";
import { machineFault } from "../render/machine_fault.ts";
import type { Rendered, Renderer } from "../render/renderer.ts";
import { createSandbox, type Sandbox } from "../render/sandbox/sandbox.ts";
import {
  environmentOf,
  momentOf,
  type RenderedTest,
  rendersProject,
  type RunContext,
} from "./context.ts";

/** A sandbox made ready for tests that share a project, profiles and moment. */
export interface Stage {
  sandbox: Sandbox;
  project?: ProjectConfig;
  /** Renders a path of the user's tree at its place in the sandbox. */
  render(path: string, format: string | undefined, signal: AbortSignal): Promise<Rendered>;
  isWarm: boolean;
}

function inputsOf(
  tests: RenderedTest[],
  project: ProjectConfig | undefined,
  context: RunContext,
): Inputs {
  const [first] = tests;
  if (!project || !rendersProject(first)) return context.finder.ofDocument(first.path, project);
  // A test may be a document that the project itself would not render.
  const own = tests.filter((test) => test.kind === "document")
    .flatMap((test) => [...context.finder.ofDocument(test.path, project).files]);
  const all = context.finder.ofProject(project);
  return { ...all, files: all.files.union(new Set(own)) };
}

async function scheduleEnvironment(
  dir: string,
  at: string,
  context: RunContext,
): Promise<Record<string, string>> {
  const { pinSchedule, readSchedule } = await import("../project/schedule/mod.ts");
  if (context.settings.inPlace && readSchedule(dir)) {
    throw new UserError(`Cannot render as of ${at} with --in-place: it would edit the schedule`, {
      fix: "Leave out --in-place.",
    });
  }
  return pinSchedule(dir, at, context.now);
}

export async function setStage(
  tests: RenderedTest[],
  renderers: { fast: Renderer; cold: Renderer },
  context: RunContext,
): Promise<Stage> {
  const { settings, engine, finder, host } = context;
  const [first] = tests;
  const project = context.projectOf(first);
  const inputs = inputsOf(tests, project, context);
  const documents = tests.flatMap((test) => test.kind === "document" ? test.path : []);
  const sandbox = createSandbox(
    { documents, project, inputs, isWholeProject: rendersProject(first) },
    { workspace: engine.workspace, index: finder.index, cwd: host.cwd, inPlace: settings.inPlace },
  );
  try {
    const at = momentOf(first, settings);
    const temporary = join(sandbox.scratch, "tmp");
    mkdirSync(temporary);
    const env = {
      ...environmentOf(first, context),
      ...project && at ? await scheduleEnvironment(sandbox.inside(project.dir), at, context) : {},
      ...{ TMPDIR: temporary, TMP: temporary, TEMP: temporary, PWD: sandbox.cwd },
    };
    // An extension's engine would stay registered in a warm worker.
    const renderer = inputs.scans.some((scan) => scan.addsEngine) ? renderers.cold : renderers.fast;
    const { cwd, scratch } = sandbox;
    return {
      sandbox,
      project,
      isWarm: renderer !== renderers.cold,
      async render(path, format, signal) {
        const rendered = await renderer.render(
          { input: sandbox.inside(path), format, cwd, env, scratch, trace: settings.trace },
          signal,
        );
        const fault = machineFault(rendered);
        if (fault) throw fault;
        return rendered;
      },
    };
  } catch (error) {
    sandbox.remove();
    throw error;
  }
}
