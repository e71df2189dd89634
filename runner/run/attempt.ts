import { dirname } from "node:path";
import { kindOf } from "../base/paths.ts";
import type { Finding } from "../model/finding.ts";
import type { Output } from "../model/output.ts";
import type { DocumentTest, SiteTest } from "../model/test.ts";
import { expectedOutput } from "../project/outputs.ts";
import { mainOutput } from "../render/main_output.ts";
import { needsQuarto } from "../render/pandoc/pandoc.ts";
import type { Rendered } from "../render/renderer.ts";
import { trackWrites } from "../render/sandbox/written.ts";
import type { CheckRequest } from "./check_worker.ts";
import {
  deadline,
  momentOf,
  type RenderedTest,
  rendersProject,
  type RunContext,
} from "./context.ts";
import type { Lane } from "./engine.ts";
import { cleanUp, keepOutputs, writeThroughWarnings } from "./leftovers.ts";
import { addCpu, type Outcome, outcomeOfError } from "./outcome.ts";
import { setStage, type Stage } from "./stage.ts";
import { inUsersTerms } from "./users_terms.ts";

export interface Attempt {
  lane: Lane;
  context: RunContext;
  /** No warm worker and no cached output. */
  isCold: boolean;
}

/** The checker starts second, and loads while the render runs. */
async function withChecker(rendering: Promise<Rendered>, lane: Lane): Promise<Rendered> {
  return (await Promise.all([rendering, Promise.try(lane.checker.get)]))[0];
}

async function check(
  request: CheckRequest,
  { lane }: Attempt,
  signal: AbortSignal,
): Promise<Outcome> {
  const { reply, cpu } = await lane.checker.get().ask(request, signal);
  return { ...reply, cpu };
}

function documentRequest(
  test: DocumentTest,
  found: Partial<Output> & Pick<Output, "renderer">,
  context: RunContext,
): CheckRequest {
  const output: Output = {
    format: test.format,
    source: test.path,
    input: test.path,
    projectDir: test.projectDir,
    exitCode: 0,
    log: [],
    profiles: context.profilesOf(test),
    at: momentOf(test, context.settings),
    now: context.now,
    ...found,
  };
  const options = { updateSnapshots: context.settings.updateSnapshots };
  return { kind: "document", expectations: test.expectations, output, options };
}

function siteRequest(test: SiteTest, projectDir: string, context: RunContext): CheckRequest {
  const at = momentOf(test, context.settings);
  return { kind: "site", projectDir, profiles: context.profilesOf(test), at, now: context.now };
}

/** Checks what is already in the user's tree. */
export async function checkExisting(test: RenderedTest, attempt: Attempt): Promise<Outcome> {
  const { context } = attempt;
  using limit = deadline(test, context, rendersProject(test) ? "larger" : "document");
  if (test.kind === "site") {
    return await check(siteRequest(test, test.path, context), attempt, limit.signal);
  }
  const file = expectedOutput(test.path, test.format, context.profilesOf(test));
  const request = documentRequest(test, { renderer: "none", file, userFile: file }, context);
  return await check(request, attempt, limit.signal);
}

async function renderDocument(
  test: DocumentTest,
  stage: Stage,
  attempt: Attempt,
): Promise<Outcome> {
  const { context, lane } = attempt;
  const { cache, settings, host } = context;
  const { sandbox } = stage;
  using limit = deadline(test, context, "document");
  const writtenSince = trackWrites(sandbox.root);
  const restored = attempt.isCold ? undefined : cache?.restoreRender(test, sandbox.root);
  const rendered = restored ??
    await withChecker(stage.render(test.path, test.format, limit.signal), lane);
  const written = writtenSince();
  if (!restored) cache?.saveRender(test, sandbox.root, rendered, written);

  const input = sandbox.inside(test.path);
  const expected = (): string => expectedOutput(input, test.format, context.profilesOf(test));
  const file = mainOutput(input, written, rendered.announced, expected);
  const userFile = file && sandbox.outside(file);
  const projectDir = test.projectDir && sandbox.inside(test.projectDir);
  const { exitCode, log, printed, warm } = rendered;
  const found = {
    renderer: lane.cold.name,
    input,
    projectDir,
    file,
    userFile,
    written,
    exitCode,
    log,
  };
  const checked = await check(documentRequest(test, found, context), attempt, limit.signal);

  const findings = [...checked.findings, ...writeThroughWarnings(sandbox, host.cwd)];
  const cpu = addCpu(rendered.cpu, checked.cpu);
  const outcome = inUsersTerms({ ...checked, findings, printed, warm, cpu }, sandbox);
  cache?.saveVerdict(test, outcome, userFile);
  if (!settings.keepOutputs) cleanUp(test, sandbox);
  else if (settings.inPlace) outcome.outputs = file ?? dirname(input);
  else outcome.outputs = keepOutputs(written, file ?? input, host.env);
  return restored ? { ...outcome, cached: true } : outcome;
}

