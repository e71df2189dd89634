import assert from "node:assert/strict";
import { join } from "node:path";
import { load } from "cheerio";
import { readText } from "../../../runner/base/text_file.ts";
import { htmlReport } from "../../../runner/report/html/page.ts";
import { parseReport } from "../../../runner/report/read_report.ts";
import { awkwardFailure, failure, report, result, STORED } from "../../results.ts";

const stored = parseReport(readText(join(STORED, "report-v1.json")), "stored", new Date());
const page = (each) => load(htmlReport(each));
const texts = (nodes) => [...nodes].map((node) => load(node).text().trim());
const leftOf = (node) => parseFloat(node.css("left"));

Deno.test("The headline is green only for a whole run that checked something", () => {
  const [passed, failed] = [result("a.qmd"), failure("b.qmd")];
  const only = (status) => report([result("a.qmd", { status })]);
  const cases = [
    [report([passed]), "passed", "1 test passed"],
    [report([passed, failed]), "failed", "1 of 2 tests failed"],
    [report([failed]), "failed", "1 test failed"],
    [report([passed], { interrupted: true }), "failed", "Interrupted after 1 test"],
    [only("flaky"), "flaky", "1 test passed, 1 only when run again"],
    [only("skipped"), "skipped", "Nothing was checked"],
    [only("listed"), "listed", "1 test listed, none run"],
    [report([]), "skipped", "Nothing was checked"],
  ];
  for (const [each, status, text] of cases) {
    const $ = page(each);
    assert.deepEqual([$(".verdict .mark").attr("aria-label"), $("h1").text()], [status, text]);
  }
});

Deno.test("Failures come first and unfolded, with their diffs and logs", () => {
  const $ = page({ ...stored, tests: stored.tests.toReversed() });
  const rows = [...$(".test")].map((node) => `${$(node).data("status")} ${"open" in node.attribs}`);
  assert.deepEqual(rows.slice(0, 4), ["failed true", "failed true", "flaky false", "passed false"]);
  assert.deepEqual(texts($(".added")), ['+<p class="title">Remark</p>']);
  assert.match($(".log pre").text(), /Output created/);
});

Deno.test("Findings about one page read as one problem, with one fix", () => {
  const problems = page(stored)(".test:has(.page) .problem");
  assert.deepEqual([problems.length, problems.find(".message").length], [1, 2]);
  assert.deepEqual(texts(problems.find(".fix")), ["Fix Write it as notes/3.qmd in _schedule.yml."]);
});

Deno.test("The grid puts faults first, each under its place", () => {
  const $ = page(stored);
  const places = texts($(".grid thead th"));
  const row = $(".grid tbody tr").eq(1);
  assert.equal(row.find("th").text(), "notes/3.qmd draft");
  const leaks = [...row.find("td:has(.leaked)")].map((cell) => places[$(cell).index()]);
  assert.deepEqual(leaks, ["listing", "search"]);
  assert.match($(".unchecked").text(), /custom template/);
});

Deno.test("Today lies between what is published and what is scheduled", () => {
  const $ = page(stored);
  assert.deepEqual(texts($(".flag")), ["today, 2026-09-15"]);
  const today = leftOf($(".line.today"));
  assert.ok(leftOf($(".span.published").last()) < today && today < leftOf($(".span.scheduled")));
  const later = page({ ...stored, startedAt: "2030-01-01T00:00:00Z" });
  assert.deepEqual(texts(later(".flag")), ["today, 2030-01-01 →", "checked as of 2026-09-15"]);
});

Deno.test("The chart has a lane for each worker of each shard, and bars to scale", () => {
  const $ = page(report([
    result("a.qmd", { shard: 10, worker: 1, start: 1, seconds: 3 }),
    result("b.qmd", { shard: 2, worker: 1, start: 0 }),
  ]));
  assert.deepEqual(texts($(".lane > :first-child")), ["shard 2, worker 1", "shard 10, worker 1"]);
  assert.equal($(".bar").last().attr("style"), "left:25%;width:75%");
  assert.equal($($(".bar").last().attr("href")).find(".name").text(), "a.qmd (html)");
});

Deno.test("Users' text stays text, and the page points at nothing outside itself", () => {
  const $ = page(report([awkwardFailure(), awkwardFailure()]));
  assert.equal($("img, [onerror], [src], link, [href]:not([href^='#'])").length, 0);
  assert.equal($("script").length, 1);
  assert.match($(".message").text(), /^<\/pre><\/script><img src=x/);
});

Deno.test("A schedule with no site has a timeline and no grid", () => {
  const site = { ...stored.tests[0].site, pages: [], unchecked: [] };
  assert.deepEqual(texts(page(report([result("course", { site })]))("h2")), ["Schedule", "Tests"]);
});

Deno.test("What a fix says to type is set as code, and stays text", () => {
  const findings = [{ rule: "r", severity: "error", message: "m", fix: "Write `<b>` or `a`." }];
  const $ = page(report([result("a.qmd", { status: "failed", findings })]));
  assert.deepEqual(
    [$(".fix code").map((_, node) => $(node).text()).get(), $(".fix code b").length],
    [["<b>", "a"], 0],
  );
});
