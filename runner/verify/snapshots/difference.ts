import { basename } from "node:path";
import type { Problem } from "../check.ts";
import { firstFew, shorten } from "../excerpt.ts";

async function diffOf(expected: string, actual: string): Promise<string> {
  const { structuredPatch } = await import("diff");
  // Diffing takes the square of the number of changes, so a total rewrite is cut short.
  const patch = structuredPatch("", "", expected, actual, "", "", {
    context: 2,
    maxEditLength: 2000,
  });
  if (!patch) return "They differ in over 2000 lines.";
  const lines = patch.hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
    ...hunk.lines.map((line) => shorten(line, 1000)),
  ]);
  return firstFew(["--- snapshot", "+++ output", ...lines], 200);
}

function withoutTrailingSpace(text: string): string {
  return text.trimEnd().split("\n").map((line) => line.trimEnd()).join("\n");
}

/** Says how the text of `what` differs from that of the snapshot at `path`. */
export async function textDifference(
  what: string,
  path: string,
  expected: string,
  actual: string,
): Promise<Problem> {
  const how = withoutTrailingSpace(expected) === withoutTrailingSpace(actual)
    ? " only in trailing white space, which editors often change"
    : "";
  return {
    id: "differs",
    subject: basename(path),
    message: `${what} differs from ${basename(path)}${how}`,
    detail: await diffOf(expected, actual),
  };
}
