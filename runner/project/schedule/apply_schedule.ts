import { rmSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { kindOf } from "../../base/paths.ts";
import { readText } from "../../base/text_file.ts";
import { namesIn } from "../../base/walk.ts";
import { generatedPath } from "./generated_files.ts";
import type { Schedule } from "./schedule.ts";
import { assertInside, writeInside } from "./write_inside.ts";

/** Marks the files that a later run may remove. */
const HEADER = "# Written by `quarto-smoke schedule --apply`. Edit the schedule instead.\n";

/** Under YAML 1.1 rules, dates and words such as `no` are quoted, so every reader sees text. */
const STYLE = {
  version: "1.1",
  singleQuote: true,
  aliasDuplicateObjects: false,
  lineWidth: 0,
} as const;

/** Writes the generated files, and removes earlier ones that the schedule no longer produces. */
export function applySchedule(schedule: Schedule, files: ReadonlyMap<string, unknown>): void {
  const { projectDir, settings } = schedule;
  assertInside(projectDir, settings.filesDir);
  const textOf = (file: string): string | undefined =>
    kindOf(join(projectDir, file)) === "file" ? readText(join(projectDir, file), file) : undefined;
  for (const [file, data] of files) {
    const text = HEADER + stringify(data, STYLE);
    // `quarto preview` renders again whenever one of these files is touched.
    if (textOf(file) !== text) writeInside(projectDir, file, text);
  }
  for (const name of namesIn(join(projectDir, settings.filesDir))) {
    const file = generatedPath(schedule, name);
    const isLeftOver = name.endsWith(".yml") && !files.has(file) &&
      textOf(file)?.startsWith(HEADER);
    if (isLeftOver) rmSync(join(projectDir, file));
  }
}
