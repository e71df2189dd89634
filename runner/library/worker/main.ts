// Renders and checks for one suite. A test's time-out ends it, and the next test starts another.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../base/errors.ts";
import { currentVariables, type Host } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import type { Result, Verdict } from "../../model/result.ts";
import type { RenderedTest } from "../../model/test.ts";
import { RunError } from "../../render/run_error.ts";
import { serve } from "../../render/process/serve.ts";
import { TREE_MARK } from "../../render/process/tree.ts";
import { withRealPaths } from "../../render/sandbox/real_paths.ts";
import { GET_QUARTO } from "../../render/tools.ts";
import { temporaryFolder } from "../../render/workspace.ts";
import { checkTools } from "../../run/check_tools.ts";
import { withColdConfirmation } from "../../run/repeat.ts";
import { type Run, startRun } from "../../run/run.ts";
import { DEFAULT_SETTINGS } from "../../run/settings.ts";
import { noteFromSuite, SUITE_VARIABLE, type SuiteSettings } from "../../run/suites/settings.ts";
import { runWithTreeGuard } from "../../run/tree_guard.ts";
import { startWorkers, type Worker, type Workers } from "../../run/workers.ts";
import type { Opened, OpenRequest, Request } from "../protocol.ts";
import { runCommand } from "./any_command.ts";
import { checkCommand, type Executed, runCheck } from "./checks.ts";
import { commandTest } from "./command_test.ts";
import { profilesIn } from "./render_call.ts";

const env = currentVariables();
const given: SuiteSettings = JSON.parse(env[SUITE_VARIABLE] || "{}");
// The suite enforces its own time-outs.
const settings = { ...DEFAULT_SETTINGS, ...given, timeoutSeconds: Infinity };
const host: Host = {
  cwd: Deno.cwd(),
  env: { ...env, TMPDIR: Deno.args[0] },
  os: Deno.build.os,
  now: () => new Date(),
  out: console.error,
  err: console.error,
};

const tools = checkTools(host, Deno.args[0]);

let started: Promise<Workers> | undefined;
/** Shared by the suite's tests that leave its variables alone. */
const trials: Run["trials"] = new Map();
/** The test that waits in the pipeline's verify step while the suite runs its checks. */
let current: Executed & { end(): Promise<Result> } | undefined;

/** Each test sees the sources, and the variables, as they are when it starts. */
async function runFor(asked: OpenRequest): Promise<Run> {
  const workers = await (started ??= startWorkers(settings, host, { note: noteFromSuite(given) }));
  const changed = Object.entries(asked.env)
    .filter(([name, value]) => env[name] !== value && name !== TREE_MARK);
  // A warm worker reads some variables only at its start, so changed ones need a cold render.
  const cold = settings.cold || changed.length > 0;
  // Kept outputs have to outlive the suite's folder.
  const own = { TMPDIR: temporaryFolder(env), ...Object.fromEntries(changed) };
  const run = startRun({
    ...workers,
    settings: { ...settings, cold, profiles: profilesIn(asked.args, asked.env) },
    host: { ...workers.host, env: { ...workers.host.env, ...own } },
  });
  return changed.length > 0 ? run : { ...run, trials };
}

function workerFor(asked: OpenRequest, test: RenderedTest, isPlain: boolean, run: Run): Worker {
  const { runQuarto } = run.workers;
  if (!runQuarto && (!isPlain || run.projectOf(test))) {
    const what = isPlain ? "A project" : `\`quarto ${asked.command}\` with these arguments`;
    throw new RunError("needs-quarto", `${what} needs Quarto`, {
      fix: `${GET_QUARTO} To skip the test without Quarto, give it \`prereq: hasQuarto\`.`,
    });
  }
  const worker = run.workers.get(1);
  return {
    ...worker,
    mayFail: asked.mayFail,
    isWarm: worker.isWarm && isPlain && !run.settings.cold,
    render: (request, signal) =>
      !isPlain && request.input === request.sandbox.inside(test.path)
        ? runCommand(runQuarto!, asked, request, signal)
        : worker.render(request, signal),
  };
}

async function open(asked: OpenRequest): Promise<Opened> {
  const run = await runFor(asked);
  const { test, isPlain } = commandTest(asked);
  const opened = Promise.withResolvers<Opened>();
  const closed = Promise.withResolvers<Verdict>();
  const verify: Worker["verify"] = async (_, rendered, __, sandbox) => {
    // A suite's checks can run only once, so a warm failure is first repeated cold.
    if (rendered.warm && rendered.exitCode !== 0) {
      return { findings: [{ rule: "render-failed", severity: "error", message: "" }] };
    }
    const cwd = sandbox.inside(asked.cwd);
    mkdirSync(cwd, { recursive: true });
    const output = {
      ...rendered,
      ...kindOf(rendered.source) ? {} : { input: join(rendered.projectDir ?? cwd, "index.qmd") },
      written: [...rendered.written ?? [], ...rendered.writtenByProject ?? []],
    };
    const end = (): Promise<Result> => {
      closed.resolve({ findings: [] });
      return result;
    };
    current = { sandbox, output, isRender: asked.command === "render", end };
    const { renderer, exitCode, log, printed = "", file: outputFile } = output;
    opened.resolve({
      ...withRealPaths({ ...await checkCommand(asked, current), printed }, sandbox),
      renderer,
      exitCode,
      log,
      outputFile,
      cwd,
      root: settings.inPlace ? undefined : sandbox.root,
    });
    return closed.promise;
  };
  const batch = {
    tests: [test],
    sandboxes: [],
    isAnyCommand: !isPlain && asked.command[0] !== "-",
  };
  const pipeline = withColdConfirmation(
    (_, worker) => runWithTreeGuard(test, worker, run, batch),
    run,
  );
  const result = pipeline(test, { ...workerFor(asked, test, isPlain, run), verify });
  result.then(({ verdict: { findings: [first], fault } }) => {
    const rule = fault === "set-up" ? undefined : fault;
    const message = [first?.message, first?.detail].filter(Boolean).join("\n");
    opened.reject(Object.assign(new UserError(message, first), { rule }));
  }, opened.reject);
  return opened.promise;
}

await serve(async (request: Request) => {
  if (request.kind === "check") return runCheck(request, current, { ...settings, ...tools });
  const { findings = [], outputs } = (await current?.end())?.verdict ?? {};
  current = undefined;
  return request.kind === "open" ? await open(request) : { findings, outputs };
});
