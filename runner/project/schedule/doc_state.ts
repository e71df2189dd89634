import type { ScheduledDoc } from "./schedule.ts";

export type DocState = "draft" | "scheduled" | "published" | "expired";

/** A paused doc counts as scheduled, and so does one whose dates cannot be read. */
export function stateOf(doc: ScheduledDoc, time: number): DocState {
  if (doc.draft) return "draft";
  if (!doc.open) return "scheduled";
  const span = doc.open.find(({ to }) => time < to);
  if (!span) return "expired";
  return span.from <= time ? "published" : "scheduled";
}

/** Every moment at which a doc appears or disappears, in order. */
export function changesOf(doc: ScheduledDoc): number[] {
  return (doc.open ?? []).flatMap(({ from, to }) => [from, to]).filter(Number.isFinite);
}

/** The first moment after `time` at which any of `docs` changes. */
export function nextChange(docs: ScheduledDoc[], time: number): number | undefined {
  const later = docs.flatMap(changesOf).filter((change) => change > time);
  return later.length ? later.reduce((a, b) => Math.min(a, b)) : undefined;
}

/** The entries of each source page. A page is live only while all of its entries are. */
export function docsByPage(docs: ScheduledDoc[]): Map<string, ScheduledDoc[]> {
  const pages = Map.groupBy(docs, ({ target }) => target.kind === "page" ? target.page : "");
  pages.delete("");
  return pages;
}
