import { resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import { shellWord } from "../base/shell_words.ts";
import { printableLine, styleFor } from "../report/style.ts";
import { initialize } from "../setup/init.ts";
import { EXIT } from "./exit_status.ts";

export async function initCommand(dir: string, host: Host): Promise<number> {
  const folder = resolve(host.cwd, dir);
  if (kindOf(folder) !== "folder") {
    throw new UserError(`Cannot write a first test in "${dir}": it is not a folder`, {
      fix: "Name the folder of your extension or site.",
    });
  }
  const style = styleFor(host);
  for await (const { path, outcome, remarks } of initialize(folder, host)) {
    const name = printableLine(relativePosix(host.cwd, path));
    const verb = outcome === "wrote" ? style.green(outcome) : style.yellow(outcome);
    host.out(outcome === "kept" ? ` kept ${name}, which already exists\n` : `${verb} ${name}\n`);
    for (const remark of remarks) host.out(`      ${printableLine(remark)}\n`);
  }
  const program = host.env.QUARTO_SMOKE_LAUNCHER || "quarto-smoke";
  const tests = folder === host.cwd ? [] : [relativePosix(host.cwd, resolve(folder, "tests"))];
  host.out(`\nRun it: ${[program, ...tests].map(shellWord).join(" ")}\n`);
  return EXIT.passed;
}
