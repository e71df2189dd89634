import type { Host } from "../base/host.ts";
import { remembered } from "../base/remembered.ts";
import type { Output } from "../model/output.ts";
import type { Verdict } from "../model/result.ts";
import type { RenderedTest } from "../model/test.ts";
import { ownScript, serviceOnDemand, siblingScript } from "../render/process/service.ts";
import { variablesFor } from "../render/quarto/conda.ts";
import type { Renderer } from "../render/renderer.ts";
import { dropLargeCopies } from "../render/sandbox/idle_copies.ts";
import type { Sandbox } from "../render/sandbox/sandbox.ts";
import { createWorkspace, discard, discardWorkspace } from "../render/workspace.ts";
import type { CheckRequest } from "./check_worker.ts";
import { chooseQuarto, type Rendering, withPandoc, withQuarto } from "./renderers.ts";
import { withSelfOnPath } from "./self_on_path.ts";
import { type Settings, snapshotSettings } from "./settings.ts";

/** One of the pool's places. Its processes start on first use. */
export interface Worker {
  render: Renderer["render"];
  /** Renders a trial document. Neither the cache nor a suite intercepts this. */
  renderTrial: Renderer["render"];
  verify(
    test: RenderedTest,
    output: Output,
    signal: AbortSignal,
    sandbox: Sandbox,
  ): Promise<Verdict>;
  /** Whether it may render in a warm process, one that has rendered other documents. */
  isWarm: boolean;
  /** The test has failed once, so the cache must not be used. */
  isRepeat?: boolean;
  /** It serves a suite's test that expects its command to fail. */
  mayFail?: boolean;
}

/** What outlives one run, so that `--watch` keeps its workers warm. */
export interface Workers extends Omit<Rendering, "renderer"> {
  settings: Settings;
  /** With `quarto-smoke` on its PATH, and the variables that its Quarto needs. */
  host: Host;
  workspace: string;
  note(message: string): void;
  get(number: number): Worker;
  /** Ends the processes of one worker, which start again if it is used again. */
  rest(number: number): Promise<void>;
  close(): Promise<void>;
}

/** `isChecked` starts the checking processes early, for a caller that brings no `verify`. */
export async function startWorkers(
  settings: Settings,
  caller: Host,
  { note = (_message: string): void => {}, isChecked = false } = {},
): Promise<Workers> {
  const program = chooseQuarto(settings, caller);
  const workspace = createWorkspace(caller.env, note);
  addEventListener("unload", () => discardWorkspace(workspace, note));
  const isNamed = Boolean(settings.quarto ?? caller.env.QUARTO_PATH);
  const env = program ? variablesFor(program, isNamed, caller.env) : caller.env;
  const host = withSelfOnPath({ ...caller, env }, workspace);
  // Quarto numbers its trace files through a process's life.
  const rendering = program
    ? await withQuarto(program, !settings.cold && !settings.trace, host, workspace, note)
    : withPandoc(host, workspace);
  const checks = ownScript(siblingScript("check_worker", import.meta.url), host.cwd, host.env);
  checks.args.push(workspace);
  const processes = new Map<string, { close(): Promise<void> }[]>();
  const rest = async (number: string): Promise<void> =>
    void await Promise.all(processes.get(number)?.map((each) => each.close()) ?? []);
  const start = remembered((number): Worker => {
    const renderer = rendering.renderer();
    const checker = serviceOnDemand<CheckRequest, Verdict>("The checking process", checks);
    processes.set(number, [renderer, checker]);
    return {
      isWarm: program !== undefined,
      renderTrial: renderer.render,
      // The checker starts second, and loads while the render runs.
      render: async (...call) =>
        (await Promise.all([renderer.render(...call), isChecked && Promise.try(checker.get)]))[0],
      async verify(test, { printed: _, ...output }, signal) {
        const request = { test, output, options: snapshotSettings(test, settings) };
        const { reply, cpu } = await checker.get().ask(request, signal);
        return { ...reply, cpu };
      },
    };
  });
  return {
    ...rendering,
    settings,
    host,
    workspace,
    note,
    get: (number) => start(String(number)),
    rest: (number) => rest(String(number)),
    async close() {
      await Promise.all(processes.keys().map(rest));
      dropLargeCopies(workspace);
      discard(workspace);
    },
  };
}
