import { count } from "../base/phrases.ts";
import { labelOf } from "../project/schedule/autonav.ts";
import { changesOf, type DocState, nextChange, stateOf } from "../project/schedule/doc_state.ts";
import type { Schedule, ScheduledDoc } from "../project/schedule/schedule.ts";
import { inZone, localText } from "../project/schedule/zone.ts";
import { advisedStep } from "../project/steps.ts";
import { printableLine, type Style } from "./style.ts";

const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const COLOURS = {
  published: "green",
  scheduled: "yellow",
  draft: "magenta",
  expired: "dim",
} as const;
const DATE_WIDTH = "Wed 2026-09-09 00:00".length;
const MOST_NEXT = 10;

function unappliedLines({ projectDir }: Schedule): string[] {
  const step = advisedStep(projectDir, "schedule --apply");
  return [
    "Nothing in the project applies this schedule, so it hides no page unless your build does that.",
    `Add \`pre-render: ${step}\` under \`project\` in _quarto.yml.`,
  ];
}

function dateText(time: number, zone: string): string {
  return `${WEEKDAYS[inZone(time, zone).dayOfWeek - 1]} ${localText(time, zone)}`;
}

function nameOf({ href, fields, line }: ScheduledDoc): string {
  const label = ["name", "title", "topic"].map((key) => labelOf(fields, key)).find(Boolean);
  return printableLine(href || `(${label ?? `line ${line}`})`);
}

function noteOf(doc: ScheduledDoc, time: number, zone: string): string {
  const { open = [], draft, until } = doc;
  const pauses = open.slice(1).map(({ from }, index) => {
    const verb = open[index].to <= time && time < from ? "paused" : "pause";
    return `${verb} ${localText(open[index].to, zone)} to ${localText(from, zone)}`;
  });
  return [
    ...draft === false ? ["draft: false"] : [],
    ...doc.open ? [] : ["cannot be read"],
    ...until === undefined ? [] : [`until ${localText(until, zone)}`],
    ...pauses,
  ].join(", ");
}

function distance(milliseconds: number): string {
  const minutes = Math.round(milliseconds / 60_000);
  if (minutes >= 24 * 60) return count(Math.round(minutes / (24 * 60)), "day");
  if (minutes >= 60) return count(Math.round(minutes / 60), "hour");
  return minutes > 0 ? count(minutes, "minute") : "under a minute";
}

function changeOf(doc: ScheduledDoc, time: number): string {
  const state = stateOf(doc, time);
  return state === "published" ? "goes live" : state === "expired" ? "closes" : "pauses";
}

function nextLines({ docs, zone }: Schedule, time: number, style: Style): string[] {
  const next = nextChange(docs, time);
  if (next === undefined) return ["There are no more changes."];
  const changing = docs.filter((doc) => changesOf(doc).includes(next));
  return [
    `${style.bold("Next")}, in ${distance(next - time)}, on ${dateText(next, zone)}:`,
    ...changing.slice(0, MOST_NEXT).map((doc) => `  ${nameOf(doc)} ${changeOf(doc, next)}`),
    ...changing.length > MOST_NEXT ? [`  and ${changing.length - MOST_NEXT} more`] : [],
  ];
}

/** Such as `7 docs: 4 published, 2 scheduled, 1 draft`. */
export function tallyLine({ docs }: Schedule, time: number): string {
  const byState = Map.groupBy(docs, (doc) => stateOf(doc, time));
  const counts = (Object.keys(COLOURS) as DocState[]).filter((state) => byState.has(state))
    .map((state) => `${byState.get(state)!.length} ${state}`);
  return count(docs.length, "doc") + (docs.length ? `: ${counts.join(", ")}` : "");
}

/** Every doc by date, with a mark at `time`; `clock` says where that moment came from. */
export function timelineLines(
  schedule: Schedule,
  time: number,
  clock: string,
  style: Style,
): string[] {
  const { docs, zone } = schedule;
  const days = [...Map.groupBy(docs, (doc) => doc.publishAt ?? Infinity)].sort(([a], [b]) => a - b);
  const dayLines = ([moment, group]: typeof days[0]): string[] =>
    group.map((doc, index) => {
      const date = index ? "" : moment === Infinity ? "no date" : dateText(moment, zone);
      const state = stateOf(doc, time);
      const note = noteOf(doc, time, zone);
      return `  ${date.padEnd(DATE_WIDTH)}  ${style[COLOURS[state]](state.padEnd(9))}  ` +
        nameOf(doc) + (note && `  ${style.dim(note)}`);
    });
  return [
    `${style.bold(printableLine(schedule.file))}, with times in ${zone}`,
    "",
    ...days.filter(([moment]) => moment <= time).flatMap(dayLines),
    style.cyan(`> ${dateText(time, zone).slice(0, DATE_WIDTH)}  ${clock}`),
    ...days.filter(([moment]) => moment > time).flatMap(dayLines),
    "",
    tallyLine(schedule, time),
    ...nextLines(schedule, time, style),
    ...schedule.applier === "unknown" ? ["", ...unappliedLines(schedule).map(style.yellow)] : [],
  ];
}
