import { UserError } from "../base/errors.ts";
import type { Report } from "../model/report.ts";

/** One `--reporter=NAME[:FILE]`. */
export interface ReporterChoice {
  name: string;
  file?: string;
}

/** The reporters that write one document when the run ends. Each is loaded on demand. */
export const DOCUMENTS: Record<string, () => Promise<(report: Report) => string>> = {
  json: async () => (await import("./json.ts")).jsonReport,
  junit: async () => (await import("./junit.ts")).junitReport,
  html: async () => (await import("./html/page.ts")).htmlReport,
};

export const REPORTERS = ["terminal", "json", "junit", "github", "html"];

export function ownsStandardOutput({ name, file }: ReporterChoice): boolean {
  return !file && name in DOCUMENTS;
}

export function assertOneOnStandardOutput(choices: ReporterChoice[]): void {
  if (choices.filter(ownsStandardOutput).length < 2) return;
  throw new UserError("Cannot print two reports on standard output", {
    fix: "Give one of them a file, as in --reporter=junit:report.xml.",
  });
}
