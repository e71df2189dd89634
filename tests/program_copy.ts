import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { denoDir, environment, finish, ROOT } from "./command.ts";
import { scratch } from "./scratch.ts";

/** This program at another path and with new file times, as a new install leaves it. */
export function copyOfProgram() {
  const folder = scratch();
  for (const name of ["runner", "deno.json", "package.json", "package-lock.json"]) {
    cpSync(join(ROOT, name), folder.path(name), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), folder.path("node_modules"), "junction");
  return {
    ...folder,
    run: (args, { cwd, env }) =>
      finish(
        new Deno.Command(Deno.execPath(), {
          args: ["run", "-A", "--no-check", folder.path("runner/cli/main.ts"), ...args],
          cwd,
          clearEnv: true,
          env: {
            ...environment(env),
            QUARTO_SMOKE_CALLERS_DENO_DIR: "default",
            DENO_DIR: denoDir("deno"),
          },
          stdout: "piped",
          stderr: "piped",
        }).spawn(),
      ),
  };
}
