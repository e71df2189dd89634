// A wrapper around Quarto may exit 0 whatever happened, as pip's does.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { remembered } from "../../base/remembered.ts";
import { shellWord } from "../../base/shell_words.ts";
import { RunError } from "../run_error.ts";
import { isCrash } from "../process/exit_code.ts";
import { type Finished, type ProcessOptions, runProcess } from "../process/run_process.ts";
import type { Launch } from "../process/tree.ts";

/** `explanation` says why `code` is 1, when the process itself exited 0. */
export type QuartoResult = Finished & { explanation?: string };

const ASSUMED_FAILURE =
  "The wrapper around Quarto exits 0 whatever happens, and Quarto did not say that " +
  "it finished, so this counts as exit status 1.";

/** Runs `quarto`. Where we cannot get its exit status, `looksDone` says whether it succeeded. */
export type RunQuarto = (
  launch: Omit<Launch, "command">,
  options: ProcessOptions,
  looksDone: (printed: string) => boolean,
) => Promise<QuartoResult>;

export function runDirectly(command: string): RunQuarto {
  return (launch, options) => runProcess({ ...launch, command }, options);
}

/** Quarto's launcher starts whatever QUARTO_DENO names. This script notes how the real one ends. */
function writeStatusScript(deno: string, workspace: string): string {
  const path = join(workspace, "deno");
  const lines = [
    "#!/bin/sh",
    "file=$QUARTO_SMOKE_STATUS",
    `export QUARTO_DENO=${shellWord(deno)}`,
    '"$QUARTO_DENO" "$@"',
    'code=$?; echo $code >"$file"; exit $code',
  ];
  writeFileSync(path, `${lines.join("\n")}\n`, { mode: 0o755 });
  return path;
}

/** Runs Quarto through a wrapper, and still learns whether it failed. `deno` is Quarto's own. */
export function runThroughWrapper(
  wrapper: Omit<Launch, "args">,
  deno: string | undefined,
): RunQuarto {
  const run = runDirectly(wrapper.command);
  const scratch = wrapper.cwd;
  const statusScript = deno && Deno.build.os !== "windows" && writeStatusScript(deno, scratch);
  const alwaysExitsZero = remembered(async () => {
    const options = { signal: AbortSignal.timeout(120_000), scratch };
    const absent = runProcess({ ...wrapper, args: ["render", "absent.qmd"] }, options);
    return await absent.then(({ code }) => code === 0, () => true);
  });
  return async (launch, options, looksDone) => {
    const file = join(options.scratch, "status");
    rmSync(file, { force: true });
    const env = {
      ...launch.env,
      ...statusScript ? { QUARTO_DENO: statusScript, QUARTO_SMOKE_STATUS: file } : {},
    };
    const finished = await run({ ...launch, env }, options, looksDone);
    if (finished.code !== 0) return finished;
    // The wrapper may set QUARTO_DENO itself, and on a full disk the file stays empty.
    const status = existsSync(file) ? readFileSync(file, "utf8") : "";
    if (status === "") {
      return looksDone(finished.printed) || !await alwaysExitsZero("")
        ? finished
        : { ...finished, code: 1, explanation: ASSUMED_FAILURE };
    }
    const code = Number(status);
    if (!isCrash({ code })) return { ...finished, code };
    throw new RunError("crash", `Quarto ended with status ${code} before it finished`, finished);
  };
}
