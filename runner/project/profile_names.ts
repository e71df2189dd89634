import { closest } from "../base/did_you_mean.ts";
import { valueAt } from "../base/plain_data.ts";
import { namesIn } from "../base/walk.ts";
import type { ProjectConfig } from "./config.ts";
import { stringsIn } from "./layers.ts";
import { profileGroups, profileNames } from "./profiles.ts";

const PROFILE_FILE = /^(?:_quarto-(.+)\.ya?ml|_environment-(.+))$/;

/** The profiles that have a `_quarto-NAME.yml` or an `_environment-NAME`. */
export function profilesWithFiles({ dir }: ProjectConfig): string[] {
  return namesIn(dir).flatMap((name) => {
    const [, settings, variables] = PROFILE_FILE.exec(name.normalize()) ?? [];
    return settings ?? variables ?? [];
  }).sort();
}

/** The profiles in `profile.default` and `profile.group`. */
export function listedProfiles({ data }: ProjectConfig): string[] {
  const defaults = stringsIn(valueAt(data, "profile", "default"));
  return [...defaults.flatMap((names) => profileNames(names)), ...profileGroups(data).flat()];
}

export function declaredProfiles(config: ProjectConfig): string[] {
  return [...new Set([...listedProfiles(config), ...profilesWithFiles(config)])];
}

/** The known profile that `name` is a typo of. `es` is no typo of `en`, nor `week2` of `week1`. */
export function profileMeant(name: string, known: string[]): string | undefined {
  if (known.includes(name)) return undefined;
  const series = (text: string): string =>
    text.replace(/\d+|[-_][a-z]{1,2}$|(?<=[a-z])[A-Z]$/g, "");
  return known.find((each) => each.toLowerCase() === name.toLowerCase().replace(/[“”‘’]/g, "")) ??
    closest(name, known.filter((each) => each.length > 3 && series(each) !== series(name)));
}
