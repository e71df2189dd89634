import type { Browser } from "playwright-core";
import type { z } from "zod";
import type { DataPath } from "../base/plain_data.ts";
import type { Finding } from "../model/finding.ts";
import type { Output } from "../model/output.ts";
import type { SnapshotUse } from "../model/snapshot.ts";
import type { Expectation } from "../model/test.ts";

/** A finding as a check reports it. The rule defaults to the check's name, the severity to error. */
export interface Problem extends Partial<Finding> {
  message: string;
  /** The part of the check's value that was not met, which gives the finding its line. */
  path?: DataPath;
}

export interface CheckOptions {
  updateSnapshots: boolean;
  skipSnapshots?: boolean;
  /** The version of a newer Quarto in this run, which alone writes the snapshots. */
  snapshotsBy?: string;
  onSnapshot?(use: SnapshotUse): void;
  /** Called with a description of anything that a check could not look at. */
  onUnchecked?(what: string): void;
  /** The worker's browser, which starts on first need. */
  browser(): Promise<Browser>;
  /** Where the pictures of a failure are kept, outside the user's tree and the sandbox. */
  picturesDir: string;
}

export interface LintContext {
  /** The extension of the output, when the format and the front matter leave no doubt. */
  extension?: string;
  /** Whether a format option is certainly off, because no file that could set it does. */
  lacks(option: string): boolean;
}

/** One key of the `_quarto.tests` language. A new check is one small file and a row in table.ts. */
export interface Check<Value = unknown> {
  name: string;
  /** For the reference page and the JSON Schema. */
  summary: string;
  /** A YAML value that the schema accepts, for the reference page. */
  example: string;
  schema: z.ZodType<Value>;
  /** What it looks at. A `site` check makes the whole project render first. */
  reads: "log" | "output" | "site";
  /** It compares with snapshots, through `compareWithSnapshot`, so `--skip-snapshots` leaves it out. */
  hasSnapshots?: boolean;
  /** The output extensions that it can read. Absent when it can read any. */
  extensions?: readonly string[];
  /** Validates a value beyond its schema, before anything is rendered. */
  lint?(value: Value, context: LintContext): Problem[] | Promise<Problem[]>;
  /** Splits one expectation into several tests, each rendered as of its own moment. */
  moments?(value: Value): { at?: string; path: DataPath }[];
  run(value: Value, output: Output, options: CheckOptions): Problem[] | Promise<Problem[]>;
}

/** The line of the part of an expectation at `path`, or of its nearest ancestor. */
function lineOfPart({ lines }: Expectation, path: DataPath = []): number | undefined {
  for (let length = path.length; length >= 0; length--) {
    const line = lines[path.slice(0, length).join("/")];
    if (line !== undefined) return line;
  }
  return undefined;
}

/** Gives a problem the name and the place of the expectation that it is about. */
export function findingOf(expectation: Expectation, { path, ...problem }: Problem): Finding {
  const { file, check: rule } = expectation;
  const line = lineOfPart(expectation, path);
  const pointsElsewhere = problem.page !== undefined || problem.file !== undefined;
  const place = pointsElsewhere ? { expectation: { file, line: line ?? 1 } } : { file, line };
  return {
    ...place,
    ...problem,
    rule: problem.rule ?? rule,
    severity: problem.severity ?? "error",
  };
}

/** A check's example as YAML, under its key. */
export function exampleOf({ name, example }: Pick<Check, "name" | "example">): string {
  const isScalar = /^\w+$/.test(example);
  return `${name}:${isScalar ? ` ${example}` : `\n${example.trimEnd().replace(/^/gm, "  ")}`}`;
}
