// semver is imported on demand, since most tests name no range.

export async function isRange(range: string): Promise<boolean> {
  const { default: validRange } = await import("semver/ranges/valid.js");
  return range.trim() !== "" && validRange(range) !== null;
}

/** Whether `version` is outside `range`. False if either cannot be parsed. */
export async function rulesOut(range: string, version: string): Promise<boolean> {
  const { default: satisfies } = await import("semver/functions/satisfies.js");
  const [numbers] = /^\d+\.\d+\.\d+/.exec(version) ?? [];
  return numbers !== undefined && await isRange(range) && !satisfies(numbers, range);
}
