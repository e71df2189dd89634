import { dirname, join, resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import { findingFrom, graded, hasErrors } from "../model/finding.ts";
import { findProjectDir } from "../project/config.ts";
import { profileNames } from "../project/profiles.ts";
import { applySchedule } from "../project/schedule/apply_schedule.ts";
import { nextChange } from "../project/schedule/doc_state.ts";
import { generatedFiles } from "../project/schedule/generated_files.ts";
import { NOW } from "../project/schedule/moment.ts";
import { AT_VARIABLE } from "../project/schedule/pin_schedule.ts";
import { readSchedule } from "../project/schedule/read_schedule.ts";
import { reviewSchedule } from "../project/schedule/review_schedule.ts";
import type { Schedule } from "../project/schedule/schedule.ts";
import { readSettings } from "../project/schedule/settings.ts";
import { utcText, zonedText } from "../project/schedule/zone.ts";
import type { ReporterChoice } from "../report/choices.ts";
import {
  checkScheduleReporters,
  reportSchedule,
  type ScheduleOutcome,
} from "../report/schedule_reporters.ts";
import { tallyLine, timelineLines } from "../report/schedule_timeline.ts";
import { printableLine } from "../report/style.ts";
import { EXIT } from "./exit_status.ts";

export interface ScheduleOptions {
  at?: string;
  next?: boolean;
  apply?: boolean;
  strict?: boolean;
  profiles: string[];
  reporters: ReporterChoice[];
}

type Outcome = Pick<ScheduleOutcome, "report" | "lines">;

/** The folder given, or the project around it, or the one that holds the file given. */
function projectDirFor(given: string, host: Host): string {
  const path = resolve(host.cwd, given);
  if (!kindOf(path)) throw new UserError(`Cannot read "${given}": it does not exist`);
  const folder = kindOf(path) === "file" ? dirname(path) : path;
  return kindOf(join(folder, "_schedule.yml")) ? folder : findProjectDir(folder) ?? folder;
}

function noSchedule(projectDir: string, host: Host): UserError {
  const { file, key } = readSettings(projectDir);
  const name = relativePosix(host.cwd, join(projectDir, file));
  return kindOf(join(projectDir, file))
    ? new UserError(`"${name}" is not a scheduled-docs file: it has no \`${key}\` key`)
    : new UserError(`There is no schedule: "${name}" does not exist`, {
      fix: "Name the project's folder, as in `quarto-smoke schedule DIR`.",
    });
}

function unreadable(error: UserError, now: string): Outcome {
  const findings = [{
    ...findingFrom(error, "schedule-structure"),
    id: "unreadable",
    subject: error.file,
    page: error.file,
  }];
  return {
    report: { version: 1, at: now, timezone: null, next: null, docs: [], findings },
    lines: () => [],
  };
}

function reviewAndApply(schedule: Schedule, options: ScheduleOptions, now: string): Outcome {
  const { at, apply, profiles } = options;
  const review = reviewSchedule(schedule, { at, now, profiles, applying: apply });
  const { time, rows } = review.state;
  if (apply && review.isApplicable) {
    applySchedule(schedule, generatedFiles(schedule, time, profiles));
  }
  const next = nextChange(schedule.docs, time);
  const isNow = at === undefined ? schedule.draftAfter === undefined : NOW.test(at);
  const clock = isNow ? "now" : at === undefined ? "draft-after" : "--at";
  const applied = review.isApplicable
    ? `Applied ${schedule.file} as of ${zonedText(time, schedule.zone)}. ${
      tallyLine(schedule, time)
    }`
    : `Cannot apply ${schedule.file}, and wrote nothing`;
  return {
    report: {
      version: 1,
      at: utcText(time),
      timezone: schedule.zone,
      next: next === undefined ? null : utcText(next),
      docs: rows,
      findings: graded(review.findings, options.strict ?? false),
    },
    lines: (style) =>
      apply ? [printableLine(applied)] : timelineLines(schedule, time, clock, style),
  };
}

function outcomeFor(projectDir: string, options: ScheduleOptions, host: Host): Outcome {
  const now = utcText(Math.floor(host.now().getTime() / 1000) * 1000);
  let schedule: Schedule | undefined;
  try {
    schedule = readSchedule(projectDir, { profiles: options.profiles, applying: options.apply });
  } catch (error) {
    if (error instanceof UserError) return unreadable(error, now);
    throw error;
  }
  if (!schedule) throw noSchedule(projectDir, host);
  return reviewAndApply(schedule, options, now);
}

/** Shows, validates or applies a project's schedule, and returns the exit status. */
export async function scheduleCommand(
  dir: string,
  given: ScheduleOptions,
  host: Host,
): Promise<number> {
  checkScheduleReporters(given.reporters);
  const inherited = profileNames(host.env.QUARTO_PROFILE);
  const options = {
    ...given,
    at: given.at ?? (host.env[AT_VARIABLE] || undefined),
    profiles: given.profiles.length ? given.profiles : inherited,
  };
  const projectDir = projectDirFor(dir, host);
  const outcome = outcomeFor(projectDir, options, host);
  const { next } = outcome.report;
  await reportSchedule(
    {
      ...outcome,
      ...options.next && { lines: () => next ? [next] : [] },
      project: relativePosix(host.cwd, projectDir),
      isScripted: Boolean(options.next || options.apply),
    },
    options.reporters,
    host,
  );
  return hasErrors(outcome.report.findings) ? EXIT.failed : EXIT.passed;
}
