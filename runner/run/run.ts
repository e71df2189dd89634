import { join } from "node:path";
import type { Host } from "../base/host.ts";
import type { PageProgress } from "../model/events.ts";
import { folderOfTest, rendersProject, type Test } from "../model/test.ts";
import { withSharedBytecode } from "../render/bytecode.ts";
import { testEnvironment } from "../render/environment.ts";
import { RunError } from "../render/run_error.ts";
import type { Baseline } from "./baseline/baseline.ts";
import { openToolbox, type Toolbox } from "../render/toolbox/toolbox.ts";
import { cacheFolder } from "../render/workspace.ts";
import { isRendered, type Settings } from "./settings.ts";
import { readSources, type Sources, userStore } from "./sources.ts";
import type { Workers } from "./workers.ts";

/** What all tests of one run share. Under `--watch`, each save starts another. */
export interface Run extends Sources {
  settings: Settings;
  workers: Workers;
  host: Host;
  now: string;
  /** Fires on Ctrl-C and `--fail-fast`. */
  signal: AbortSignal;
  baseline?: Baseline;
  /** Called with each page that a project's render reaches. */
  onPage?(test: Test, page: PageProgress): void;
  toolbox: Toolbox;
  /** The trial renders so far, by the tools that each one tested. */
  trials: Map<string, Promise<void>>;
}

export function startRun(workers: Workers, signal = new AbortController().signal): Run {
  const { settings, host } = workers;
  const now = host.now().toISOString();
  const sources = readSources(settings.profiles, [], settings.execute, userStore(host));
  const toolbox = openToolbox(workers.workspace);
  return { ...sources, settings, workers, host, now, signal, toolbox, trials: new Map() };
}

export function environmentOf(test: Test, run: Run): Record<string, string> {
  const own = testEnvironment(folderOfTest(test), run.host);
  const env = withSharedBytecode(own, join(run.workers.workspace, "bytecode"));
  // Each Quarto has a Deno of its own, and those would empty one another's caches.
  if (test.quarto && test.kind !== "suite") {
    env.DENO_DIR = join(cacheFolder(run.host), `deno-of-quarto-${test.quarto.version}`);
  }
  const profiles = test.kind === "suite" ? run.settings.profiles : run.profilesOf(test);
  return profiles.length > 0 ? { ...env, QUARTO_PROFILE: profiles.join(",") } : env;
}

/** A signal that fires when the test's time is up, or the run stops. Time counts from first use. */
export function deadline(
  test: Test,
  run: Pick<Run, "settings" | "signal">,
  isLarge: boolean = test.kind !== "document" ||
    (rendersProject(test) && !isRendered(test, run.settings)),
): Disposable & { signal(): AbortSignal } {
  const own = test.kind === "document" ? test.timeoutSeconds : undefined;
  const seconds = own ?? run.settings.timeoutSeconds ?? (isLarge ? 3600 : 600);
  const controller = new AbortController();
  const fix = `Look for an endless loop or regex, or raise ${own ? "run.timeout" : "--timeout"}.`;
  const timeUp = (): void =>
    controller.abort(new RunError("timeout", `It timed out after ${seconds} s`, { fix }));
  const stop = (): void => controller.abort(new RunError("stopped", "The run was stopped"));
  let timer: ReturnType<typeof setTimeout> | undefined;
  if (run.signal.aborted) stop();
  run.signal.addEventListener("abort", stop);
  return {
    signal() {
      timer ??= setTimeout(timeUp, Math.min(seconds * 1000, 2 ** 31 - 1));
      return controller.signal;
    },
    [Symbol.dispose]() {
      clearTimeout(timer);
      run.signal.removeEventListener("abort", stop);
    },
  };
}
