// A broken machine can fail in ways that no list of messages covers. So an expected failure counts
// only once the same tools have rendered a minimal, correct document.
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { kindOf } from "../base/paths.ts";
import { documentTest, type RenderedTest } from "../model/test.ts";
import { executionOf } from "../project/execution.ts";
import { executeOption, formatsIn } from "../project/formats.ts";
import { isPage } from "../render/inputs/follow_names.ts";
import { RunError } from "../render/run_error.ts";
import { toolsKey, withProjectVariables } from "../render/project_variables.ts";
import type { Rendered, RenderRequest } from "../render/renderer.ts";
import { hasRSettings } from "../render/toolbox/r.ts";
import { type TrialDocument, trialFor } from "../render/trial.ts";
import { discard } from "../render/workspace.ts";
import { renderFailure } from "../verify/log/render_failure.ts";
import { deadline, type Run } from "./run.ts";
import type { Worker } from "./workers.ts";

export function expectsFailure(test: RenderedTest, worker: Worker): boolean {
  if (worker.mayFail || test.kind === "site") return Boolean(worker.mayFail);
  return test.expectFailure !== undefined ||
    test.expectations.some(({ check }) => check === "shouldError");
}

export function hasFailed({ exitCode, log }: Rendered): boolean {
  return exitCode !== 0 || log.some(({ levelName }) => levelName === "ERROR");
}

async function renderTrial(
  trial: TrialDocument,
  like: RenderRequest,
  worker: Worker,
  run: Run,
): Promise<void> {
  const scratch = mkdtempSync(join(run.workers.workspace, "t"));
  const input = join(scratch, "trial.qmd");
  writeFileSync(input, trial.text);
  // The test's time-out does not apply to the trial.
  const settings = { ...run.settings, timeoutSeconds: undefined };
  using limit = deadline(documentTest(input), { ...run, settings });
  // It starts in the same folder, where R finds its .Rprofile.
  const sandbox = { ...like.sandbox, scratch };
  const { format, params } = trial;
  const request = { ...like, input, format, sandbox, trace: false, code: { params } };
  const rendered = await worker.renderTrial(request, limit.signal()).finally(() =>
    discard(scratch)
  );
  if (!hasFailed(rendered)) return;
  const { message } = renderFailure({ ...rendered, source: input });
  throw new RunError(
    "machine",
    `The render could not run here: even ${trial.title} does not render. ${message}`,
    {
      fix: "`quarto-smoke doctor` and `quarto check` say what is missing. " +
        "To skip the test where a tool is missing, name the tool under `requires`.",
      printed: rendered.printed,
    },
  );
}

/** The trial documents for a test. A suite may expect a whole site to fail, so sites have some. */
function trialsOf(test: RenderedTest, run: Run): TrialDocument[] {
  const project = run.projectOf(test);
  if (test.kind === "document") {
    if (!kindOf(test.path)) return [];
    const execution = executionOf(test, project, run.settings.execute);
    const runs = execution.runs && !test.frozen;
    return [trialFor({ ...execution, runs }, test.format, test.params !== undefined)];
  }
  const pages = [...run.finder.ofProject(project!).files].filter((path) => isPage(path, test.path));
  const formats = formatsIn(project!.data);
  return (formats.length > 0 ? formats : ["html"]).flatMap((format) =>
    pages.map((path) => {
      const execution = executionOf({ path, format }, project, run.settings.execute);
      const runs = execution.runs && !executeOption(execution, "freeze");
      return trialFor({ ...execution, runs }, format, false);
    })
  );
}

/** Throws a `RunError` unless the machine has all that the failed `request` needed. */
export async function assertToolsWork(
  test: RenderedTest,
  request: RenderRequest,
  worker: Worker,
  run: Run,
): Promise<void> {
  const { sandbox, isWarm } = request;
  const env = withProjectVariables(request.env, run.projectOf(test));
  const folder = hasRSettings(sandbox.cwd) && sandbox.outside(sandbox.cwd);
  const conditions = [isWarm, folder, toolsKey(request)];
  for (const trial of trialsOf(test, run)) {
    const key = JSON.stringify([trial, conditions]);
    if (!run.trials.has(key)) {
      run.trials.set(key, renderTrial(trial, { ...request, env }, worker, run));
    }
    await run.trials.get(key);
  }
}
