import type { Finding } from "../../model/finding.ts";
import type { Violation } from "../../model/rule.ts";
import { docsByPage } from "../../project/schedule/doc_state.ts";
import type { Schedule } from "../../project/schedule/schedule.ts";
import type { Clock, ScheduleState } from "../../project/schedule/schedule_at.ts";
import {
  docsLeftBehind,
  staleFaults,
  validateSchedule,
} from "../../project/schedule/validate_schedule.ts";
import { NO_ZONE, zonedText } from "../../project/schedule/zone.ts";
import { advisedStep } from "../../project/steps.ts";
import type { Inspection } from "../site/inspection.ts";
import { causesFor, fixFor } from "./causes.ts";
import { withTimeliness } from "./timeliness.ts";

/** These show that Quarto treated a page as published, even after the guard has removed it. */
const POINTER_RULES = /^draft-(linked|in-listing)$/;

/** Whether an error of the schedule fails a site even when the output shows no harm from it. */
function alwaysFails(schedule: Schedule, fault: Finding): boolean {
  // With no sign, or no zone, the day that was meant is still clear.
  if (fault.rule === "schedule-unsigned-zone" || fault.id === NO_ZONE.id) return false;
  return fault.rule === "schedule-max-open" || schedule.findings.includes(fault);
}

/** The known causes of each page that is early or overdue, or that leaks while it is hidden. */
function causesByPage(
  schedule: Schedule,
  { pages }: ScheduleState,
  findings: Violation[],
  faults: Finding[],
): Map<string | undefined, Finding[]> {
  const docs = docsByPage(schedule.docs);
  const errors = faults.filter(({ severity }) => severity === "error");
  const causes = new Map<string | undefined, Finding[]>();
  for (const { page = "", rule } of findings) {
    const isEarly = pages.get(page)?.live === false;
    const isUntimely = rule === "schedule-early" || rule === "schedule-overdue";
    if (causes.has(page) || !(isUntimely || (isEarly && POINTER_RULES.test(rule)))) continue;
    const known = causesFor(schedule, docs.get(page) ?? [], errors, isEarly);
    if (isUntimely || known.length > 0) causes.set(page, known);
  }
  return causes;
}

/** Rendering again would not help, so a known cause replaces the usual fix. */
function withCause(inspection: Inspection, finding: Violation, causes?: Finding[]): Violation {
  const { site, scheduled } = inspection;
  if (!causes || finding.rule === "schedule-sidebar" || !site.pages.has(finding.page!)) {
    return finding;
  }
  if (finding.isFixedByGuard) return finding;
  if (causes.length > 0) return { ...finding, fix: fixFor(causes) };
  if (scheduled?.schedule.applier !== "unknown") return finding;
  const step = advisedStep(site.config.dir, "schedule --apply");
  const fix = `Nothing applies the schedule. Add \`${step}\` to \`project.pre-render\`, ` +
    "or install the scheduled-docs extension, and render the whole site.";
  return { ...finding, fix };
}

/**
 * Checks the schedule, and that the rendered site follows it. `found` is what the site's rules
 * found. `ofOutput` replaces it: early and overdue pages are named as such, with their causes.
 */
export function checkSchedule(
  inspection: Inspection,
  clock: Clock,
  found: Violation[],
): { ofSchedule: Finding[]; ofOutput: Violation[] } {
  if (!inspection.scheduled) return { ofSchedule: [], ofOutput: found };
  const { schedule, state } = inspection.scheduled;
  const faults = validateSchedule(schedule, state, inspection.site.config);
  const findings = withTimeliness(inspection, state, found, zonedText(state.time, schedule.zone));
  const causes = causesByPage(schedule, state, findings, faults);
  const harmful = new Set([...causes.values()].flat());
  const now = Date.parse(clock.now);
  const isStale = clock.at === undefined && docsLeftBehind(schedule, now) > 0;
  const graded = faults.map((fault): Finding =>
    harmful.has(fault) || alwaysFails(schedule, fault) ? fault : { ...fault, severity: "warning" }
  );
  return {
    ofSchedule: [...graded, ...isStale ? staleFaults(schedule, now) : []],
    ofOutput: findings.map((finding) => withCause(inspection, finding, causes.get(finding.page))),
  };
}
