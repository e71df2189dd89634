import type { Finding } from "./finding.ts";
import type { SnapshotUse } from "./snapshot.ts";

export type Status = "passed" | "failed" | "skipped" | "flaky" | "listed";

/** Processor time in seconds, of a test's processes and their children. */
export interface CpuTime {
  user: number;
  sys: number;
}

/** One `Deno.test` or step in a suite. */
export interface CaseResult {
  name: string;
  status: "passed" | "failed" | "skipped";
  seconds: number;
}

/** One source page of a site, and where the output shows it. */
export interface PagePlaces {
  page: string;
  draft: boolean;
  /** By place, such as `page`, `listing` or `search`. A place that does not show it is absent. */
  places: Record<string, "shown" | "leaked" | "missing">;
}

export interface ScheduleRow {
  href: string | null;
  state: "draft" | "scheduled" | "published" | "expired";
  publishAt: string | null;
  until: string | null;
}

/** What a site check saw, beside its findings. */
export interface SiteSummary {
  /** The places that this site has, in the order in which to show them. */
  places: string[];
  pages: PagePlaces[];
  /** What could not be checked, and why. */
  unchecked: string[];
  schedule?: { at: string; docs: ScheduleRow[] };
}

/** How many pages were rendered, when an earlier render could be reused for the rest. */
export interface PagesRendered {
  count: number;
  /** Why that was every page. */
  because?: string;
}

/** Findings of one kind, as a baseline records them. */
export interface BaselineEntry
  extends Pick<Finding, "rule" | "id" | "subject" | "page" | "message"> {
  count: number;
}

export interface TestResult {
  name: string;
  /** Relative to the caller's folder, with forward slashes. */
  file: string;
  kind: "document" | "suite" | "site";
  status: Status;
  /** quarto, pandoc or none; deno for a suite. */
  renderer: string;
  /** In a run with several Quartos, the version of its own, with which `name` ends too. */
  quarto?: string;
  seconds: number;
  findings: Finding[];
  /** Under `--baseline`: the findings that it knows, and those it has that are no longer found. */
  known?: Finding[];
  gone?: BaselineEntry[];
  /** Why it was skipped, or why its failure was expected. */
  reason?: string;
  /** Why `--changed` chose it. */
  chosenBecause?: string;
  /** The folder that site findings are relative to, itself relative to the caller's folder. */
  project?: string;
  /** The end of what it printed. Kept for failures, and for every test under `--verbose`. */
  log?: string;
  /** A shell command that runs it again. */
  rerun?: string;
  /** Where `--keep-outputs` left its output. */
  outputs?: string;
  cpu?: CpuTime;
  cached?: boolean;
  rendered?: PagesRendered;
  /** Some of its file's tests or renders were left out, so the run does not time that file. */
  partial?: boolean;
  /** Present when it ran more than once. */
  attempts?: number;
  /** The 1-based worker that ran it, and its start in seconds since its run began. */
  worker?: number;
  start?: number;
  /** In a merged report, the shard that ran it. */
  shard?: number;
  cases?: CaseResult[];
  site?: SiteSummary;
  /** What its checks had to leave out, such as requests to other hosts. */
  unchecked?: string[];
  snapshots?: SnapshotUse[];
  /** `--skip-snapshots` left out some of its checks. */
  skippedSnapshots?: boolean;
}

export interface Shard {
  /** 1-based. */
  index: number;
  count: number;
  /** The same in every shard of one plan. */
  fingerprint: string;
  /** The files that the plan gave to this shard. */
  files: string[];
  /** The files of every shard, so that `merge` can name what a lost one held. */
  plan?: string[][];
}

/** The JSON report. Fields may be added; none may be removed or change its meaning. */
export interface Report {
  version: 1;
  /** ISO 8601. */
  startedAt: string;
  seconds: number;
  tests: TestResult[];
  interrupted?: boolean;
  shard?: Shard;
  /** Snapshot files that no test uses. Only a run of whole folders looks for them. */
  unusedSnapshots?: string[];
}
