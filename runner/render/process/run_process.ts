import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { CpuTime } from "../../model/report.ts";
import { RunError } from "../run_error.ts";
import { howItEnded, isCrash } from "./exit_code.ts";
import { collectPrinted, tooMuchOutputError } from "./printed.ts";
import { startChild } from "./start_child.ts";
import type { Launch } from "./tree.ts";

export interface ProcessOptions {
  /** Ends the process and its descendants. The reason, a `RunError`, is then thrown. */
  signal: AbortSignal;
  /** A folder of ours for small files. */
  scratch: string;
  /** Called with each piece of output as it arrives. */
  onOutput?(text: string): void;
}

export interface Finished {
  code: number;
  /** The end of standard output and standard error, together. */
  printed: string;
  cpu?: CpuTime;
}

/** Deno does not report a child's CPU time, so a shell writes it to `file` with `times`. */
function withCpuTimer(launch: Launch, file: string): Launch {
  if (Deno.build.os === "windows") return launch;
  const script = 'file=$1; shift; "$@"; code=$?; times >"$file"; exit $code';
  const args = ["-c", script, "sh", file, launch.command, ...launch.args];
  return { ...launch, command: "/bin/sh", args };
}

function takeCpuTime(file: string): CpuTime | undefined {
  if (!existsSync(file)) return undefined;
  const [, , user, sys] = [...readFileSync(file, "utf8").matchAll(/(\d+)m([\d.,]+)s/g)]
    .map(([, minutes, seconds]) => Number(minutes) * 60 + Number(seconds.replace(",", ".")));
  rmSync(file);
  return sys === undefined ? undefined : { user, sys };
}

/** Runs a command to its end. Throws a `RunError` if it is stopped, killed or prints too much. */
export async function runProcess(launch: Launch, options: ProcessOptions): Promise<Finished> {
  const { signal } = options;
  signal.throwIfAborted();
  const times = join(options.scratch, `times-${crypto.randomUUID()}`);
  let failure: RunError | undefined;
  const printed = collectPrinted(() => {
    failure ??= tooMuchOutputError();
    tree.kill();
  });
  const add = (text: string): void => {
    printed.add(text);
    options.onOutput?.(text);
  };
  const tree = startChild(withCpuTimer(launch, times), {
    stdin: "null",
    onStdout: add,
    onStderr: add,
  });
  signal.addEventListener("abort", tree.stop);
  const status = await tree.ended.finally(() => signal.removeEventListener("abort", tree.stop));
  const cpu = takeCpuTime(times);
  if (signal.aborted) failure ??= signal.reason;
  if (isCrash(status)) {
    const message = `"${launch.command}" ${howItEnded(status)} before it finished`;
    failure ??= new RunError("crash", message, {
      fix: "See the log. A kill often means that the machine ran out of memory; try a lower -n.",
    });
  }
  if (failure) throw Object.assign(failure, { printed: printed.take() });
  return { code: status.code, printed: printed.take(), cpu };
}
