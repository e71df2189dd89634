import { isScalar, parseDocument } from "yaml";
import { UserError } from "../../base/errors.ts";
import { formatDay } from "./date_format.ts";
import { readSchedule } from "./read_schedule.ts";
import type { Schedule } from "./schedule.ts";
import { momentOf } from "./schedule_at.ts";
import { spelling } from "./spelling.ts";
import { writeInside } from "./write_inside.ts";
import { inZone, utcText } from "./zone.ts";

/** How `site --at` tells its moment to a `schedule --apply` that Quarto starts. */
export const AT_VARIABLE = "QUARTO_SMOKE_AT";

/** The `date-format` in which to write `draft-after`, so that the applier can read it. */
function formatFor({ settings, docs, applier }: Schedule): string {
  // Under `--apply` the file's dates may be day first, and this one must not say otherwise.
  const hasSlashes = applier !== "apply" &&
    docs.some(({ timing }) => /^\d\d?\/\d\d?\/\d\d$/.test(spelling(timing.date?.value)));
  const isShort = settings.extension?.dialect === "short" || hasSlashes;
  return settings.dateFormat ?? (isShort ? "M/d/yy" : "yyyy-MM-dd");
}

function withDraftAfter(schedule: Schedule, value: string): string {
  const text = schedule.lines.join("\n");
  const path = [schedule.settings.key, "draft-after"];
  const node = parseDocument(text).getIn(path, true);
  if (isScalar(node) && node.range && node.value !== null) {
    const [start, end] = node.range;
    const lineEnds = text.slice(start, end).replace(/[^\n]/g, "");
    return text.slice(0, start) + JSON.stringify(value) + lineEnds + text.slice(end);
  }
  if (!schedule.settings.extension) return text;
  throw new UserError("Cannot render as of another moment: `draft-after` has no value to change", {
    file: schedule.file,
    line: schedule.source.lineOf(path),
    fix: "Write `draft-after: system-time` there.",
  });
}

/**
 * Makes a sandbox copy of a project render as of `at`, and returns the variables for that render.
 * The extension knows only whole days, so it is given the day on which `at` falls.
 */
export function pinSchedule(
  sandboxProjectDir: string,
  at: string,
  now: string = new Date().toISOString(),
): Record<string, string> {
  const schedule = readSchedule(sandboxProjectDir);
  if (!schedule) return {};
  const time = momentOf(schedule, { at, now });
  const day = formatDay(inZone(time, schedule.zone), formatFor(schedule));
  writeInside(sandboxProjectDir, schedule.file, withDraftAfter(schedule, day));
  return { [AT_VARIABLE]: utcText(time) };
}
