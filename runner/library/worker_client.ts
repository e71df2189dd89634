import { currentVariables } from "../base/host.ts";
import { isInside } from "../base/paths.ts";
import {
  ownScript,
  type ServiceOnDemand,
  serviceOnDemand,
  siblingScript,
} from "../render/process/service.ts";
import { pathMapping } from "../render/sandbox/path_mapping.ts";
import { createWorkspace, discardWorkspace } from "../render/workspace.ts";
import { noteFromSuite, SUITE_VARIABLE, type SuiteSettings } from "../run/suites/settings.ts";
import type { Opened, Replies, Request } from "./protocol.ts";

/** As they were when the suite started, before any test changed them. */
const START = { cwd: Deno.cwd(), env: currentVariables() };

export const SETTINGS: SuiteSettings = JSON.parse(START.env[SUITE_VARIABLE] || "{}");

let worker: ServiceOnDemand<Request, unknown> | undefined;
let root: string | undefined;
let limit = new AbortController().signal;

/** Starts a test or its teardown, with no sandbox open. `signal` cancels its requests. */
export function limitBy(signal: AbortSignal): void {
  limit = signal;
  root = undefined;
}

function startWorker(): ServiceOnDemand<Request, unknown> {
  const note = noteFromSuite(SETTINGS);
  const folder = createWorkspace(SETTINGS.scratch ? { TMPDIR: SETTINGS.scratch } : START.env, note);
  addEventListener("unload", () => discardWorkspace(folder, note));
  const launch = ownScript(siblingScript("worker/main", import.meta.url), START.cwd, START.env);
  return serviceOnDemand("The library's worker", { ...launch, args: [...launch.args, folder] });
}

let queue: Promise<unknown> = Promise.resolve();

/** Asks the worker, one request at a time. It starts on first need and serves the whole suite. */
export function ask<Asked extends Request>(request: Asked): Promise<Replies[Asked["kind"]]> {
  const signal = limit;
  const answer = queue.then(() => (worker ??= startWorker()).get().ask(request, signal));
  queue = answer.catch(() => {});
  return answer.then(({ reply }) => {
    if (request.kind !== "check") root = (reply as Partial<Opened>).root;
    return reply as Replies[Asked["kind"]];
  });
}

/** Where an absolute path lies in the sandbox that is open, if one is. */
export function sandboxed(path: string): string {
  return !root || isInside(root, path) ? path : pathMapping(root).inside(path);
}

/** Runs one of the worker's scripts synchronously, and returns its answer. */
export function askNow<Reply>(script: string, request: unknown): Reply {
  const { command, args } = ownScript(siblingScript(script, import.meta.url), "", {});
  const { success, stdout, stderr } = new Deno.Command(command, {
    args: [...args, JSON.stringify(request)],
  }).outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr).trim());
  return JSON.parse(new TextDecoder().decode(stdout));
}
