import { join } from "node:path";
import { type Mapping, valueAt } from "../base/plain_data.ts";
import { readEnvironmentFile } from "./environment_file.ts";
import { stringsIn } from "./layers.ts";

/** The names in a list such as `--profile` and QUARTO_PROFILE hold. */
export function profileNames(text: string = ""): string[] {
  return text.split(/[ ,]+/).filter(Boolean);
}

/** `profile.group` is one list of names, or a list of such lists. */
export function profileGroups(data: Mapping): string[][] {
  const group = valueAt(data, "profile", "group");
  if (!Array.isArray(group)) return [];
  const groups = group.every(Array.isArray) ? group.map(stringsIn) : [stringsIn(group)];
  return groups.filter((names) => names.length > 0);
}

function environmentProfiles(dir: string): string[] {
  for (const name of ["_environment.local", "_environment"]) {
    const { QUARTO_PROFILE } = readEnvironmentFile(join(dir, name), {});
    if (QUARTO_PROFILE) return [QUARTO_PROFILE];
  }
  return [];
}

/** The profiles that apply: those asked for, else the defaults, and one from every group. */
export function activeProfiles(
  dir: string,
  asked: string[],
  data: Mapping,
  local: Mapping = {},
): string[] {
  const defaults = [local, data].map((layer) => stringsIn(valueAt(layer, "profile", "default")));
  const chosen = [asked, environmentProfiles(dir), ...defaults].find((names) => names.length > 0);
  const active = (chosen ?? []).flatMap((names) => profileNames(names));
  for (const group of profileGroups(data)) {
    if (!group.some((name) => active.includes(name))) active.push(group[0]);
  }
  return [...new Set(active)];
}
