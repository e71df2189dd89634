import { asList, isMapping } from "../../base/plain_data.ts";
import type { Complain, DocEntry } from "./entries.ts";
import type { ScheduledDoc, ScheduleValue, Span } from "./schedule.ts";
import { spelling } from "./spelling.ts";

type Window = Pick<ScheduledDoc, "draft" | "publishAt" | "until" | "open">;

/** Reads a date. If it cannot, it reports the problem itself. */
export type ReadTime = (date: ScheduleValue) => number | undefined;

/** Cuts pauses out of a window. Its total open time stays the same, so it ends later. */
export function openSpans(window: Span, pauses: Span[]): Span[] {
  const spans: Span[] = [];
  let { from, to } = window;
  for (const pause of pauses.toSorted((a, b) => a.from - b.from)) {
    const start = Math.max(pause.from, from);
    if (start >= to || pause.to <= start) continue;
    if (start > from) spans.push({ from, to: start });
    to += pause.to - start;
    from = pause.to;
  }
  return [...spans, { from, to }];
}

function readDraft({ value, path }: ScheduleValue, complain: Complain): boolean | undefined {
  if (/^(true|yes|on)$/i.test(spelling(value))) return true;
  if (/^(false|no|off)$/i.test(spelling(value))) return false;
  const message = `\`draft\` is ${JSON.stringify(value)}, which is neither true nor false`;
  const subject = `draft, ${spelling(value)}`;
  const fix = "Set it to either, or remove it.";
  complain(path, { rule: "schedule-structure", id: "bad-draft", subject, message, fix });
}

function readPause(pause: ScheduleValue, readTime: ReadTime, complain: Complain): Span | undefined {
  const { value, path } = pause;
  const fix = 'Write it as `{ from: "2026-09-09 10:00", to: "2026-09-09 10:30" }`.';
  const reject = (id: string, subject: string, message: string): undefined =>
    void complain(path, { rule: "schedule-bad-window", id, subject, message, fix });
  if (!isMapping(value) || !value.from || !value.to) {
    return reject("incomplete-pause", "pause", "A pause needs `from` and `to`");
  }
  const [from, to] = ["from", "to"].map((key) =>
    readTime({ value: value[key], path: [...path, key] })
  );
  if (from === undefined || to === undefined) return undefined;
  if (to > from) return { from, to };
  const message = `The pause from "${value.from}" to "${value.to}" does not end after it starts`;
  return reject("backward-pause", `${value.from}, ${value.to}`, message);
}

/** Works out when an entry is live. `open` is absent if anything that decides it is unreadable. */
export function readWindow(entry: DocEntry, readTime: ReadTime, complain: Complain): Window {
  const { timing } = entry;
  const given = (key: "date" | "until"): ScheduleValue | undefined =>
    timing[key]?.value === null ? undefined : timing[key];
  const date = given("date");
  const end = given("until");
  const draft = timing.draft && readDraft(timing.draft, complain);
  const publishAt = date && readTime(date);
  const to = end ? readTime(end) : Infinity;
  const pauses = asList(timing.pauses?.value).map((value, index) =>
    readPause({ value, path: [...timing.pauses!.path, index] }, readTime, complain)
  );
  if (!date && draft === undefined) {
    const subject = spelling(entry.fields.href ?? "This doc");
    complain(entry.path, {
      rule: "schedule-no-date",
      subject,
      message: `${subject} has no date, and inherits none`,
      fix: "Give it, or a group above it, a `date`.",
    });
  }
  const backwards = end && publishAt !== undefined && to !== undefined && to <= publishAt;
  if (backwards) {
    complain(end.path, {
      rule: "schedule-bad-window",
      id: "backward-until",
      subject: `${end.value}, ${date?.value}`,
      message: `\`until\` ("${end.value}") is not later than the start ("${date?.value}")`,
      fix: "Move it later. A date with no time means the midnight at which that day starts.",
    });
  }
  const from = draft === undefined ? publishAt : draft ? publishAt ?? -Infinity : -Infinity;
  const unreadable = backwards || pauses.includes(undefined) ||
    (timing.draft && draft === undefined);
  if (from === undefined || to === undefined || unreadable) {
    return { draft, publishAt, open: draft ? [] : undefined };
  }
  const open = openSpans({ from, to }, pauses.filter((pause) => pause !== undefined));
  return { draft, publishAt, until: end && open.at(-1)?.to, open: draft ? [] : open };
}
