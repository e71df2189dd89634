import type { DataPath } from "../../base/plain_data.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import type { Finding } from "../../model/finding.ts";
import { error, findingOf, type Violation, warning } from "../../model/rule.ts";

/** The rules that a schedule's sources alone can break. `site` adds those about its output. */
export const SCHEDULE_RULES = {
  "schedule-bad-date": error("A date that is impossible or cannot be read"),
  "schedule-ambiguous-date": error("A date or time that can be read in two ways", {
    warnsIf: "one reading is the likelier",
  }),
  "schedule-doubtful-date": warning("A weekday that contradicts its date, or an implausible year"),
  "schedule-no-date": error("A doc with no date of its own and none to inherit"),
  "schedule-bad-zone": error("A time zone that is missing or unknown"),
  "schedule-unsigned-zone": error("An offset with no sign"),
  "schedule-bad-window": error("An `until` or a pause that does not end after it starts"),
  "schedule-structure": error("A key that is misspelt, of the wrong shape or in the wrong place", {
    warnsIf: "it publishes no page, as with a schedule that has no docs",
  }),
  "schedule-missing-href": error("An `href` that names nothing in the project"),
  "schedule-cannot-hide": error("An `href` that a draft list cannot hide", {
    warnsIf: "it names no page, or the page is not hidden now",
  }),
  "schedule-duplicate": error("Two entries for one page", { warnsIf: "they agree" }),
  "schedule-max-open": error("More windows open at once than `max-open` allows"),
  "schedule-autonav": error("`autonav` that can have no effect", {
    warnsIf: "no doc fits it, or its file is not in `metadata-files`",
  }),
  "schedule-unwired": error("A draft list that is not in `metadata-files`"),
  "schedule-stale": warning("A fixed `draft-after` that has fallen behind today"),
  "schedule-extension": error("Something that the installed extension ignores or misreads", {
    warnsIf: "it is `max-open`",
  }),
};

/** A violation of one of these rules, before its place in the file is known. */
export interface ScheduleViolation extends Violation {
  rule: keyof typeof SCHEDULE_RULES;
  fix: string;
}

/** A violation by the value at `path` of the schedule file. */
export type PlacedViolation = ScheduleViolation & { path: DataPath };

export function findingAt(
  { file, lineOf }: YamlSource,
  { path, ...fault }: PlacedViolation,
): Finding {
  return findingOf(SCHEDULE_RULES, { ...fault, page: file, file, line: lineOf(path) });
}

/** Each finding once, sorted by line. A bad inherited value is found for every doc under it. */
export function distinctFindings(findings: Finding[]): Finding[] {
  const keyOf = ({ line, rule, id, subject }: Finding): string => [line, rule, id, subject].join();
  const byKey = new Map(findings.map((finding) => [keyOf(finding), finding]));
  return [...byKey.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}
