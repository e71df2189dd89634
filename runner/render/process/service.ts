import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { ownDenoDir } from "../../base/deno_dir.ts";
import { UserError } from "../../base/errors.ts";
import type { CpuTime } from "../../model/report.ts";
import { RunError } from "../run_error.ts";
import { howItEnded } from "./exit_code.ts";
import { collectPrinted, tooMuchOutputError } from "./printed.ts";
import type { Envelope } from "./serve.ts";
import { startChild } from "./start_child.ts";
import type { Launch } from "./tree.ts";

export interface Answer<Reply> {
  reply: Reply;
  /** What the process printed while it worked on the request. */
  printed: string;
  cpu: CpuTime;
  /** Its resident memory afterwards, in bytes. */
  memory: number;
}

/** A long-lived child that answers one request at a time, and can always be killed. */
export interface Service<Request, Reply> {
  /** Throws a `RunError` if the child dies or `signal` fires; the service cannot be used again. */
  ask(request: Request, signal: AbortSignal): Promise<Answer<Reply>>;
  isAlive(): boolean;
  close(): Promise<void>;
}

/** The path of a module relative to `base`. It ends in `.ts` in a checkout and `.js` once packed. */
export function siblingScript(name: string, base: string): string {
  return fileURLToPath(new URL(`./${name}${extname(base)}`, base));
}

/** We name it, or Deno would use the user's `deno.json` when we are in `node_modules`. */
const OWN_CONFIG = fileURLToPath(new URL("../../../deno.json", import.meta.url));

/** How to run one of our own scripts on the Deno that runs us. */
export function ownScript(script: string, cwd: string, env: Launch["env"]): Launch {
  const args = ["run", "--allow-all", "--no-check", `--config=${OWN_CONFIG}`, "--quiet", script];
  return {
    command: Deno.execPath(),
    args,
    cwd,
    env: { ...env, ...ownDenoDir(), DENO_NO_UPDATE_CHECK: "1" },
  };
}

function answerFrom<Reply>(envelope: Envelope<Reply>, printed: string): Answer<Reply> {
  const { error, reply, cpu, memory } = envelope;
  if (error?.rule) throw new RunError(error.rule, error.message, error);
  if (error) throw new UserError(error.message, error);
  return { reply: reply as Reply, printed, cpu, memory };
}

/** Starts a script that calls `serve`. `title` names it in messages. */
export function startService<Request, Reply>(
  title: string,
  launch: Launch,
): Service<Request, Reply> {
  // A reply is a line of standard output that starts with this token. Other lines are just output.
  const token = crypto.randomUUID();
  let waiting: PromiseWithResolvers<Envelope<Reply>> | undefined;
  let failure: Error | undefined;
  const killBecause = (why: RunError): void => {
    failure ??= why;
    tree.kill();
  };
  const printed = collectPrinted(() => killBecause(tooMuchOutputError()));
  let partial = "";
  const onStdout = (text: string): void => {
    const lines = text.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    for (const line of lines) {
      if (line.startsWith(token)) waiting?.resolve(JSON.parse(line.slice(token.length)));
      else if (line) printed.add(`${line}\n`);
    }
    if (partial.length > 4096 && !partial.startsWith(token)) {
      printed.add(partial);
      partial = "";
    }
  };
  const tree = startChild(
    { ...launch, args: [...launch.args, token] },
    { stdin: "piped", onStdout, onStderr: printed.add },
  );
  const crashError = (status: Deno.CommandStatus): RunError =>
    new RunError("crash", `${title} ${howItEnded(status)} before it finished`, {
      fix: "Run the test again. A kill often means that the machine ran out of memory.",
    });
  const closed = tree.ended.then(crashError, (error: Error) => error).then((cause) => {
    failure ??= cause;
    waiting?.reject(Object.assign(failure, { printed: printed.take() }));
  });
  return {
    isAlive: () => failure === undefined,
    async ask(request, signal) {
      signal.throwIfAborted();
      if (failure) throw failure;
      const onAbort = (): void => killBecause(signal.reason);
      signal.addEventListener("abort", onAbort);
      waiting = Promise.withResolvers();
      tree.write(`${JSON.stringify(request)}\n`);
      try {
        return answerFrom(await waiting.promise, printed.take());
      } finally {
        waiting = undefined;
        signal.removeEventListener("abort", onAbort);
      }
    },
    async close() {
      killBecause(new RunError("stopped", `${title} was closed`));
      await closed;
    },
  };
}

/** A service that starts when it is first needed, and starts again if it has died. */
export interface ServiceOnDemand<Request, Reply> {
  get(): Service<Request, Reply>;
  close(): Promise<void>;
}

export function serviceOnDemand<Request, Reply>(
  title: string,
  launch: Launch,
): ServiceOnDemand<Request, Reply> {
  let service: Service<Request, Reply> | undefined;
  return {
    get() {
      if (!service?.isAlive()) service = startService(title, launch);
      return service;
    },
    close: async () => await service?.close(),
  };
}
