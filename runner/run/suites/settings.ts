import { appendFileSync } from "node:fs";
import { join } from "node:path";
import type { Finding } from "../../model/finding.ts";
import type { TestResult } from "../../model/report.ts";
import type { Settings } from "../settings.ts";

/** The variable through which a run tells the library, inside a suite, how to render. */
export const SUITE_VARIABLE = "QUARTO_SMOKE_SUITE";

/** The variable's value, as JSON. It is absent under a plain `deno test`. */
export interface SuiteSettings extends Partial<Settings> {
  /** A folder that the run removes, even if it has to kill the suite. */
  scratch?: string;
  /** A file of `JournalEntry` lines, for what Deno's own report cannot carry. */
  journal?: string;
}

export interface JournalEntry
  extends Pick<TestResult, "outputs" | "site" | "snapshots" | "skippedSnapshots" | "unchecked"> {
  findings: Finding[];
}

/** The name of an error whose findings are in the journal, so they are not reported twice. */
export const ALREADY_REPORTED = "JournaledFailure";

/** Where a suite's processes leave notes for the run to print, one JSON string on each line. */
export function notesFileIn(scratch: string): string {
  return join(scratch, "notes");
}

/** Gives the user a note from inside a suite. Under a plain `deno test` it is printed at once. */
export function noteFromSuite({ scratch }: SuiteSettings): (text: string) => void {
  if (!scratch) return console.error;
  return (text) => appendFileSync(notesFileIn(scratch), `${JSON.stringify(text)}\n`);
}
