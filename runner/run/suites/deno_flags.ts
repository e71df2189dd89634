import { copyFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findAbove } from "../../base/search_up.ts";
import { readText } from "../../base/text_file.ts";
import { importMapFlags } from "./import_map.ts";

const NO_TYPE_CHECK = /"quarto-smoke"\s*:\s*\{[^}]*"checkTypes"\s*:\s*false/;

/** Deno obeys the user's lock file, but gets a copy, so that it cannot change the original. */
function lockFlag(suite: string, configs: string[], scratch: string): string {
  const [lock] = findAbove(dirname(suite), "deno.lock");
  if (!lock || configs.some((text) => /"lock"\s*:\s*false/.test(text))) return "--no-lock";
  const copy = join(scratch, "deno.lock");
  copyFileSync(lock, copy);
  return `--lock=${copy}`;
}

/** Overrides the settings that would make Deno install packages into the user's folder. */
function installFlags(suite: string, configs: string[]): string[] {
  const isSet = (setting: RegExp): boolean => configs.some((text) => setting.test(text));
  const vendors = isSet(/"vendor"\s*:\s*true/);
  const mode = findAbove(dirname(suite), "node_modules").length > 0 ? "manual" : "none";
  return [
    ...vendors || isSet(/"nodeModulesDir"\s*:\s*(?:"auto"|true)/)
      ? [`--node-modules-dir=${mode}`]
      : [],
    ...vendors && findAbove(dirname(suite), "vendor").length === 0 ? ["--vendor=false"] : [],
  ];
}

/** A second import map would replace the one in the user's configuration. */
function hasImports(configs: string[]): boolean {
  return configs.some((text) => /"(?:imports|importMap|scopes|workspace)"\s*:/.test(text));
}

/** Deno's flags for a suite: the configuration nearest to it, wherever the run was started. */
export function configFlags(suite: string, scratch: string, importMap?: string): string[] {
  const files = findAbove(dirname(suite), "deno.json", "deno.jsonc");
  const configs = files.map((path) => readText(path));
  const [nearest] = [...files, ...findAbove(dirname(suite), "package.json")];
  return [
    nearest ? `--config=${nearest}` : "--no-config",
    ...NO_TYPE_CHECK.test(configs[0] ?? "") ? ["--no-check"] : [],
    lockFlag(suite, configs, scratch),
    ...installFlags(suite, configs),
    ...hasImports(configs) ? [] : importMapFlags(suite, scratch, importMap),
  ];
}
