import type { Finding } from "../../model/finding.ts";
import { docsByPage } from "../../project/schedule/doc_state.ts";
import type { Schedule } from "../../project/schedule/schedule.ts";
import type { Clock } from "../../project/schedule/schedule_at.ts";
import {
  docsLeftBehind,
  staleFaults,
  validateSchedule,
} from "../../project/schedule/validate_schedule.ts";
import { NO_ZONE, zonedText } from "../../project/schedule/zone.ts";
import { LEAVE_OUT } from "../site/advice.ts";
import type { Inspection } from "../site/inspection.ts";
import { causesFor, fixFor } from "./causes.ts";
import { withTimeliness } from "./timeliness.ts";

const NO_APPLIER = "Render the whole site again, with the scheduled-docs extension installed or " +
  "with `quarto-smoke schedule --apply` in `pre-render`.";

/** Whether an error of the schedule fails a site even when the output shows no harm from it. */
function alwaysFails(schedule: Schedule, fault: Finding): boolean {
  // With no sign, or no zone, the day that was meant is still clear.
  if (fault.rule === "schedule-unsigned-zone" || fault.message === NO_ZONE.message) return false;
  return fault.rule === "schedule-max-open" || schedule.findings.includes(fault);
}

/** The known causes of each page that is early or overdue. */
function causesByPage(
  schedule: Schedule,
  findings: Finding[],
  faults: Finding[],
): Map<string | undefined, Finding[]> {
  const docs = docsByPage(schedule.docs);
  const errors = faults.filter(({ severity }) => severity === "error");
  return new Map(
    findings.filter(({ rule }) => rule === "schedule-early" || rule === "schedule-overdue")
      .map(({ page, rule }) => [
        page,
        causesFor(schedule, docs.get(page!) ?? [], errors, rule === "schedule-early"),
      ]),
  );
}

/** A render would only repeat the fault, so a known cause takes the place of the usual advice. */
function withCause(schedule: Schedule, finding: Finding, causes?: Finding[]): Finding {
  if (!causes || finding.fix === LEAVE_OUT || finding.rule === "schedule-sidebar") return finding;
  if (causes.length > 0) return { ...finding, fix: fixFor(causes) };
  return schedule.applier === "unknown" ? { ...finding, fix: NO_APPLIER } : finding;
}

/**
 * Holds a rendered site against its schedule. `found` is what the table of rules found; the
 * result replaces it, with early and overdue pages named as such.
 */
export function checkSchedule(inspection: Inspection, clock: Clock, found: Finding[]): Finding[] {
  if (!inspection.scheduled) return found;
  const { schedule, state } = inspection.scheduled;
  const faults = validateSchedule(schedule, state, inspection.site.config);
  const findings = withTimeliness(inspection, state, found, zonedText(state.time, schedule.zone));
  const causes = causesByPage(schedule, findings, faults);
  const harmful = new Set([...causes.values()].flat());
  const now = Date.parse(clock.now);
  const isStale = clock.at === undefined && docsLeftBehind(schedule, now) > 0;
  return [
    ...faults.map((fault): Finding =>
      harmful.has(fault) || alwaysFails(schedule, fault) ? fault : { ...fault, severity: "warning" }
    ),
    ...isStale ? staleFaults(schedule, now) : [],
    ...findings.map((finding) => withCause(schedule, finding, causes.get(finding.page))),
  ];
}
