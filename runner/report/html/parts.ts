import type { Status, TestResult } from "../../model/report.ts";
import { type Content, type Markup, tag } from "../markup.ts";

/** A result, and the anchor by which the charts point at it. */
export interface AnchoredResult {
  id: string;
  result: TestResult;
}

/** Each status has a shape as well as a colour. */
const MARKS: Record<Status, string> = {
  failed: "✕",
  flaky: "↻",
  passed: "✓",
  skipped: "–",
  listed: "·",
};

/** Beyond this many, failures start folded, so that the page can still be skimmed. */
export const MOST_UNFOLDED = 20;

export function statusMark(status: Status): Markup {
  const attributes = { class: `mark ${status}`, role: "img", "aria-label": status, title: status };
  return tag("span", attributes, MARKS[status]);
}

export function percent(fraction: number): string {
  return `${+(fraction * 100).toFixed(3)}%`;
}

/** Such as "2026-09-09 07:00", in UTC, so that the page reads the same wherever it is opened. */
export function utcMinute(time: number): string {
  return new Date(time).toISOString().replace(/T(\d\d:\d\d).*/, " $1");
}

export function table(kind: string, headings: Content, rows: Content): Markup {
  const head = tag("thead", {}, tag("tr", {}, headings));
  return tag("table", { class: kind }, head, tag("tbody", {}, rows));
}

/** A box that can scroll, and so must be able to take the keyboard's focus. */
export function scrollable(label: string, content: Content): Markup {
  return tag("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, content);
}

/** A folding box of more about one test, which the filter hides with that test. */
export function panel({ id, result }: AnchoredResult, position: number, content: Content): Markup {
  const open = position < (result.status === "failed" ? MOST_UNFOLDED : 1);
  return tag(
    "details",
    { class: "panel", "data-test": id, open },
    tag("summary", {}, statusMark(result.status), tag("span", { class: "name" }, result.name)),
    content,
  );
}
