// Starts a child so that everything it starts in turn, its process tree, can be ended with it.
import { readdirSync, readFileSync } from "node:fs";
import { messageOf, orNothing, UserError } from "../../base/errors.ts";
import { killWithUs } from "./orphans.ts";

export interface Launch {
  command: string;
  args: string[];
  cwd: string;
  /** The child's whole environment. */
  env: Record<string, string>;
}

/** How a child's standard streams are connected. */
export interface Streams {
  stdin: "piped" | "null";
  onStdout(text: string): void;
  onStderr(text: string): void;
}

/** A child and everything that it starts. */
export interface ProcessTree {
  /**
   * Resolves once the child has ended, what it left running has been killed, and its output has been
   * read. Rejects with a `UserError` if it could not start.
   */
  ended: Promise<Deno.CommandStatus>;
  /** Writes to the child's standard input, if that is piped. */
  write(text: string): void;
  /** Asks the tree to end, and kills it if it has not done so after a moment. */
  stop(): void;
  kill(): void;
}

/** Every descendant inherits this variable, so we can find those that left the process group. */
export const TREE_MARK = "QUARTO_SMOKE_TREE";
const IS_WINDOWS = Deno.build.os === "windows";
const STOP_GRACE_MS = 1500;
const OUTPUT_GRACE_MS = 1000;

function sendSignal(pid: number, signal: Deno.Signal): void {
  try {
    Deno.kill(pid, signal);
  } catch {
    // It has ended already.
  }
}

function markedProcesses(mark: string): number[] {
  if (Deno.build.os !== "linux") return [];
  return readdirSync("/proc").map(Number).filter((pid) =>
    pid > 0 &&
    orNothing(() => readFileSync(`/proc/${pid}/environ`))?.includes(`${TREE_MARK}=${mark}`)
  );
}

function signalTree(pid: number, signal: Deno.Signal): void {
  if (!IS_WINDOWS) return sendSignal(-pid, signal);
  try {
    new Deno.Command("taskkill", { args: ["/pid", `${pid}`, "/t", "/f"] }).outputSync();
  } catch {
    // PATH may lack taskkill. Once the child is dead, closing its job kills the rest.
  }
  sendSignal(pid, "SIGKILL");
}

function spawn(launch: Launch, stdin: Streams["stdin"], mark: string): Deno.ChildProcess {
  try {
    return new Deno.Command(launch.command, {
      args: launch.args,
      cwd: launch.cwd,
      clearEnv: true,
      env: { ...launch.env, [TREE_MARK]: mark },
      stdin,
      stdout: "piped",
      stderr: "piped",
      detached: !IS_WINDOWS,
    }).spawn();
  } catch (error) {
    throw new UserError(`Cannot start "${launch.command}": ${messageOf(error)}`);
  }
}

/** Passes on a stream's text until the stream ends, or until shortly after `exited`. */
async function readText(
  stream: ReadableStream<Uint8Array>,
  onText: (text: string) => void,
  exited: Promise<unknown>,
): Promise<void> {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  // A daemon that escaped from the tree could keep the pipe open for ever.
  const timer = exited.then(() => setTimeout(() => reader.cancel(), OUTPUT_GRACE_MS));
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    onText(decoder.decode(next.value, { stream: true }));
  }
  clearTimeout(await timer);
}

/** Starts a child from the calling thread. Use `startChild`, which picks the right thread. */
export function startTree(launch: Launch, streams: Streams): ProcessTree {
  const mark = crypto.randomUUID();
  const child = spawn(launch, streams.stdin, mark);
  const release = killWithUs(child.pid);
  const input = streams.stdin === "piped" ? child.stdin.getWriter() : undefined;
  let hasExited = false;
  let killTimer: ReturnType<typeof setTimeout> | undefined;
  const signal = (name: Deno.Signal): void => {
    if (!hasExited) signalTree(child.pid, name);
  };
  const exited = child.status.then((status) => {
    if (!IS_WINDOWS) signal("SIGKILL");
    hasExited = true;
    clearTimeout(killTimer);
    for (const pid of markedProcesses(mark)) sendSignal(pid, "SIGKILL");
    release();
    return status;
  });
  const ended = Promise.all([
    readText(child.stdout, streams.onStdout, exited),
    readText(child.stderr, streams.onStderr, exited),
  ]).then(async () => {
    await input?.close().catch(() => {});
    return exited;
  });
  const kill = (): void => signal("SIGKILL");
  return {
    ended,
    write: (text) => void input?.write(new TextEncoder().encode(text)).catch(() => {}),
    stop() {
      signal("SIGTERM");
      if (!hasExited) killTimer ??= setTimeout(kill, STOP_GRACE_MS);
    },
    kill,
  };
}
