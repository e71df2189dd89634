import { copyFileSync, mkdtempSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Machine } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import { findOnPath, programIn } from "../tools.ts";
import type { QueryProgram } from "./query_program.ts";

const MOST_COPIED_BYTES = 1024 * 1024;

async function windowsInstallations(machine: Machine, ask: QueryProgram): Promise<string[]> {
  const { env, cwd } = machine;
  const command = findOnPath("reg", machine);
  const printed = await Promise.all(["HKCU", "HKLM"].map((hive) => {
    const args = ["query", `${hive}\\Software\\R-core\\R`, "/v", "InstallPath"];
    return command && ask({ command, args, cwd, env });
  }));
  const programs = env.PROGRAMFILES && join(env.PROGRAMFILES, "R");
  return [
    ...printed.flatMap((text) => /REG_SZ\s+(.*\S)/.exec(text ?? "")?.[1] ?? []),
    ...programs && kindOf(programs)
      ? readdirSync(programs).map((name) => join(programs, name))
      : [],
  ];
}

/** Looks where Quarto looks: QUARTO_R, R_HOME, PATH, then the registry and Program Files. */
export async function findRscript(
  machine: Machine,
  ask: QueryProgram,
): Promise<string | undefined> {
  const { env, os, cwd } = machine;
  const named = env.QUARTO_R && resolve(cwd, env.QUARTO_R);
  if (named && kindOf(named)) {
    return programIn(kindOf(named) === "folder" ? named : dirname(named), "Rscript", os);
  }
  const inHomes = (homes: string[]): string | undefined =>
    homes.flatMap((home) => [resolve(cwd, home, "bin"), resolve(cwd, home, "bin", "x64")])
      .map((folder) => programIn(folder, "Rscript", os)).find(Boolean);
  return inHomes(env.R_HOME ? [env.R_HOME] : []) ?? findOnPath("Rscript", machine) ??
    (os === "windows" ? inHomes(await windowsInstallations(machine, ask)) : undefined);
}

/** Whether R, started here, would read settings that can change its libraries. */
export function hasRSettings(folder: string): boolean {
  return [".Rprofile", ".Renviron"].some((name) => kindOf(join(folder, name)));
}

/** A temporary copy of `folder` to start R in, since a `.Rprofile` may write files. */
export function copyForR(folder: string, scratch: string): string {
  const copy = mkdtempSync(join(scratch, "r"));
  for (const name of readdirSync(folder)) {
    const from = join(folder, name);
    const to = join(copy, name);
    if (kindOf(from) === "folder") symlinkSync(from, to, "junction");
    else if (kindOf(from) && statSync(from).size <= MOST_COPIED_BYTES) copyFileSync(from, to);
  }
  return copy;
}

/** A package's version, if R has it. */
export async function rPackage(
  name: string,
  command: string,
  { env, cwd }: Machine,
  ask: QueryProgram,
): Promise<string | undefined> {
  const args = ["-e", `cat('version:', format(utils::packageVersion('${name}')))`];
  return /version: (\S+)/.exec(await ask({ command, args, cwd, env }) ?? "")?.[1];
}
