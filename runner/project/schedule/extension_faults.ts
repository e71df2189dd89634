import { valueAt } from "../../base/plain_data.ts";
import { useApplyAdvice } from "./applier.ts";
import { fitsFormat, formatDay } from "./date_format.ts";
import { readMoment } from "./moment.ts";
import type { PlacedFault } from "./rules.ts";
import type { Located, Schedule, ScheduledDoc } from "./schedule.ts";
import { spelling } from "./spelling.ts";

type Gap = Omit<PlacedFault, "rule">;

const SHORT_DATE = /^\d\d?\/\d\d?\/\d\d$/;

/** The extension's YAML parser reads an unquoted 2026-09-09 as a date, and +10:00 as a number. */
function isUnquoted({ lines, source }: Schedule, { value, path }: Located): boolean {
  const line = lines[source.lineOf(path) - 1];
  return line.includes(`${path.at(-1)}: ${value}`);
}

function dateGap(schedule: Schedule, date: Located): Gap | undefined {
  const { calendar, settings: { dateFormat, extension } } = schedule;
  const { path } = date;
  const text = spelling(date.value);
  const { day, has } = readMoment(date.value, calendar);
  if (day === undefined) return undefined;
  if (has) {
    return {
      path,
      message: `cannot read the time of day in "${text}"`,
      fix: useApplyAdvice(schedule.projectDir),
    };
  }
  if (extension?.dialect === "short" && !(SHORT_DATE.test(text) && parseInt(text) === day.month)) {
    const message = `reads only M/D/YY in this copy, so "${text}" hides nothing`;
    return { path, message, fix: `Write ${formatDay(day, "M/d/yy")}, or update the extension.` };
  }
  if (dateFormat && !fitsFormat(text, dateFormat)) {
    const fix = `Write "${formatDay(day, dateFormat)}", or change \`date-format\` in ` +
      `${extension?.folder}/config.yml.`;
    return { path, message: `reads dates as ${dateFormat}, and stops at "${text}"`, fix };
  }
  if (!/^\d{4}-\d\d-\d\d$/.test(text) || !isUnquoted(schedule, date)) return undefined;
  const message = `stops at ${text}, which has no quotes`;
  return { path, message, fix: `Write "${text}".` };
}

function zoneGap(schedule: Schedule): Gap | undefined {
  const zone = {
    value: spelling(schedule.tree.timezone ?? ""),
    path: [schedule.settings.key, "timezone"],
  };
  const { value, path } = zone;
  if (!value || schedule.findings.some(({ rule }) => rule.endsWith("-zone"))) return undefined;
  if (!/^([+-]\d\d:?\d\d|Z)$/.test(value)) {
    const message =
      `takes only an offset such as "-07:00", so under "${value}" it hides nothing by date`;
    return { path, message, fix: useApplyAdvice(schedule.projectDir) };
  }
  if (!/^[+-]1\d:/.test(value) || !isUnquoted(schedule, zone)) return undefined;
  const message = `takes ${value}, which has no quotes, for a number, and hides nothing by date`;
  return { path, message, fix: `Write "${value}".` };
}

function docGaps(schedule: Schedule, doc: ScheduledDoc): Gap[] {
  const { timing, fields, path, draft, limits } = doc;
  const gaps: Gap[] = [];
  for (const key of ["until", "pauses"] as const) {
    const message = `ignores \`${key}\`, so the page stays open`;
    if (timing[key]?.value) {
      gaps.push({ path: timing[key].path, message, fix: useApplyAdvice(schedule.projectDir) });
    }
  }
  for (const { path } of limits) {
    const fix = `${
      useApplyAdvice(schedule.projectDir)
    } Until then, only \`quarto-smoke schedule\` holds the schedule to it.`;
    gaps.push({ path, isMinor: true, message: "ignores `max-open`", fix });
  }
  if (timing.draft && draft === false && timing.draft.value !== false) {
    const message = `takes the text "${timing.draft.value}" for true, and hides the page`;
    gaps.push({ path: timing.draft.path, message, fix: "Write `draft: false`, with no quotes." });
  }
  if (!timing.date && draft !== undefined) {
    const message = "stops at a doc with no date, even one that sets `draft`";
    gaps.push({ path, message, fix: "Give it a `date`." });
  }
  if (typeof timing.date?.value === "string" && fields.date !== timing.date.value) {
    const message = "does not pass a date down to docs that stand before it";
    gaps.push({ path: timing.date.path, message, fix: "Move `date` above the docs." });
  }
  return gaps;
}

function draftAfterGap(schedule: Schedule): Gap | undefined {
  const path = [schedule.settings.key, "draft-after"];
  const value = valueAt(schedule.tree, "draft-after");
  if (value && value !== "now") return dateGap(schedule, { value, path });
  const fix = "Write `draft-after: system-time`.";
  return { path, message: "needs `draft-after` to be a date or system-time", fix };
}

/** What this schedule says that the extension, which applies it here, ignores or misreads. */
export function extensionFaults(schedule: Schedule): PlacedFault[] {
  if (schedule.applier !== "extension") return [];
  const dates = new Set(schedule.docs.flatMap(({ timing }) => timing.date ?? []));
  return [
    zoneGap(schedule),
    draftAfterGap(schedule),
    ...[...dates].map((date) => dateGap(schedule, date)),
    ...schedule.docs.flatMap((doc) => docGaps(schedule, doc)),
  ].filter((gap) => gap !== undefined).map((gap) => ({
    ...gap,
    rule: "schedule-extension",
    message: `The scheduled-docs extension ${gap.message}`,
  }));
}
