import type { ScheduleRow } from "../../model/report.ts";
import { MONTH_FIRST } from "./day.ts";
import { changesOf, docsByPage, type DocState, nextChange, stateOf } from "./doc_state.ts";
import { generatedFiles } from "./generated_files.ts";
import { parseMoment } from "./moment.ts";
import type { Schedule, ScheduledDoc } from "./schedule.ts";
import { inZone, utcText, zonedText } from "./zone.ts";

export interface Clock {
  /** From `--at` or `at`, as the user wrote it. It overrides `draft-after`. */
  at?: string;
  /** ISO 8601. */
  now: string;
}

/** What the author meant for one source page. */
export interface ScheduledPage {
  page: string;
  live: boolean;
  state: DocState;
  /** Follows "it is", as in "scheduled for 2026-09-10 00:00 -07:00". */
  reason: string;
  /** The entry that decides it. */
  file: string;
  line: number;
}

/** A schedule as of one moment. */
export interface ScheduleState {
  /** In milliseconds since 1970, and in UTC. */
  time: number;
  at: string;
  /** One for each of `Schedule.docs`. */
  rows: ScheduleRow[];
  /** By source, relative to the project. A page whose dates cannot be read is left out. */
  pages: Map<string, ScheduledPage>;
  /** The generated files, parsed, by path relative to the project. */
  files: Map<string, unknown>;
}

/** The moment that counts: `at`, else a fixed `draft-after`, else now. */
export function momentOf(schedule: Schedule, { at, now }: Clock): number {
  const { calendar: own } = schedule;
  const calendar = { ...own, orders: { ...MONTH_FIRST, ...own.orders } };
  return (at === undefined ? schedule.draftAfter : parseMoment(at, calendar)) ?? Date.parse(now);
}

function reasonFor(doc: ScheduledDoc, time: number, zone: string): string {
  const text = (moment = time): string => zonedText(moment, zone);
  switch (stateOf(doc, time)) {
    case "draft":
      return "held back by `draft: true`";
    case "expired":
      return `closed since ${text(doc.until)}`;
    case "published":
      return doc.draft === false
        ? "published by `draft: false`"
        : `due since ${text(doc.publishAt)}`;
    case "scheduled": {
      const hasBegun = doc.draft === false || (doc.publishAt ?? Infinity) <= time;
      return `${hasBegun ? "paused until" : "scheduled for"} ${text(nextChange([doc], time))}`;
    }
  }
}

function pagesAt({ docs, file, zone }: Schedule, time: number): Map<string, ScheduledPage> {
  const pages = new Map<string, ScheduledPage>();
  for (const [page, entries] of docsByPage(docs)) {
    const hiding = entries.find((doc) => doc.open && stateOf(doc, time) !== "published");
    if (!hiding && entries.some((doc) => !doc.open)) continue;
    const doc = hiding ?? entries[0];
    pages.set(page, {
      page,
      live: !hiding,
      state: stateOf(doc, time),
      // Formatting a time in a zone is slow, and few reasons are ever shown.
      get reason(): string {
        return reasonFor(doc, time, zone);
      },
      file,
      line: doc.line,
    });
  }
  return pages;
}

function rowsAt(schedule: Schedule, time: number): ScheduleRow[] {
  const utc = (moment?: number): string | null => moment === undefined ? null : utcText(moment);
  return schedule.docs.map((doc) => ({
    href: doc.href ?? null,
    state: stateOf(doc, time),
    publishAt: utc(doc.publishAt),
    until: utc(doc.until),
  }));
}

/** Throws a `UserError` if `at` is no moment. */
export function scheduleAt(schedule: Schedule, clock: Clock): ScheduleState {
  const time = momentOf(schedule, clock);
  return {
    time,
    at: utcText(time),
    rows: rowsAt(schedule, time),
    pages: pagesAt(schedule, time),
    files: generatedFiles(schedule, time),
  };
}

/** Every moment at which a page appears or disappears, in order, each acceptable as `at`. */
export function releaseMoments(schedule: Schedule): string[] {
  const pages = schedule.docs.filter(({ target }) => target.kind === "page");
  return [...new Set(pages.flatMap(changesOf))].sort((a, b) => a - b).map((time) => {
    const local = inZone(time, schedule.zone);
    const isMidnight = local.equals(local.startOfDay());
    return isMidnight ? local.toPlainDate().toString() : local.toString({ timeZoneName: "never" });
  });
}
