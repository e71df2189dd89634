import { z } from "zod";
import { messageOf, UserError } from "../../base/errors.ts";
import { isMapping } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import type { BaselineEntry } from "../../model/report.ts";

/** The known findings of one test, run with one set of flags. */
export interface BaselineSection {
  /** Its name, with the path taken from the baseline's folder. */
  test: string;
  /** The flags that change what it can find, such as `--no-render`. */
  flags: string;
  findings: BaselineEntry[];
}

const VERSION = 1;

const schema = z.object({
  version: z.literal(VERSION),
  tests: z.array(z.object({
    test: z.string(),
    flags: z.string().default(""),
    findings: z.array(z.object({
      rule: z.string(),
      id: z.string().optional(),
      subject: z.string().optional(),
      page: z.string().optional(),
      message: z.string(),
      count: z.int().min(1).default(1),
    })),
  })),
});

const RESTORE = "Restore it from version control, or delete it and run with --update-baseline.";

/** `name` is how messages spell the file. */
export function readBaseline(path: string, name: string): BaselineSection[] {
  const unreadable = (why: string, fix = RESTORE): UserError =>
    new UserError(`Cannot read the baseline "${name}": ${why}`, { file: name, fix });
  const text = readText(path, name);
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    if (/^<{7} /m.test(text)) throw unreadable("it has a merge conflict");
    throw unreadable(text.trim() ? `it is not valid JSON (${messageOf(error)})` : "it is empty");
  }
  if (isMapping(data) && typeof data.version === "number" && data.version > VERSION) {
    throw unreadable(
      `it has version ${data.version}, from a later release`,
      "Upgrade quarto-smoke.",
    );
  }
  if (!isMapping(data) || !("tests" in data) || "startedAt" in data) {
    throw unreadable("it is some other file", "Name another, as in --baseline=known.json.");
  }
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data.tests;
  const [issue] = parsed.error.issues;
  throw unreadable(`${z.core.toDotPath(issue.path)} is wrong (${issue.message})`);
}

/** Sorted by code unit, which is the same in every locale. */
function list(items: string[], indent: string): string {
  const lines = items.sort().map((item) => `\n${indent}  ${item}`);
  return items.length > 0 ? `[${lines.join(",")}\n${indent}]` : "[]";
}

/** One line for each finding, so that a diff shows what was fixed and what was accepted. */
export function baselineText(sections: BaselineSection[]): string {
  const tests = sections.map(({ test, flags, findings }) => {
    const lines = findings.map(({ page, rule, id, subject, message, count }) =>
      JSON.stringify({ page, rule, id, subject, message, count: count > 1 ? count : undefined })
    );
    const head = JSON.stringify({ test, flags: flags || undefined }).slice(0, -1);
    return `${head},"findings":${list(lines, "    ")}}`;
  });
  return `{\n  "version": ${VERSION},\n  "tests": ${list(tests, "  ")}\n}\n`;
}
