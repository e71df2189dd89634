import type { Finding } from "../../model/finding.ts";
import type { ProjectConfig } from "../config.ts";
import { stateOf } from "./doc_state.ts";
import { extensionFaults } from "./extension_faults.ts";
import { hrefFaults } from "./href_faults.ts";
import { overlapFaults } from "./overlaps.ts";
import { distinctFindings, findingAt } from "./rules.ts";
import type { Schedule } from "./schedule.ts";
import type { ScheduleState } from "./schedule_at.ts";
import { structureFaults } from "./structure_faults.ts";
import { wiringFaults } from "./wiring_faults.ts";
import { inZone } from "./zone.ts";

/** The docs whose state at a fixed `draft-after` is no longer their state at `now`. */
export function docsLeftBehind({ docs, draftAfter }: Schedule, now: number): number {
  if (draftAfter === undefined || draftAfter >= now) return 0;
  return docs.filter((doc) => stateOf(doc, draftAfter) !== stateOf(doc, now)).length;
}

/** A warning if `draft-after` is fixed at a day before today. */
export function staleFaults(schedule: Schedule, now: number): Finding[] {
  const { draftAfter, zone, source, settings, tree } = schedule;
  if (draftAfter === undefined) return [];
  const behind = docsLeftBehind(schedule, now);
  if (!behind && draftAfter >= inZone(now, zone).startOfDay().epochMilliseconds) return [];
  const effect = behind
    ? `, and ${behind} ${behind > 1 ? "docs have" : "doc has"} come due since`
    : "";
  return [findingAt(source, {
    path: [settings.key, "draft-after"],
    rule: "schedule-stale",
    subject: String(tree["draft-after"]),
    message: `\`draft-after\` is fixed at ${tree["draft-after"]}, which is behind today${effect}`,
    fix: "Move it on, or set it to system-time.",
  })];
}

/**
 * Everything that is wrong with a schedule, apart from being stale. `config` is the project's, read
 * with `state.files` in place. It is absent if the folder is not a project.
 */
export function validateSchedule(
  schedule: Schedule,
  state: ScheduleState,
  config?: ProjectConfig,
): Finding[] {
  const findings = [structureFaults, hrefFaults, overlapFaults, extensionFaults]
    .flatMap((find) => find(schedule, state.time))
    .map((fault) => findingAt(schedule.source, fault));
  const unwired = config ? wiringFaults(schedule, state.files, config) : [];
  return [...distinctFindings([...schedule.findings, ...findings]), ...unwired];
}
