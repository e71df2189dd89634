import { mkdirSync, writeFileSync } from "node:fs";
import { EOL } from "node:os";
import { delimiter, join } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { remembered } from "../base/remembered.ts";
import { shellWord } from "../base/shell_words.ts";
import type { Output } from "../model/output.ts";
import type { Verdict } from "../model/result.ts";
import type { RenderedTest } from "../model/test.ts";
import { APPLIED_VARIABLE } from "../project/schedule/applier.ts";
import { findEmbeddedPandoc, pandocRenderer } from "../render/pandoc/pandoc.ts";
import { ownScript, siblingScript, standby } from "../render/process/service.ts";
import { type Checkout, checkoutAround } from "../render/quarto/checkout.ts";
import { coldQuarto } from "../render/quarto/cold.ts";
import { variablesFor } from "../render/quarto/conda.ts";
import { inspectQuarto } from "../render/quarto/installation.ts";
import { warmQuarto, type WarmSwitch } from "../render/quarto/warm.ts";
import type { RunQuarto } from "../render/quarto/wrapper.ts";
import type { Renderer } from "../render/renderer.ts";
import { dropLargeCopies } from "../render/sandbox/idle_copies.ts";
import type { Sandbox } from "../render/sandbox/sandbox.ts";
import { findQuarto, GET_QUARTO, pathVariable } from "../render/tools.ts";
import { cacheFolder, createWorkspace, discard } from "../render/workspace.ts";
import type { CheckRequest } from "./check_worker.ts";
import { type Settings, snapshotSettings } from "./settings.ts";

/** One of the pool's places. Its processes start on first use. */
export interface Worker {
  render: Renderer["render"];
  /** The same, for a document that is no test's: neither the cache nor a suite stands in between. */
  renderTrial: Renderer["render"];
  verify(
    test: RenderedTest,
    output: Output,
    signal: AbortSignal,
    sandbox: Sandbox,
  ): Promise<Verdict>;
  /** Whether it may render in a process that has seen other documents. */
  isWarm: boolean;
  /** The test has failed once, so nothing from the cache will do. */
  isRepeat?: boolean;
  /** It serves a suite's test that expects its command to fail. */
  mayFail?: boolean;
}

/** What outlives one run, so that `--watch` keeps its workers warm. */
export interface Workers {
  settings: Settings;
  /** With `quarto-smoke` on its PATH, and the variables that its Quarto needs. */
  host: Host;
  workspace: string;
  /** The `quarto` program, when that is what renders. */
  quarto?: string;
  version?: string;
  runQuarto?: RunQuarto;
  /** The folders in which that Quarto is installed. */
  installation?: string[];
  /** Such as "Quarto 1.9.38". */
  title: string;
  /** For cache keys; absent when the renderer could change unnoticed. */
  identity?: string;
  /** Present when Quarto runs from its source. */
  checkout?: Checkout;
  note(message: string): void;
  get(number: number): Worker;
  /** Ends the processes of one worker, which start again if it is used again. */
  rest(number: number): Promise<void>;
  close(): Promise<void>;
}

type Rendering =
  & Omit<Workers, "settings" | "host" | "workspace" | "note" | "get" | "rest" | "close">
  & {
    renderer(): Renderer;
  };

/** Lets a project's `pre-render: quarto-smoke schedule --apply` work from a checkout too. */
function withSelfOnPath(host: Host, workspace: string): Host {
  const { command, args, env } = ownScript(siblingScript("../cli/main", import.meta.url), "", {});
  const bin = join(workspace, "bin");
  mkdirSync(bin);
  const words = [command, ...args];
  const variables = Object.entries(env).map((pair) => pair.join("="));
  const [name, lines] = host.os === "windows"
    ? ["quarto-smoke.cmd", [
      "@setlocal",
      ...variables.map((variable) => `@set "${variable}"`),
      `@${words.map((word) => `"${word}"`).join(" ")} %*`,
    ]]
    : ["quarto-smoke", [
      "#!/bin/sh",
      // Both would stand aside, and a partial render may call Quarto for each page.
      `case "$${APPLIED_VARIABLE} $1" in "1 schedule" | "1 guard") exit 0 ;; esac`,
      `export ${variables.map(shellWord).join(" ")}`,
      `exec ${words.map(shellWord).join(" ")} "$@"`,
    ]];
  writeFileSync(join(bin, name), lines.join(EOL) + EOL, { mode: 0o755 });
  const path = pathVariable(host.env);
  return { ...host, env: { ...host.env, [path]: `${bin}${delimiter}${host.env[path] ?? ""}` } };
}

function withPandoc(host: Host, workspace: string): Rendering {
  const pandoc = findEmbeddedPandoc();
  return {
    title: pandoc ? `embedded Pandoc ${pandoc.version}` : "no renderer",
    identity: pandoc && `pandoc ${pandoc.version}`,
    renderer: () => pandocRenderer(pandoc, workspace, host.env),
  };
}

async function withQuarto(
  program: string,
  wantsWarm: boolean,
  host: Host,
  workspace: string,
  note: (message: string) => void,
): Promise<Rendering> {
  const installation = await inspectQuarto(program, host.env, workspace);
  const { version, identity, warm, run, checkout } = installation;
  if (!checkout && checkoutAround(host.cwd)) {
    note(`Documents are rendered by "${program}", and not by the Quarto source that you are in`);
  }
  let isOn = wantsWarm;
  const warmSwitch: WarmSwitch = {
    isOn: () => isOn,
    turnOff(why) {
      if (isOn) note(`Warm workers are off, so each render starts Quarto anew: ${why}`);
      isOn = false;
    },
  };
  if ("unavailable" in warm) warmSwitch.turnOff(warm.unavailable);
  const cold = coldQuarto(run);
  // Nothing of a Quarto that can change freely outlasts these workers.
  const folder = join(identity ? cacheFolder(host) : workspace, "themes");
  const known = { themes: { folder, quarto: identity ?? "" }, release: identity && version };
  return {
    quarto: program,
    version,
    runQuarto: run,
    installation: installation.folders,
    title: `Quarto ${version}${checkout ? " from source" : ""}`,
    identity,
    checkout,
    renderer: () => "unavailable" in warm ? cold : warmQuarto(warm, cold, warmSwitch, known),
  };
}

function chooseQuarto(settings: Settings, host: Host): string | undefined {
  if (!settings.render || settings.renderer === "pandoc") return undefined;
  const program = findQuarto(settings.quarto, host);
  if (program || settings.renderer === "auto") return program;
  throw new UserError("Cannot use --renderer=quarto: Quarto was not found", { fix: GET_QUARTO });
}

/** `isChecked` starts the checking processes early, for a caller that brings no `verify`. */
export async function startWorkers(
  settings: Settings,
  caller: Host,
  { note = (_message: string): void => {}, isChecked = false } = {},
): Promise<Workers> {
  const program = chooseQuarto(settings, caller);
  const workspace = createWorkspace(caller.env);
  addEventListener("unload", () => discard(workspace));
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
    const checker = standby<CheckRequest, Verdict>("The checking process", checks);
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
    ...{ ...rendering, settings, host, workspace, note },
    get: (number) => start(String(number)),
    rest: (number) => rest(String(number)),
    async close() {
      await Promise.all(processes.keys().map(rest));
      dropLargeCopies(workspace);
      discard(workspace);
    },
  };
}
