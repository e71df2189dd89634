import { cpSync, mkdtempSync } from "node:fs";
import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { kindOf } from "../../base/paths.ts";
import { namesIn } from "../../base/walk.ts";
import { readYaml } from "../../base/yaml_source.ts";
import type { GeneratedFiles, ProjectConfig } from "../../project/config.ts";
import { GUARD_VARIABLE } from "../../project/guard_step.ts";
import { generatedFiles, generatedPath } from "../../project/schedule/generated_files.ts";
import { readSchedule, type Schedule } from "../../project/schedule/mod.ts";
import { AT_VARIABLE } from "../../project/schedule/pin_schedule.ts";
import { momentOf } from "../../project/schedule/schedule_at.ts";
import { onlyAppliesSchedule, ownStep, stepsOf } from "../../project/steps.ts";
import { runProcess } from "../../render/process/run_process.ts";
import { withProjectVariables } from "../../render/project_variables.ts";
import type { Rendered, RenderRequest } from "../../render/renderer.ts";
import { addCpu } from "../../model/result.ts";
import type { Run } from "../run.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";

/** The pre-render and post-render steps whose effect is known. */
export interface Steps {
  schedule?: Schedule;
  /** What the schedule's step is going to write. */
  generated: GeneratedFiles;
  /** The command line of the guard. */
  guard?: string[];
}

function scriptEnvironment(project: ProjectConfig, request: RenderRequest): RenderRequest["env"] {
  const { env, sandbox } = request;
  return {
    ...withProjectVariables(env, project),
    QUARTO_PROFILE: project.profiles.join(","),
    QUARTO_PROJECT_DIR: sandbox.inside(project.dir),
    QUARTO_PROJECT_OUTPUT_DIR: sandbox.inside(project.outputDir),
    QUARTO_PROJECT_RENDER_ALL: "1",
  };
}

function filesWritten(schedule: Schedule, dir: string): GeneratedFiles {
  const files = namesIn(join(dir, schedule.settings.filesDir)).filter((name) =>
    name.endsWith(".yml")
  )
    .map((name) => generatedPath(schedule, name));
  return new Map(files.sort().map((file) => [file, readYaml(join(dir, file), file).data]));
}

/** Runs the extension to learn what it writes. It can misread a schedule, so we must not predict that. */
async function askExtension(
  schedule: Schedule,
  project: ProjectConfig,
  request: RenderRequest,
  run: Run,
  signal: AbortSignal,
): Promise<GeneratedFiles> {
  const { scratch } = request.sandbox;
  const folder = schedule.settings.extension?.folder;
  if (!folder) throw new NeedsWholeRender("scheduled-docs is not in its usual folder");
  const cwd = mkdtempSync(join(scratch, "schedule"));
  for (const name of [folder, schedule.file]) {
    cpSync(join(schedule.projectDir, name), join(cwd, name), {
      recursive: true,
      dereference: true,
    });
  }
  const args = ["run", `${folder}/run-scheduled-docs.ts`];
  const launch = { args, cwd, env: scriptEnvironment(project, request) };
  const { code } = await run.workers.runQuarto!(launch, { signal, scratch }, () => true);
  const files = filesWritten(schedule, cwd);
  if (code === 0 && files.size > 0) return files;
  throw new NeedsWholeRender("scheduled-docs did not say which pages are drafts");
}

/** Reads a project's steps. Throws `NeedsWholeRender` if one of them could do anything. */
export async function readSteps(
  project: ProjectConfig,
  request: RenderRequest,
  run: Run,
  signal: AbortSignal,
): Promise<Steps> {
  const before = stepsOf(project, "pre-render");
  const after = stepsOf(project, "post-render");
  const last = ownStep(after.at(-1) ?? "");
  // Quarto gives a script to its own Deno, so we could not start that in the same way.
  const canRun = last?.command === "guard" && !last.isWrapped && !/\.[jt]s$/.test(last.words[0]);
  const guard = canRun ? last.words : undefined;
  if (guard) after.pop();
  const schedule = readSchedule(request.sandbox.inside(project.dir), project);
  const isKnown = (step: string): boolean =>
    schedule?.applier === "apply" ? onlyAppliesSchedule(step) : step.includes("scheduled-docs.ts");
  const other = [...before, ...after].find((step) => !schedule || !isKnown(step));
  if (other) throw new NeedsWholeRender(`the project runs the script \`${other}\``);
  if (schedule?.applier === "extension") {
    const generated = await askExtension(schedule, project, request, run, signal);
    return { schedule, guard, generated };
  }
  if (schedule?.applier !== "apply") return { schedule, guard, generated: new Map() };
  const time = momentOf(schedule, { at: request.env[AT_VARIABLE] || undefined, now: run.now });
  return { schedule, guard, generated: generatedFiles(schedule, time, project.profiles) };
}

/** Throws `NeedsWholeRender` unless `schedule --apply` has written what we predicted. */
export function assertGeneratedAsExpected({ schedule, generated }: Steps): void {
  if (schedule?.applier !== "apply") return;
  const written = filesWritten(schedule, schedule.projectDir);
  const plain = (data: unknown): unknown => JSON.parse(JSON.stringify(data ?? null));
  const other = [...generated].find(([file, data]) =>
    !isDeepStrictEqual(plain(written.get(file)), plain(data))
  );
  if (other) throw new NeedsWholeRender(`the pre-render step wrote an unexpected ${other[0]}`);
}

/** Postpones the guard: it must see the whole site, and we store the output as Quarto left it. */
export function withoutGuard(request: RenderRequest): RenderRequest {
  return { ...request, env: { ...request.env, [GUARD_VARIABLE]: "document" } };
}

/** Runs the postponed guard, as Quarto would have at the end of `rendered`. */
export async function runGuard(
  [program, ...args]: string[],
  rendered: Rendered,
  project: ProjectConfig,
  request: RenderRequest,
  signal: AbortSignal,
): Promise<Rendered> {
  const cwd = request.sandbox.inside(project.dir);
  const { scratch } = request.sandbox;
  const command = /[\\/]/.test(program) && kindOf(resolve(cwd, program))
    ? resolve(cwd, program)
    : program;
  const env = scriptEnvironment(project, request);
  const { code, printed, cpu } = await runProcess({ command, args, cwd, env }, { signal, scratch });
  const failure = code === 0 ? [] : [{ msg: printed, level: 40, levelName: "ERROR" }];
  return {
    ...rendered,
    exitCode: code,
    log: [...rendered.log, ...failure],
    printed: rendered.printed + printed,
    cpu: addCpu(rendered.cpu, cpu),
  };
}
