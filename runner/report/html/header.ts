import { count } from "../../base/phrases.ts";
import type { Report, Status, TestResult } from "../../model/report.ts";
import { type Markup, startTag, tag } from "../markup.ts";
import { snapshotCounts } from "../snapshot_changes.ts";
import { duration, statusCounts } from "../tallies.ts";
import { statusMark, utcMinute } from "./parts.ts";

/** The headline. It is green only when something was checked and nothing is unaccounted for. */
export function verdictOf({ tests, interrupted }: Report): { status: Status; text: string } {
  const { failed = 0, flaky = 0, passed = 0, listed = 0 } = Object.fromEntries(statusCounts(tests));
  const all = count(tests.length, "test");
  if (interrupted) return { status: "failed", text: `Interrupted after ${all}` };
  if (failed > 0 && failed === tests.length) return { status: "failed", text: `${all} failed` };
  if (failed > 0) return { status: "failed", text: `${failed} of ${all} failed` };
  if (listed > 0) return { status: "listed", text: `${all} listed, none run` };
  if (passed + flaky === 0) return { status: "skipped", text: "Nothing was checked" };
  const text = `${count(passed + flaky, "test")} passed`;
  if (flaky > 0) return { status: "flaky", text: `${text}, ${flaky} only when run again` };
  return { status: "passed", text };
}

function facts(report: Report): string[] {
  const { tests, seconds, startedAt, shard } = report;
  const snapshots = snapshotCounts(report).join(", ");
  const shards = new Set(tests.flatMap((test) => test.shard ?? [])).size;
  const renderers = new Set(tests.map(({ renderer }) => renderer).filter((r) => r !== "none"));
  return [
    `${utcMinute(Date.parse(startedAt))} UTC`,
    `took ${duration(seconds)}`,
    shard ? `shard ${shard.index}/${shard.count}` : shards > 0 ? count(shards, "shard") : "",
    renderers.size > 0 ? `run with ${[...renderers].sort().join(", ")}` : "",
    snapshots && `snapshots: ${snapshots}`,
  ].filter(Boolean);
}

export function header(report: Report): Markup {
  const { status, text } = verdictOf(report);
  const shares = statusCounts(report.tests)
    .map(([each, size]) => tag("span", { class: each, style: `flex-grow:${size}` }));
  return tag(
    "header",
    {},
    tag("p", { class: "product" }, "quarto-smoke"),
    tag("div", { class: "verdict" }, statusMark(status), tag("h1", {}, text)),
    tag("p", { class: "facts" }, facts(report).join(" · ")),
    tag("div", { class: "shares", "aria-hidden": "true" }, shares),
  );
}

/** Hidden until the script that makes them work shows them. */
export function filterControls(tests: readonly TestResult[]): Markup {
  const search = startTag("input", {
    type: "search",
    id: "filter",
    placeholder: "Filter by name, rule or message ( / )",
    "aria-label": "Filter tests by name, rule or message",
    "aria-keyshortcuts": "/",
    autocomplete: "off",
    spellcheck: "false",
  });
  const toggles = statusCounts(tests).map(([status, size]) =>
    tag(
      "label",
      { class: `toggle ${status}` },
      startTag("input", { type: "checkbox", value: status, checked: true, autocomplete: "off" }),
      tag("b", {}, size),
      ` ${status}`,
    )
  );
  return tag("div", { id: "controls", role: "search", hidden: true }, search, toggles);
}
