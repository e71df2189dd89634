import { count, headOf, tailOf } from "../base/phrases.ts";
import type { Report, TestResult } from "../model/report.ts";
import { errorsFirst, findingText } from "./finding_text.ts";
import { type Content, type Markup, sourceOf, tag } from "./markup.ts";
import { snapshotCounts } from "./snapshot_changes.ts";
import { baselineCounts, duration, tally, WORST_FIRST } from "./tallies.ts";

const MOST_FINDINGS_TEXT = 16_000;
const MOST_LOG = 4000;
/** Kept free for the line that says how much was left out. */
const RESERVE_BYTES = 200;

const ICONS = { failed: "❌", flaky: "⚠️", passed: "⚠️", skipped: "⏭️", listed: "⚠️" };

/** Keeps HTML on one line. After a blank line, GitHub would read the rest as Markdown. */
function block(content: Content): string {
  return `${sourceOf(content).replaceAll("\n", "&#10;")}\n\n`;
}

function heading(report: Report): Markup {
  const { tests, seconds, interrupted, shard } = report;
  const red = interrupted || tests.some(({ status }) => status === "failed");
  const checked = tests.some(({ status }) => status === "passed" || status === "flaky");
  const icon = red ? "❌" : checked ? "✅" : "⏭️";
  const name = shard ? `quarto-smoke, shard ${shard.index}/${shard.count}` : "quarto-smoke";
  const verdict = `${interrupted ? "interrupted after " : ""}${tally(tests)}`;
  const baseline = baselineCounts(tests).join(", ");
  const text = `${icon} ${name}: ${verdict} in ${duration(seconds)}`;
  const snapshots = snapshotCounts(report).join(", ");
  return tag(
    "h3",
    {},
    text,
    baseline && ` (baseline: ${baseline})`,
    snapshots && ` (snapshots: ${snapshots})`,
  );
}

function entry(result: TestResult, open: boolean): Markup {
  const { name, status, renderer, findings, log, rerun } = result;
  const text = errorsFirst(findings).map((finding) => findingText(finding, result)).join("\n\n");
  const verdict = status === "passed" ? `passed with ${count(findings.length, "finding")}` : status;
  return tag(
    "details",
    { open },
    tag("summary", {}, `${ICONS[status]} `, tag("code", {}, name), ` ${verdict} (${renderer})`),
    text && tag("pre", {}, headOf(text, MOST_FINDINGS_TEXT)),
    rerun && tag("p", {}, "Run it again: ", tag("code", {}, rerun)),
    log && tag("details", {}, tag("summary", {}, "Log"), tag("pre", {}, tailOf(log, MOST_LOG))),
  );
}

function skipped(results: TestResult[]): Markup[] {
  const byReason = Map.groupBy(results, ({ reason }) => reason ?? "no reason given");
  return [...byReason].map(([reason, tests]) =>
    tag(
      "details",
      {},
      tag("summary", {}, `${ICONS.skipped} ${tests.length} skipped: ${headOf(reason, 300)}`),
      tag("pre", {}, headOf(tests.map(({ name }) => name).join("\n"), MOST_FINDINGS_TEXT)),
    )
  );
}

/** A step summary of at most `room` bytes, failures first. GitHub discards a longer one. */
export function stepSummary(report: Report, room: number): string {
  const notable = report.tests
    .filter(({ status, findings }) => ["failed", "flaky"].includes(status) || findings.length > 0)
    .sort((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status));
  const parts = [
    heading(report),
    ...notable.map((result, at) => entry(result, result.status === "failed" && at < 10)),
    ...skipped(report.tests.filter(({ status }) => status === "skipped")),
  ];
  const encoder = new TextEncoder();
  let text = "";
  let left = room - RESERVE_BYTES;
  for (const [at, part] of parts.entries()) {
    const next = block(part);
    left -= encoder.encode(next).length;
    if (left < 0) {
      const rest = `${parts.length - at} more did not fit here. The step's log has them.`;
      return at === 0 ? "" : text + block(tag("p", {}, rest));
    }
    text += next;
  }
  return text;
}
