import { mkdirSync, writeFileSync } from "node:fs";
import { EOL } from "node:os";
import { delimiter, join } from "node:path";
import type { Host } from "../base/host.ts";
import { shellWord } from "../base/shell_words.ts";
import { APPLIED_VARIABLE } from "../project/schedule/applier.ts";
import { ownScript, siblingScript } from "../render/process/service.ts";
import { pathVariable } from "../render/tools.ts";

/** Lets a project's `pre-render: quarto-smoke schedule --apply` work from a checkout too. */
export function withSelfOnPath(host: Host, workspace: string): Host {
  const { command, args, env } = ownScript(siblingScript("../cli/main", import.meta.url), "", {});
  const bin = join(workspace, "bin");
  mkdirSync(bin);
  const words = [command, ...args];
  const variables = Object.entries(env).map((pair) => pair.join("="));
  const [name, lines] = host.os === "windows"
    ? ["quarto-smoke.cmd", [
      "@setlocal",
      ...variables.map((variable) => `@set "${variable}"`),
      `@${words.map((word) => `"${word}"`).join(" ")} %*`,
    ]]
    : ["quarto-smoke", [
      "#!/bin/sh",
      // Both commands would do nothing here. A partial render may run them for each page, so exit
      // early.
      `case "$${APPLIED_VARIABLE} $1" in "1 schedule" | "1 guard") exit 0 ;; esac`,
      `export ${variables.map(shellWord).join(" ")}`,
      `exec ${words.map(shellWord).join(" ")} "$@"`,
    ]];
  writeFileSync(join(bin, name), lines.join(EOL) + EOL, { mode: 0o755 });
  const path = pathVariable(host.env);
  return { ...host, env: { ...host.env, [path]: `${bin}${delimiter}${host.env[path] ?? ""}` } };
}
