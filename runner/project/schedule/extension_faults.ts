import { valueAt } from "../../base/plain_data.ts";
import { useApplyAdvice } from "./applier.ts";
import { fitsFormat, formatDay } from "./date_format.ts";
import { readMoment } from "./moment.ts";
import type { PlacedViolation } from "./rules.ts";
import type { Schedule, ScheduledDoc, ScheduleValue } from "./schedule.ts";
import { spelling } from "./spelling.ts";

/** Something that the extension ignores or misreads. `what` says so, as in "ignores `until`". */
function gap(
  id: string,
  { value, path }: ScheduleValue,
  what: string,
  fix: string,
): PlacedViolation {
  const message = `The scheduled-docs extension ${what}`;
  return { rule: "schedule-extension", id, subject: spelling(value), path, message, fix };
}

const SHORT_DATE = /^\d\d?\/\d\d?\/\d\d$/;

/** The extension's YAML parser reads an unquoted 2026-09-09 as a date, and +10:00 as a number. */
function isUnquoted({ lines, source }: Schedule, { value, path }: ScheduleValue): boolean {
  const line = lines[source.lineOf(path) - 1];
  return line.includes(`${path.at(-1)}: ${value}`);
}

function dateGap(schedule: Schedule, date: ScheduleValue): PlacedViolation | undefined {
  const { calendar, settings: { dateFormat, extension } } = schedule;
  const text = spelling(date.value);
  const { day, has } = readMoment(date.value, calendar);
  if (day === undefined) return undefined;
  if (has) {
    const what = `cannot read the time of day in "${text}"`;
    return gap("time-of-day", date, what, useApplyAdvice(schedule.projectDir));
  }
  if (extension?.dialect === "short" && !(SHORT_DATE.test(text) && parseInt(text) === day.month)) {
    const what = `reads only M/D/YY in this copy, so "${text}" hides nothing`;
    const fix = `Write ${formatDay(day, "M/d/yy")}, or update the extension.`;
    return gap("short-dates-only", date, what, fix);
  }
  if (dateFormat && !fitsFormat(text, dateFormat)) {
    const fix = `Write "${formatDay(day, dateFormat)}", or change \`date-format\` in ` +
      `${extension?.folder}/config.yml.`;
    return gap("date-format", date, `reads dates as ${dateFormat}, and stops at "${text}"`, fix);
  }
  if (!/^\d{4}-\d\d-\d\d$/.test(text) || !isUnquoted(schedule, date)) return undefined;
  return gap("unquoted-date", date, `stops at ${text}, which has no quotes`, `Write "${text}".`);
}

function zoneGap(schedule: Schedule): PlacedViolation | undefined {
  const zone = {
    value: spelling(schedule.tree.timezone ?? ""),
    path: [schedule.settings.key, "timezone"],
  };
  const { value } = zone;
  if (!value || schedule.findings.some(({ rule }) => rule.endsWith("-zone"))) return undefined;
  if (!/^([+-]\d\d:?\d\d|Z)$/.test(value)) {
    const what =
      `takes only an offset such as "-07:00", so under "${value}" it hides nothing by date`;
    return gap("named-zone", zone, what, useApplyAdvice(schedule.projectDir));
  }
  if (!/^[+-]1\d:/.test(value) || !isUnquoted(schedule, zone)) return undefined;
  const what = `takes ${value}, which has no quotes, for a number, and hides nothing by date`;
  return gap("unquoted-zone", zone, what, `Write "${value}".`);
}

function docGaps(schedule: Schedule, doc: ScheduledDoc): PlacedViolation[] {
  const { timing, fields, path, draft, limits } = doc;
  const gaps: PlacedViolation[] = [];
  const useApply = (): string => useApplyAdvice(schedule.projectDir);
  for (const key of ["until", "pauses"] as const) {
    if (!timing[key]?.value) continue;
    const what = `ignores \`${key}\`, so the page stays open`;
    gaps.push(gap("no-windows", { ...timing[key], value: key }, what, useApply()));
  }
  for (const { path } of limits) {
    const fix =
      `${useApply()} Until then, only \`quarto-smoke schedule\` holds the schedule to it.`;
    const ignored = gap("no-max-open", { path, value: "max-open" }, "ignores `max-open`", fix);
    gaps.push({ ...ignored, isMinor: true });
  }
  if (timing.draft && draft === false && timing.draft.value !== false) {
    const what = `takes the text "${timing.draft.value}" for true, and hides the page`;
    gaps.push(gap("draft-as-text", timing.draft, what, "Write `draft: false`, with no quotes."));
  }
  if (!timing.date && draft !== undefined) {
    const what = "stops at a doc with no date, even one that sets `draft`";
    gaps.push(gap("no-date", { path, value: "draft" }, what, "Give it a `date`."));
  }
  if (typeof timing.date?.value === "string" && fields.date !== timing.date.value) {
    const what = "does not pass a date down to docs that stand before it";
    const date = { ...timing.date, value: "date" };
    gaps.push(gap("date-after-docs", date, what, "Move `date` above the docs."));
  }
  return gaps;
}

function draftAfterGap(schedule: Schedule): PlacedViolation | undefined {
  const path = [schedule.settings.key, "draft-after"];
  const value = valueAt(schedule.tree, "draft-after");
  if (value && value !== "now") return dateGap(schedule, { value, path });
  const fix = "Write `draft-after: system-time`.";
  const what = "needs `draft-after` to be a date or system-time";
  return gap("draft-after", { path, value: "draft-after" }, what, fix);
}

/** What this schedule says that the extension, which applies it here, ignores or misreads. */
export function extensionFaults(schedule: Schedule): PlacedViolation[] {
  if (schedule.applier !== "extension") return [];
  const dates = new Set(schedule.docs.flatMap(({ timing }) => timing.date ?? []));
  return [
    zoneGap(schedule),
    draftAfterGap(schedule),
    ...[...dates].map((date) => dateGap(schedule, date)),
    ...schedule.docs.flatMap((doc) => docGaps(schedule, doc)),
  ].filter((each) => each !== undefined);
}
