import type { DataPath } from "../../base/plain_data.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import type { Finding, Severity } from "../../model/finding.ts";

/** Every rule about schedules, with what it finds. The names are stable. */
export const SCHEDULE_RULES = {
  "schedule-bad-date": "a date that is impossible or cannot be read",
  "schedule-ambiguous-date": "a date or time that can be read in two ways",
  "schedule-no-date": "a doc with no date of its own and none to inherit",
  "schedule-bad-zone": "a time zone that is missing or unknown",
  "schedule-unsigned-zone": "an offset with no sign",
  "schedule-bad-window": "an `until` or a pause that does not end after it starts",
  "schedule-structure": "a key or value of the wrong shape, or in the wrong place",
  "schedule-missing-href": "an `href` that names nothing in the project",
  "schedule-cannot-hide": "an `href` that a draft list cannot hide",
  "schedule-duplicate": "two entries for one page",
  "schedule-max-open": "more windows open at once than `max-open` allows",
  "schedule-autonav": "`autonav` that can have no effect",
  "schedule-unwired": "a draft list that is not in `metadata-files`",
  "schedule-stale": "a fixed `draft-after` that has fallen behind today",
  "schedule-extension": "something that the installed extension ignores or misreads",
  "schedule-early": "a page that is published while the schedule hides it",
  "schedule-overdue": "a page that is hidden or missing while the schedule publishes it",
  "schedule-sidebar": "a sidebar that differs from what `autonav` asks for",
  "schedule-kept-files": "a kept generated file that differs from the schedule",
} as const;

export type ScheduleRule = keyof typeof SCHEDULE_RULES;

/** What is wrong and what to do, before it is known where. */
export interface Fault {
  rule: ScheduleRule;
  message: string;
  fix: string;
  /** An error unless it says otherwise. */
  severity?: Severity;
}

/** Places a fault at a value of the schedule file. */
export function findingAt(source: YamlSource, path: DataPath, fault: Fault): Finding {
  const { rule, severity = "error", message, fix } = fault;
  const { file } = source;
  return { rule, severity, message, fix, page: file, file, line: source.lineOf(path) };
}

/** One of each, by line: a fault in an inherited value is met once for every doc under it. */
export function distinctFindings(findings: Finding[]): Finding[] {
  const byText = new Map(findings.map((found) => [`${found.line} ${found.message}`, found]));
  return [...byText.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}
