import { count, tailOf } from "../../base/phrases.ts";
import type { CaseResult, TestResult } from "../../model/report.ts";
import { errorsFirst } from "../finding_text.ts";
import { type Content, type Markup, tag } from "../markup.ts";
import { renderedText } from "../result_lines.ts";
import { baselineCounts, duration } from "../tallies.ts";
import { baselineLists, findingList, ruleTable } from "./finding_list.ts";
import { type AnchoredResult, MOST_UNFOLDED, scrollable, statusMark } from "./parts.ts";

const MOST_LOG = 200_000;

function caseItem({ name, status, seconds }: CaseResult): Markup {
  const time = tag("span", { class: "time" }, duration(seconds));
  return tag("li", {}, statusMark(status), tag("span", { class: "name" }, name), time);
}

function factList(result: TestResult): Markup {
  const { renderer, shard, worker, cpu, attempts, cached, rerun, outputs } = result;
  const ran = [
    renderer === "none" ? "nothing rendered" : `run with ${renderer}`,
    shard && `shard ${shard}`,
    worker && `worker ${worker}`,
    cpu && `${duration(cpu.user + cpu.sys)} of processor time`,
    attempts && count(attempts, "attempt"),
    cached && "from the cache",
  ];
  const facts: [string, Content][] = [
    ["Reason", result.reason],
    ["Pages", result.rendered && renderedText(result.rendered)],
    ["Chosen because", result.chosenBecause],
    ["Not checked", result.unchecked?.map((what) => tag("div", {}, what))],
    ["Outputs", outputs && tag("code", {}, outputs)],
    ["Run again", rerun && tag("code", { class: "command" }, rerun)],
    ["Details", ran.filter(Boolean).join(" · ")],
  ];
  const pairs = facts.filter(([, value]) => value);
  return tag("dl", {}, pairs.map(([term, value]) => [tag("dt", {}, term), tag("dd", {}, value)]));
}

/** What a folded row says beside its name. */
function noteOf(result: TestResult): string {
  const { findings, status, reason, cached, renderer } = result;
  const bySeverity = Map.groupBy(errorsFirst(findings), ({ severity }) => severity);
  return [
    ...[...bySeverity].map(([severity, { length }]) => count(length, severity)),
    ...baselineCounts([result]),
    status === "skipped" ? reason : renderer !== "none" && renderer,
    cached && "cached",
    result.skippedSnapshots && "snapshots skipped",
  ].filter(Boolean).join(" · ");
}

function testItem({ id, result }: AnchoredResult, position: number): Markup {
  const { name, status, seconds, cases, log } = result;
  const summary = tag(
    "summary",
    {},
    statusMark(status),
    tag("span", { class: "name" }, name),
    tag("span", { class: "note" }, noteOf(result)),
    tag("span", { class: "time" }, seconds > 0 && duration(seconds)),
  );
  const body = tag(
    "div",
    { class: "body" },
    ruleTable(result),
    findingList(result),
    baselineLists(result),
    cases && tag("ul", { class: "cases" }, cases.map(caseItem)),
    log && tag(
      "details",
      { class: "log" },
      tag("summary", {}, "Log"),
      scrollable(`Log of ${name}`, tag("pre", {}, tailOf(log, MOST_LOG))),
    ),
    factList(result),
  );
  const open = status === "failed" && position < MOST_UNFOLDED;
  return tag("details", { id, class: "test", "data-status": status, open }, summary, body);
}

export function testList(entries: readonly AnchoredResult[]): Content[] {
  const items = entries.map((entry, at) => [testItem(entry, at), "\n"]);
  return items.length > 0 ? [tag("div", { class: "list" }, items)] : [];
}
