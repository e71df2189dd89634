// semver loads only for a test that has a range to meet.

export async function isRange(range: string): Promise<boolean> {
  const { default: validRange } = await import("semver/ranges/valid.js");
  return range.trim() !== "" && validRange(range) !== null;
}

/** Whether `range` rules out `version`. One that cannot be read rules out nothing. */
export async function rulesOut(range: string, version: string): Promise<boolean> {
  const { default: satisfies } = await import("semver/functions/satisfies.js");
  const [numbers] = /^\d+\.\d+\.\d+/.exec(version) ?? [];
  return numbers !== undefined && await isRange(range) && !satisfies(numbers, range);
}
