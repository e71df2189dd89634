#!/usr/bin/env -S deno run --allow-all
import { callersEnvironment } from "../base/deno_dir.ts";
import { currentVariables, type Host } from "../base/host.ts";
import { errorText } from "./error_text.ts";
import { EXIT } from "./exit_status.ts";
import { runProgram } from "./program.ts";

function writer(stream: typeof Deno.stdout): (text: string) => void {
  return (text) => {
    const bytes = new TextEncoder().encode(text);
    for (let sent = 0; sent < bytes.length;) {
      try {
        sent += stream.writeSync(bytes.subarray(sent));
      } catch (error) {
        // A pipe that closes early, as with `head`, must not change the exit status.
        if (error instanceof Deno.errors.BrokenPipe) return;
        if (!(error instanceof Deno.errors.WouldBlock)) throw error;
      }
    }
  };
}

const host: Host = {
  cwd: Deno.cwd(),
  env: callersEnvironment(currentVariables()),
  os: Deno.build.os,
  now: () => new Date(),
  out: writer(Deno.stdout),
  err: writer(Deno.stderr),
  columns: Deno.stdout.isTerminal() ? Deno.consoleSize().columns : undefined,
};

try {
  Deno.exit(await runProgram(Deno.args, host));
} catch (error) {
  host.err(errorText(error, host));
  Deno.exit(EXIT.unusable);
}
