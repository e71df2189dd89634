import { type Finding, hasErrors } from "../../model/finding.ts";
import { configFileIn, readProjectConfig } from "../config.ts";
import type { Schedule } from "./schedule.ts";
import { type Clock, scheduleAt, type ScheduleState } from "./schedule_at.ts";
import { structureFaults } from "./structure_faults.ts";
import { staleFaults, validateSchedule } from "./validate_schedule.ts";

export interface Review {
  state: ScheduleState;
  findings: Finding[];
  /** Whether the generated files are surely what the author meant. */
  isApplicable: boolean;
}

/** These publish nothing early, and are normal in an unfinished course, so they stop no build. */
const HARMLESS_IN_A_BUILD = ["schedule-missing-href", "schedule-duplicate", "schedule-cannot-hide"];

function gradedForBuild(findings: Finding[], state: ScheduleState): Finding[] {
  const hidesPages = [...state.pages.values()].some(({ live }) => !live);
  const harmless = [...HARMLESS_IN_A_BUILD, ...hidesPages ? [] : ["schedule-unwired"]];
  return findings.map((finding) =>
    harmless.includes(finding.rule) ? { ...finding, severity: "warning" } : finding
  );
}

/** Validates a schedule from its sources alone, as the `schedule` command does. */
export function reviewSchedule(
  schedule: Schedule,
  options: Clock & { profiles: string[]; applying?: boolean },
): Review {
  const { projectDir } = schedule;
  const state = scheduleAt(schedule, options);
  const config = configFileIn(projectDir)
    ? readProjectConfig(projectDir, options.profiles, state.files)
    : undefined;
  const faults = validateSchedule(schedule, state, config);
  const isPinned = options.applying && options.at !== undefined;
  const stale = isPinned ? [] : staleFaults(schedule, Date.parse(options.now));
  return {
    state,
    findings: [...options.applying ? gradedForBuild(faults, state) : faults, ...stale],
    isApplicable: !hasErrors(schedule.findings) &&
      structureFaults(schedule).every((fault) => fault.isMinor),
  };
}