async function checkRenderedSite(
  test: SiteTest,
  stage: Stage,
  rendered: Rendered,
  attempt: Attempt,
): Promise<Outcome> {
  const { context } = attempt;
  const { sandbox } = stage;
  using limit = deadline(test, context, "larger");
  const request = siteRequest(test, sandbox.inside(test.path), context);
  const checked = await check(request, attempt, limit.signal);
  const outcome = inUsersTerms(
    { ...checked, printed: rendered.printed, warm: rendered.warm },
    sandbox,
  );
  context.cache?.saveVerdict(test, outcome, undefined);
  return outcome;
}

function projectFailure({ exitCode, log, printed, warm }: Rendered): Outcome {
  const errors = log.filter((record) => record.level >= 40).map((record) => record.msg);
  const finding: Finding = {
    rule: "project-render-failed",
    severity: "error",
    message: `The project's render failed, with exit status ${exitCode}`,
    detail: errors.join("\n").split("\n\nStack trace:")[0] || undefined,
  };
  return { findings: [finding], printed, warm, fault: "set-up" };
}

async function renderProject(
  tests: RenderedTest[],
  stage: Stage,
  { context, lane }: Attempt,
): Promise<Rendered & { outputs?: string }> {
  const { settings, host } = context;
  const patience = (test: RenderedTest): number =>
    (test.kind === "document" ? test.timeoutSeconds : undefined) ?? settings.timeoutSeconds ?? 1e9;
  using limit = deadline(tests.toSorted((a, b) => patience(b) - patience(a))[0], context, "larger");
  const keeps = settings.keepOutputs && tests[0].kind === "site";
  const writtenSince = keeps ? trackWrites(stage.sandbox.root) : undefined;
  const rendered = await withChecker(
    stage.render(stage.project!.dir, undefined, limit.signal),
    lane,
  );
  const outputDir = stage.sandbox.inside(stage.project!.outputDir);
  if (!writtenSince || !kindOf(outputDir)) return rendered;
  const outputs = settings.inPlace ? outputDir : keepOutputs(writtenSince(), outputDir, host.env);
  return { ...rendered, outputs };
}

/** Renders and checks tests that share a sandbox, and yields an outcome for each, in order. */
export async function* renderAndCheck(
  tests: RenderedTest[],
  attempt: Attempt,
): AsyncGenerator<Outcome> {
  const { lane, context, isCold } = attempt;
  let stage: Stage | undefined;
  const failure = (error: unknown): Outcome =>
    inUsersTerms(outcomeOfError(error, stage?.isWarm), stage?.sandbox);
  try {
    let project: Awaited<ReturnType<typeof renderProject>> | undefined;
    let shared: Outcome | undefined;
    try {
      if (!context.engine.quarto && context.projectOf(tests[0])) throw needsQuarto("its project");
      stage = await setStage(tests, isCold ? { ...lane, fast: lane.cold } : lane, context);
      if (rendersProject(tests[0])) project = await renderProject(tests, stage, attempt);
      if (project?.exitCode) shared = inUsersTerms(projectFailure(project), stage.sandbox);
    } catch (error) {
      shared = failure(error);
    }
    for (const test of tests) {
      const outcome = shared ??
        await (test.kind === "site"
          ? checkRenderedSite(test, stage!, project!, attempt)
          : renderDocument(test, stage!, attempt)).catch(failure);
      yield {
        outputs: project?.outputs,
        ...outcome,
        warm: outcome.warm || (project?.warm && !outcome.fault),
        cpu: addCpu(outcome.cpu, test === tests[0] ? project?.cpu : undefined),
      };
    }
  } finally {
    stage?.sandbox.remove();
  }
}
