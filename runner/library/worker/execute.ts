import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { UserError } from "../../base/errors.ts";
import { readSourceDocument } from "../../base/front_matter.ts";
import { kindOf } from "../../base/paths.ts";
import { declaredFormats } from "../../discover/spec/formats.ts";
import type { Output } from "../../model/output.ts";
import { findProjectDir } from "../../project/config.ts";
import { expectedOutput } from "../../project/outputs.ts";
import { deservesColdRender, Fault } from "../../render/fault.ts";
import { mainOutput } from "../../render/main_output.ts";
import type { Rendered, Renderer } from "../../render/renderer.ts";
import type { Sandbox } from "../../render/sandbox/sandbox.ts";
import { trackWrites } from "../../render/sandbox/written.ts";
import { GET_QUARTO } from "../../render/tools.ts";
import { momentOf, type RenderedTest, type RunContext } from "../../run/context.ts";
import { setStage } from "../../run/stage.ts";
import { bareTest } from "../../setup/standalone.ts";
import type { OpenRequest } from "../protocol.ts";
import { anyCommand } from "./any_command.ts";
import { renderCall } from "./render_call.ts";

/** A command that has run, with its sandbox still standing. */
export interface Executed {
  sandbox: Sandbox;
  output: Output;
  printed: string;
  isRender: boolean;
}

interface Plan {
  test: RenderedTest;
  /** What is rendered; for another command, a name in the working folder. */
  path: string;
  format?: string;
  /** A warm worker or embedded Pandoc can do it. */
  isPlain: boolean;
}

function planOf({ command, args, cwd, needsSite, at }: OpenRequest): Plan {
  const nowhere = join(cwd, "_command.qmd");
  if (command !== "render") {
    return { test: bareTest(nowhere, "html"), path: nowhere, isPlain: false };
  }
  const { input, format, isPlain } = renderCall(args);
  const path = resolve(cwd, input);
  if (!kindOf(path)) {
    throw new UserError(`Cannot render "${input}": it does not exist in ${cwd}`, {
      fix: "Paths are relative to the caller's folder, unless the context has a `cwd`.",
    });
  }
  if (kindOf(path) === "file") {
    const test = { ...bareTest(path, format ?? "html"), renderProject: needsSite, at };
    const formats = format ? [format] : declaredFormats(readSourceDocument(path).data);
    const isKnown = formats.length === 1 && (format !== undefined || !test.projectDir);
    return { test, path, format: formats[0], isPlain: isPlain && isKnown };
  }
  const dir = findProjectDir(path);
  const test: RenderedTest = dir
    ? { kind: "site", name: dir, file: dir, path: dir, findings: [], profiles: [], at }
    : bareTest(join(path, "_command.qmd"), "html");
  return { test, path, isPlain: isPlain && dir === path && format === undefined };
}

async function attempt(
  plan: Plan,
  asked: OpenRequest,
  renderer: Renderer,
  context: RunContext,
): Promise<Executed & { warm: boolean }> {
  const { test, path, format, isPlain } = plan;
  const { engine, signal } = context;
  const { cold } = engine.lane(1);
  const own = isPlain ? renderer : anyCommand(engine.quarto!, asked, () => stage.sandbox);
  let current = renderer;
  const fast: Renderer = { ...renderer, render: (...call) => current.render(...call) };
  const stage = await setStage([test], { fast, cold: isPlain ? cold : fast }, context);
  const { sandbox, project } = stage;
  try {
    mkdirSync(sandbox.inside(asked.cwd), { recursive: true });
    const writtenSince = trackWrites(sandbox.root);
    let rendered: Rendered | undefined;
    if (test.kind === "document" && test.renderProject && project) {
      rendered = await stage.render(project.dir, undefined, signal);
    }
    current = own;
    if (!rendered?.exitCode) rendered = await stage.render(path, format, signal);
    const { exitCode, log, printed, announced, warm } = rendered;
    const [written, profiles] = [writtenSince(), context.profilesOf(test)];
    const input = sandbox.inside(format ? path : join(project?.dir ?? asked.cwd, "index.qmd"));
    const file = format &&
      mainOutput(input, written, announced, () => expectedOutput(input, format, profiles));
    const output: Output = {
      ...{ renderer: cold.name, format: format ?? "html", source: sandbox.outside(input), input },
      ...{ file, written, exitCode, log, profiles, now: context.now },
      projectDir: project && sandbox.inside(project.dir),
      at: momentOf(test, context.settings),
    };
    return { sandbox, output, printed, warm, isRender: asked.command === "render" };
  } catch (error) {
    sandbox.remove();
    throw error;
  }
}

/** Runs a command in a sandbox. What fails in a warm worker is run again in a new process. */
export async function execute(asked: OpenRequest, context: RunContext): Promise<Executed> {
  const plan = planOf(asked);
  const { quarto } = context.engine;
  if (!quarto && (!plan.isPlain || context.projectOf(plan.test))) {
    const what = plan.isPlain ? "A project" : `\`quarto ${asked.command}\` with these arguments`;
    throw new Fault("needs-quarto", `${what} needs Quarto`, {
      fix: `${GET_QUARTO} To skip the test without Quarto, give it \`prereq: hasQuarto\`.`,
    });
  }
  const { fast, cold } = context.engine.lane(1);
  if (quarto && plan.isPlain && !context.settings.cold) {
    const first = await attempt(plan, asked, fast, context).catch((error) => {
      if (!deservesColdRender(error)) throw error;
    });
    if (first && (!first.warm || first.output.exitCode === 0)) return first;
    first?.sandbox.remove();
  }
  return attempt(plan, asked, cold, context);
}
