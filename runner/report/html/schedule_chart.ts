import type { ScheduleRow, SiteSummary } from "../../model/report.ts";
import { type Content, type Markup, tag } from "../markup.ts";
import { percent, scrollable, table, utcMinute } from "./parts.ts";

const DAY = 86_400_000;

/** A moment's place along the chart, from 0 to 1. */
type Scale = (time: number) => number;

interface Marker {
  kind: "today" | "as-of";
  label: string;
  position: number;
}

function timeOf(iso: string | null): number | undefined {
  const time = Date.parse(iso ?? "");
  return Number.isNaN(time) ? undefined : time;
}

function scaleOver(times: number[]): Scale {
  const first = times.reduce((a, b) => Math.min(a, b));
  const last = times.reduce((a, b) => Math.max(a, b));
  const margin = Math.max((last - first) * 0.08, DAY);
  return (time) => (time - first + margin) / (last - first + 2 * margin);
}

/** Marks today and the moment that was checked. If today is off the chart, it is at the edge. */
function markersOf(today: number, at: number, scale: Scale): Marker[] {
  const day = (time: number): string => utcMinute(time).split(" ")[0];
  const place = scale(today);
  const label = `${place < 0 ? "← " : ""}today, ${day(today)}${place > 1 ? " →" : ""}`;
  const now: Marker = { kind: "today", label, position: Math.min(1, Math.max(0, place)) };
  if (day(at) === day(today)) return [now];
  return [now, { kind: "as-of", label: `checked as of ${day(at)}`, position: scale(at) }];
}

function markerLine({ kind, position }: Marker): Content {
  const isOnChart = position > 0 && position < 1;
  return isOnChart && tag("span", { class: `line ${kind}`, style: `left:${percent(position)}` });
}

function markerLabel({ kind, label, position }: Marker): Markup {
  // The label slides along itself, so that it stays inside the chart at either end.
  const style = `left:${percent(position)};translate:-${percent(position)}`;
  return tag("div", {}, tag("span", { class: `flag ${kind}`, style }, label));
}

function row(doc: ScheduleRow, checked: number, scale: Scale, markers: Marker[]): Markup {
  const from = timeOf(doc.publishAt);
  const until = timeOf(doc.until);
  // `draft: false` publishes a page whatever its date.
  const always = from === undefined || (doc.state === "published" && from > checked);
  const left = always ? 0 : scale(from);
  const width = Math.max(0, (until === undefined ? 1 : scale(until)) - left);
  const span = tag("span", {
    class: `span ${doc.state}${until === undefined ? " endless" : ""}`,
    style: `left:${percent(left)};width:${percent(width)}`,
  });
  return tag(
    "tr",
    {},
    tag("th", { scope: "row" }, doc.href === null ? "(no page)" : tag("code", {}, doc.href)),
    tag("td", {}, tag("span", { class: `badge ${doc.state}` }, doc.state)),
    tag(
      "td",
      { class: "dates" },
      from !== undefined && tag("div", {}, utcMinute(from)),
      until !== undefined && tag("div", {}, `until ${utcMinute(until)}`),
    ),
    tag("td", { class: "when" }, doc.state !== "draft" && span, markers.map(markerLine)),
  );
}

/** When each scheduled page is live. `startedAt` is the report's today. */
export function scheduleChart(
  { at, docs }: NonNullable<SiteSummary["schedule"]>,
  startedAt: string,
): Content {
  const today = Date.parse(startedAt);
  const checked = timeOf(at) ?? today;
  const times = docs.flatMap((doc) => [doc.publishAt, doc.until].flatMap((t) => timeOf(t) ?? []));
  const scale = scaleOver([checked, ...times]);
  const markers = markersOf(today, checked, scale);
  const headings = [
    ["page", "state", "date (UTC)"].map((text) => tag("th", { scope: "col" }, text)),
    tag("th", { scope: "col", class: "when" }, markers.map(markerLabel)),
  ];
  const rows = docs.map((doc) => row(doc, checked, scale, markers));
  return scrollable("When each page is live", table("schedule", headings, rows));
}
