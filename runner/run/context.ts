import { dirname } from "node:path";
import type { Host } from "../base/host.ts";
import { remembered } from "../base/remembered.ts";
import type { DocumentTest, SiteTest, Test } from "../model/test.ts";
import { type ProjectConfig, readProjectConfig } from "../project/config.ts";
import { testEnvironment } from "../render/environment.ts";
import { Fault } from "../render/fault.ts";
import { folderIndex } from "../render/inputs/folder_index.ts";
import { type InputFinder, inputFinder } from "../render/inputs/inputs.ts";
import type { Engine } from "./engine.ts";
import type { ResultCache } from "./result_cache.ts";
import type { Settings } from "./settings.ts";

export type RenderedTest = DocumentTest | SiteTest;

/** The sources as one pass over the tests sees them. */
export interface Sources {
  finder: InputFinder;
  profilesOf(test: RenderedTest): string[];
  /** Throws a `UserError` if the project's configuration cannot be read. */
  projectOf(test: RenderedTest): ProjectConfig | undefined;
}

/** What every job of one pass shares. */
export interface RunContext extends Sources {
  settings: Settings;
  engine: Engine;
  host: Host;
  now: string;
  /** Fires on Ctrl-C and `--fail-fast`. */
  signal: AbortSignal;
  cache?: ResultCache;
  note(message: string): void;
}

export function projectDirOf(test: Test): string | undefined {
  return test.kind === "site" ? test.path : test.kind === "document" ? test.projectDir : undefined;
}

export function rendersProject(test: RenderedTest): boolean {
  return test.kind === "site" || (test.renderProject && test.projectDir !== undefined);
}

export function readSources(profiles: string[], deleted: string[] = []): Sources {
  const configs = remembered((key) => readProjectConfig(...JSON.parse(key) as [string, string[]]));
  const profilesOf = (test: RenderedTest): string[] =>
    test.profiles.length > 0 ? test.profiles : profiles;
  return {
    finder: inputFinder(folderIndex(deleted)),
    profilesOf,
    projectOf(test) {
      const dir = projectDirOf(test);
      return dir === undefined ? undefined : configs(JSON.stringify([dir, profilesOf(test)]));
    },
  };
}

export function momentOf(test: RenderedTest, settings: Settings): string | undefined {
  return test.at ?? settings.at;
}

export function environmentOf(test: Test, context: RunContext): Record<string, string> {
  const env = testEnvironment(test.kind === "site" ? test.path : dirname(test.path), context.host);
  const profiles = test.kind === "suite" ? context.settings.profiles : context.profilesOf(test);
  return profiles.length > 0 ? { ...env, QUARTO_PROFILE: profiles.join(",") } : env;
}

const DEFAULT_SECONDS = { document: 600, larger: 3600 };

/** A signal that fires when the test's time is up, or the run stops. */
export function deadline(
  test: Test,
  context: Pick<RunContext, "settings" | "signal">,
  size: keyof typeof DEFAULT_SECONDS,
): Disposable & { signal: AbortSignal } {
  const own = test.kind === "document" ? test.timeoutSeconds : undefined;
  const seconds = own ?? context.settings.timeoutSeconds ?? DEFAULT_SECONDS[size];
  const controller = new AbortController();
  const timeUp = (): void =>
    controller.abort(
      new Fault("timeout", `It timed out after ${seconds} s`, {
        fix: `Look for an endless loop or regex, or raise ${own ? "run.timeout" : "--timeout"}.`,
      }),
    );
  const stop = (): void => controller.abort(new Fault("stopped", "The run was stopped"));
  const timer = setTimeout(timeUp, Math.min(seconds * 1000, 2 ** 31 - 1));
  if (context.signal.aborted) stop();
  context.signal.addEventListener("abort", stop);
  return {
    signal: controller.signal,
    [Symbol.dispose]() {
      clearTimeout(timer);
      context.signal.removeEventListener("abort", stop);
    },
  };
}
