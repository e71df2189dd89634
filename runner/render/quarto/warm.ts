import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../base/errors.ts";
import { resourceErrorIn } from "../../base/resource_errors.ts";
import { findProjectDir } from "../../project/config.ts";
import { RunError } from "../run_error.ts";
import { type Service, startService } from "../process/service.ts";
import type { Launch } from "../process/tree.ts";
import { toolsKey } from "../project_variables.ts";
import type { Rendered, Renderer, RenderRequest } from "../renderer.ts";
import { discard } from "../workspace.ts";
import { CROSSREF_FORMAT, logText, quartoCall, readLog } from "./call.ts";
import { assertHomeWritable } from "./home.ts";
import { mayBeOnceOnly } from "./once_only.ts";
import type { ThemeCache } from "./themes.ts";
import type { WarmRequest } from "./warm_worker.ts";

const MAX_MEMORY = 1536 * 1024 * 1024;
const MAX_RENDERS = 250;

/** Shared by all of a run's workers, so that one that fails to load Quarto turns them all off. */
export interface WarmSwitch {
  isOn(): boolean;
  turnOff(why: string): void;
}

interface WarmWorker {
  service: Service<WarmRequest, number>;
  /** The variables that it was started with, and that it keeps for its whole life. */
  ownEnv: Record<string, string>;
  /** Requests with this key find the same R, Python and kernels. */
  key: string;
  renders: number;
  /** For each project's folder that it has rendered in, the sandbox of that test. */
  projects: Map<string, string>;
}

/** A full disk or a read-only home would stop a cold render too, so it is not the worker's fault. */
function assertMachineWorks(error: unknown, request: RenderRequest): void {
  assertHomeWritable(messageOf(error), request.env);
  const lack = resourceErrorIn(messageOf(error));
  if (lack) throw new RunError("machine", `The render could not run here: ${lack.words}`, lack);
}

/**
 * Renders in one long-lived process, and with `cold` whatever that cannot do. Quarto's source has no
 * `release`. Its variables are out of our reach, so there each process renders only once.
 */
export function warmQuarto(
  launch: Launch,
  cold: Renderer,
  warm: WarmSwitch,
  { themes, release }: { themes: ThemeCache; release?: string },
): Renderer {
  let worker: WarmWorker | undefined;

  async function stopWorker(): Promise<void> {
    const old = worker;
    worker = undefined;
    await old?.service.close();
    if (old) discard(old.ownEnv.TMPDIR);
  }

  async function workerFor(request: RenderRequest, signal: AbortSignal): Promise<WarmWorker> {
    // Quarto reads its profile, and finds R, Python and the kernels, once in a process's life.
    const key = toolsKey(request);
    const project = findProjectDir(request.input);
    const { id = "" } = request.sandbox;
    // Deno remembers each module that Quarto imports by its path, and would miss an edit in place.
    const isStale = project && (worker?.projects.get(project) ?? id) !== id;
    const kept = worker?.service.isAlive() && worker.key === key && !isStale ? worker : undefined;
    const current = kept ?? await start(request, key, signal);
    if (project) current.projects.set(project, id);
    return current;
  }

  async function start(
    request: RenderRequest,
    key: string,
    signal: AbortSignal,
  ): Promise<WarmWorker> {
    await stopWorker();
    const temporary = mkdtempSync(join(launch.cwd, "w"));
    const ownEnv = { ...launch.env, TMPDIR: temporary, TMP: temporary, TEMP: temporary };
    const env = { ...request.env, ...ownEnv };
    const started = worker = {
      service: startService("A warm worker", { ...launch, env }),
      ownEnv,
      key,
      renders: 0,
      projects: new Map(),
    };
    await started.service.ask({ themes, isReused: release !== undefined }, signal);
    return started;
  }

  async function renderWarm(request: RenderRequest, signal: AbortSignal): Promise<Rendered> {
    const current = await workerFor(request, signal).catch((error) => {
      assertMachineWorks(error, request);
      if (!signal.aborted) warm.turnOff(`it failed to load Quarto: ${messageOf(error)}`);
      throw error;
    });
    const call = quartoCall(request);
    const env = { ...request.env, ...current.ownEnv };
    const answer = await current.service.ask({ ...call, cwd: request.sandbox.cwd, env }, signal)
      .catch((error) => {
        assertMachineWorks(error, request);
        if (!(error instanceof RunError)) warm.turnOff(messageOf(error));
        else error.printed = logText(readLog(call.logFile)) + (error.printed ?? "");
        throw error;
      });
    const log = readLog(call.logFile);
    const printed = logText(log) + answer.printed;
    if (answer.reply !== 0) assertHomeWritable(printed, request.env);
    current.renders++;
    const canRenderAgain = release !== undefined && answer.reply === 0 &&
      !log.some((record) => mayBeOnceOnly(record, release)) &&
      answer.memory <= MAX_MEMORY && current.renders < MAX_RENDERS;
    if (!canRenderAgain) await stopWorker();
    return { exitCode: answer.reply, log, printed, cpu: answer.cpu, warm: true };
  }

  return {
    async render(request, signal) {
      const isWarm = request.isWarm && warm.isOn() && request.format !== CROSSREF_FORMAT;
      if (!isWarm) return cold.render(request, signal);
      try {
        return await renderWarm(request, signal);
      } catch (error) {
        await stopWorker();
        throw error instanceof RunError ? error : new RunError("crash", messageOf(error));
      }
    },
    close: stopWorker,
  };
}
