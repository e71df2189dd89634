import { basename, extname } from "node:path";
import { UserError } from "../../base/errors.ts";
import type { Check, Problem } from "../check.ts";
import { firstFew, shorten } from "../excerpt.ts";
import { outputFile, readRenderedBytes } from "../output_file.ts";
import { comparableText } from "../snapshot_text.ts";
import { holdAgainst } from "../snapshots/file.ts";
import { ignored, switchValue } from "../values.ts";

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

async function compare(file: string, snapshot: string): Promise<Problem | undefined> {
  const [name, kind] = [basename(snapshot), extname(file).toLowerCase()];
  const [expected, actual] = [
    await comparableText(snapshot, kind),
    await comparableText(file, kind),
  ];
  if (expected === actual) return undefined;
  const [bare, bareActual] = [expected, actual].map(withoutTrailingSpace);
  const how = bare === bareActual
    ? " only in trailing white space, which editors often change"
    : "";
  return {
    message: `${basename(file)} differs from ${name}${how}`,
    detail: await diffOf(expected, actual),
  };
}

export const ensureSnapshotMatches: Check<boolean> = {
  name: "ensureSnapshotMatches",
  summary: "The output equals the file of the same name with `.snapshot` added, which " +
    "`--update-snapshots` writes. Line ends, generated notebook cell ids and the descriptions " +
    "of docx pictures are not compared. Of a docx, odt, pptx, epub or PDF only the content is.",
  example: "true",
  schema: switchValue,
  reads: "output",
  hasSnapshots: true,
  lint: (on) =>
    on ? [] : [ignored("With `false`, the snapshot", [], "Write `true`, or remove the check.")],
  async run(on, output, options) {
    const file = outputFile(output);
    if (!on) return [];
    if (!output.userFile) throw new UserError(`${basename(file)} has no place for a snapshot`);
    const [path, content] = [`${output.userFile}.snapshot`, readRenderedBytes(file)];
    return await holdAgainst({ path, content, compare: () => compare(file, path) }, options);
  },
};
