import { type Finding, hasErrors } from "../base/finding.ts";
import type { Report, ScheduleRow } from "./report.ts";

/** What `schedule --reporter=json` prints. Fields may be added, and none removed. */
export interface ScheduleReport {
  version: 1;
  /** This and all other times are in UTC. */
  at: string;
  timezone: string | null;
  /** When a doc next appears or disappears. */
  next: string | null;
  /** One row for each entry, in file order. */
  docs: ScheduleRow[];
  /** Their files are relative to the project. */
  findings: Finding[];
}

/** `project` is the project's folder, relative to the caller's. */
type Format = (report: ScheduleReport, project: string) => string | Promise<string>;

/** The schedule as a run of one test, which the other reporters can show. */
function asRun({ at, docs, findings }: ScheduleReport, project: string): Report {
  return {
    version: 1,
    startedAt: at,
    seconds: 0,
    tests: [{
      name: `${project} (schedule)`,
      file: project,
      project,
      kind: "site",
      status: hasErrors(findings) ? "failed" : "passed",
      renderer: "none",
      seconds: 0,
      findings,
      site: { places: [], pages: [], unchecked: [], schedule: { at, docs } },
    }],
  };
}

/** The reporters of `schedule` other than the terminal, by name. */
export const SCHEDULE_FORMATS = new Map<string, Format>([
  ["json", (report) => `${JSON.stringify(report, null, 2)}\n`],
  ["junit", async (...args) => (await import("./junit.ts")).junitReport(asRun(...args))],
  ["html", async (...args) => (await import("./html/mod.ts")).htmlReport(asRun(...args))],
]);
