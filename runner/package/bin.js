#!/usr/bin/env node
// The installed `quarto-smoke`: starts the program on the package's own Deno.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { constants, homedir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { build, DIST, ROOT } from "./build.js";
import { denoBinary } from "./deno_binary.js";

function fail(message, fix) {
  console.error(`error: ${message}\n  fix: ${fix}`);
  process.exit(2);
}

/** A checkout runs its sources, which are never out of date. */
function mainScript(deno) {
  if (!ROOT.split(/[\\/]/).includes("node_modules")) return join(ROOT, "runner", "cli", "main.ts");
  try {
    if (!existsSync(DIST)) build(deno);
  } catch (error) {
    fail(
      `Cannot build the package for its first run: ${error.message}`,
      "Run quarto-smoke once as the user who installed it.",
    );
  }
  return join(DIST, "cli", "main.js");
}

const deno = denoBinary() ?? fail(
  `Cannot find Deno for ${process.platform} on ${process.arch}`,
  "Install quarto-smoke again, without --omit=optional. Deno needs x64 or arm64, and on Linux glibc.",
);
const args = ["run", "--allow-all", "--no-check", `--config=${join(ROOT, "deno.json")}`];
args.push(mainScript(deno), ...process.argv.slice(2));
const { DENO_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
const env = {
  ...process.env,
  DENO_NO_UPDATE_CHECK: "1",
  // runner/base/deno_dir.ts says why.
  QUARTO_SMOKE_CALLERS_DENO_DIR: DENO_DIR || "default",
  DENO_DIR: join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "quarto-smoke/deno"),
};
const isWindows = process.platform === "win32";

// Where Node can replace itself with Deno, signals and the exit status need no forwarding.
if (!isWindows) process.execve?.(deno, [deno, ...args], env);

const child = spawn(deno, args, { env, stdio: "inherit" });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  // On Windows the console has already signalled the child, and `kill` would end it at once.
  process.on(signal, () => isWindows || child.kill(signal));
}
child.on("error", (error) => fail(`Cannot start Deno: ${error.message}`, "Install it again."));
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
