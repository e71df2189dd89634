// On Windows, each pending read of a child's pipe blocks a thread of the pool that Deno also uses
// for files. The pool has four threads for each core, so a few idle children would stop the whole
// program. Every web worker has a pool of its own, so there each child is started from its own.
import { extname } from "node:path";
import { UserError } from "../../base/errors.ts";
import type { FromThread, ToThread } from "./child_thread.ts";
import { type Launch, type ProcessTree, startTree, type Streams } from "./tree.ts";

const THREAD_SCRIPT = new URL(`./child_thread${extname(import.meta.url)}`, import.meta.url);

/** Starts a child from a new thread, which ends with it. */
export function startOnThread(launch: Launch, streams: Streams): ProcessTree {
  const thread = new Worker(THREAD_SCRIPT, { type: "module" });
  const send = (message: ToThread): void => thread.postMessage(message);
  const { promise, resolve, reject } = Promise.withResolvers<Deno.CommandStatus>();
  thread.onmessage = ({ data }: MessageEvent<FromThread>) => {
    if (data.kind === "stdout") streams.onStdout(data.text);
    else if (data.kind === "stderr") streams.onStderr(data.text);
    else if (data.kind === "ended") resolve(data.status);
    else reject(new UserError(data.message));
  };
  thread.onerror = (event) => {
    event.preventDefault();
    reject(new UserError(`Cannot start "${launch.command}": ${event.message}`));
  };
  const { command, args, cwd, env } = launch;
  send({ kind: "start", launch: { command, args, cwd, env }, stdin: streams.stdin });
  return {
    ended: promise.finally(() => thread.terminate()),
    write: (text) => send({ kind: "write", text }),
    stop: () => send({ kind: "stop" }),
    kill: () => send({ kind: "kill" }),
  };
}

/** Starts a child whose output we read while it runs. */
export const startChild: typeof startTree = Deno.build.os === "windows" ? startOnThread : startTree;
