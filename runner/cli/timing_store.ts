import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { writeAtomically } from "../base/atomic_write.ts";
import { UserError } from "../base/errors.ts";
import { type Host, isSet } from "../base/host.ts";
import { kindOf } from "../base/paths.ts";
import { count, someOf } from "../base/phrases.ts";
import { type DecodedText, readDecoded } from "../base/text_file.ts";
import { isTestFile, wrappedFolder } from "../discover/test_files.ts";
import type { Report } from "../model/report.ts";
import { measureTimings } from "../plan/measure.ts";
import { formatTimings, parseTimings, type Timings } from "../plan/timing_file.ts";

const MOST_WARNINGS = 10;

/** The timing file that QUARTO_TEST_TIMING names. The variable may also be true or false. */
export function timingFileIn({ QUARTO_TEST_TIMING: asked }: Host["env"]): string | undefined {
  if (!isSet(asked)) return undefined;
  return /^(?:true|1)$/i.test(asked) ? "timing.txt" : asked;
}

function contentOf(path: string, host: Host): DecodedText {
  const absolute = resolve(host.cwd, path);
  return existsSync(absolute) ? readDecoded(absolute, path) : { text: "", encoding: "utf-8" };
}

/** Reads a timing file. A missing one holds no timings; a damaged line is a warning. */
export function loadTimings(path: string, host: Host): Timings {
  const { text, encoding } = contentOf(path, host);
  if (encoding === "windows-1252") {
    host.err(`warning: ${path}: it is not UTF-8, so its names are read as Windows-1252\n`);
  }
  const { timings, damaged } = parseTimings(text);
  for (const { line, message } of damaged.slice(0, MOST_WARNINGS)) {
    host.err(`warning: ${path}:${line}: ${message}, so line ${line} is ignored\n`);
  }
  if (damaged.length > MOST_WARNINGS) {
    host.err(`warning: ${path}: ${damaged.length - MOST_WARNINGS} more lines are damaged\n`);
  }
  return timings;
}

/** For a run with no path: warns of tests that are in the timing file but were not found. */
export function warnOfLeftOut(
  path: string,
  timings: Timings,
  found: Set<string>,
  host: Host,
): void {
  const left = [...timings.keys()].filter((file) => {
    const absolute = resolve(host.cwd, file);
    return !found.has(file) && kindOf(absolute) === "file" && isTestFile(absolute) &&
      !wrappedFolder(absolute);
  });
  if (left.length === 0) return;
  host.err(
    `warning: ${path} names ${count(left.length, "test file")} that a run with no path leaves ` +
      `out: ${someOf(left, 3)}\n` +
      "  fix: Give their paths, or delete their lines from that file.\n",
  );
}

/** Adds a run's figures to a timing file, and drops the files that are gone. */
export function recordTimings(path: string, report: Report, host: Host): void {
  // Read again, because another run may have written since this one began.
  const { text } = contentOf(path, host);
  const { timings, damaged } = parseTimings(text);
  if (timings.size === 0 && damaged.length > 0 && !/\breal\b.*\bsys\b/.test(text)) {
    throw new UserError(`Cannot record timings in "${path}": it is not a timing file`, {
      file: path,
      fix: "Name another with --timing-file, or delete this one.",
    });
  }
  const kept = [...timings].filter(([file]) => kindOf(resolve(host.cwd, file)));
  const merged = new Map([...kept, ...measureTimings(report.tests)]);
  writeAtomically(resolve(host.cwd, path), formatTimings(merged));
}
