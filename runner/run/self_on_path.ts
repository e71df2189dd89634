import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Host } from "../base/host.ts";
import { shellWord } from "../base/shell_words.ts";
import { APPLIED_VARIABLE } from "../project/schedule/applier.ts";
import { ownScript, siblingScript } from "../render/process/service.ts";
import type { Launch } from "../render/process/tree.ts";

/** A script that starts quarto-smoke, and the variables that it needs. */
interface SelfScript {
  name: string;
  text: string;
  env: Host["env"];
}

function shellScript({ command, args, env }: Launch): SelfScript {
  const assignments = Object.entries(env).map(([name, value]) => shellWord(`${name}=${value}`));
  const lines = [
    "#!/bin/sh",
    // Both commands would do nothing here, and a partial render may run them for each page.
    `case "$${APPLIED_VARIABLE} $1" in "1 schedule" | "1 guard") exit 0 ;; esac`,
    `export ${assignments.join(" ")}`,
    `exec ${[command, ...args].map(shellWord).join(" ")} "$@"`,
  ];
  return { name: "quarto-smoke", text: `${lines.join("\n")}\n`, env: {} };
}

/**
 * cmd.exe reads a script in the console's code page, which garbles a path such as `C:\Users\Zoë`.
 * Variables reach it intact, so the script holds no path of its own.
 */
function batchScript({ command, args, env }: Launch): SelfScript {
  const self = "QUARTO_SMOKE_SELF";
  const lines = [
    "@setlocal",
    ...Object.keys(env).map((name) => `@set "${name}=%${self}_${name}%"`),
    `@%${self}% %*`,
  ];
  const values = Object.entries(env).map(([name, value]) => [`${self}_${name}`, value]);
  const commandLine = [command, ...args].map((word) => `"${word}"`).join(" ");
  return {
    name: "quarto-smoke.cmd",
    text: `${lines.join("\r\n")}\r\n`,
    env: { ...Object.fromEntries(values), [self]: commandLine },
  };
}

/** Puts this program on PATH, so that a project's `quarto-smoke` steps work without an install. */
export function withSelfOnPath(host: Host, workspace: string): Host {
  const launch = ownScript(siblingScript("../cli/main", import.meta.url), "", {});
  const script = host.os === "windows" ? batchScript(launch) : shellScript(launch);
  const bin = join(workspace, "bin");
  mkdirSync(bin);
  writeFileSync(join(bin, script.name), script.text, { mode: 0o755 });
  const searchPath = `${bin}${delimiter}${host.env.PATH ?? ""}`;
  return { ...host, env: { ...host.env, ...script.env, PATH: searchPath } };
}
