import { readdirSync, readFileSync } from "node:fs";
import { messageOf, UserError } from "../../base/errors.ts";
import { putInJob } from "./job_object.ts";
import { killWithUs } from "./reaper.ts";

export interface Launch {
  command: string;
  args: string[];
  cwd: string;
  /** The child's whole environment. */
  env: Record<string, string>;
}

/** A child and everything that it starts. */
export interface ProcessTree {
  child: Deno.ChildProcess;
  /** Settles once the child has ended and whatever it left behind has been killed. */
  ended: Promise<Deno.CommandStatus>;
  /** Asks the tree to end, and kills it if it lingers. */
  stop(): void;
  kill(): void;
}

/** Every descendant inherits this variable, which finds those that left the process group. */
export const TREE_MARK = "QUARTO_SMOKE_TREE";
const GRACE_MS = 1500;

function send(pid: number, signal: Deno.Signal): void {
  try {
    Deno.kill(pid, signal);
  } catch {
    // It has ended already.
  }
}

function markedProcesses(mark: string): number[] {
  if (Deno.build.os !== "linux") return [];
  return readdirSync("/proc").map(Number).filter((pid) => {
    try {
      return pid > 0 && readFileSync(`/proc/${pid}/environ`).includes(`${TREE_MARK}=${mark}`);
    } catch {
      return false;
    }
  });
}

function signalTree(pid: number, signal: Deno.Signal): void {
  if (Deno.build.os !== "windows") return send(-pid, signal);
  new Deno.Command("taskkill", { args: ["/pid", `${pid}`, "/t", "/f"] }).outputSync();
}

export function startTree(launch: Launch, stdin: "piped" | "null"): ProcessTree {
  const mark = crypto.randomUUID();
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command(launch.command, {
      args: launch.args,
      cwd: launch.cwd,
      clearEnv: true,
      env: { ...launch.env, [TREE_MARK]: mark },
      stdin,
      stdout: "piped",
      stderr: "piped",
      detached: Deno.build.os !== "windows",
    }).spawn();
  } catch (error) {
    throw new UserError(`Cannot start "${launch.command}": ${messageOf(error)}`);
  }
  const isWindows = Deno.build.os === "windows";
  const release = isWindows ? putInJob(child.pid) : killWithUs(child.pid);
  let isOver = false;
  let grace: ReturnType<typeof setTimeout> | undefined;
  const signal = (name: Deno.Signal): void => {
    if (!isOver) signalTree(child.pid, name);
  };
  const ended = child.status.then((status) => {
    if (!isWindows) signal("SIGKILL");
    isOver = true;
    clearTimeout(grace);
    for (const pid of markedProcesses(mark)) send(pid, "SIGKILL");
    release?.();
    return status;
  });
  const kill = (): void => signal("SIGKILL");
  const stop = (): void => {
    signal("SIGTERM");
    if (!isOver) grace ??= setTimeout(kill, GRACE_MS);
  };
  return { child, ended, stop, kill };
}

export function howItEnded(status: Deno.CommandStatus): string {
  return status.signal ? `was killed by ${status.signal}` : `exited with status ${status.code}`;
}
