/** `--no-check` and `--check=all` set one thing, as do `--importmap` and `--import-map`. */
function settingOf(flag: string): string {
  return flag.replace(/=[^]*/, "").replace(/^--no-|-/g, "");
}

/** Joins two lists of flags. Deno refuses two flags for one setting, so `given` replaces ours. */
export function withFlags(ours: string[], given: string[]): string[] {
  const taken = new Set(given.filter((word) => word.startsWith("--")).map(settingOf));
  return [...ours.filter((flag) => !taken.has(settingOf(flag))), ...given];
}

/** The words of a variable such as QUARTO_DENO_EXTRA_OPTIONS. */
export function flagsIn(variable = ""): string[] {
  return variable.split(/\s+/).filter(Boolean);
}
