import { mkdtempSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Machine } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import { SKIPPED } from "../../base/skipped_folders.ts";
import { listFolder } from "../../base/walk.ts";
import { mirror } from "../sandbox/mirror.ts";
import { pathMapping } from "../sandbox/path_mapping.ts";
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
    ...programs ? listFolder(programs).map(({ path }) => path) : [],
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

/** A partial copy of `folder` for R to start in, so that its `.Rprofile` writes to no real file. */
export function copyForR(folder: string, scratch: string): string {
  const { inside } = pathMapping(mkdtempSync(join(scratch, "r")));
  const budget = { entries: 500, bytes: 16 * MOST_COPIED_BYTES };
  const isBeside = (path: string): boolean => dirname(path) === folder;
  mirror({
    top: folder,
    folders: [folder],
    files: new Set(),
    links: [],
    budgetOf: () => budget,
    isOmitted: (path) =>
      SKIPPED.sandbox.test(basename(path)) ||
      (isBeside(path) && statSync(path).size > MOST_COPIED_BYTES),
    isAtRisk: isBeside,
  }, inside);
  return inside(folder);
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
