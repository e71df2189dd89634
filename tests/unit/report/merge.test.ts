import assert from "node:assert/strict";
import { join } from "node:path";
import { UserError } from "../../../runner/base/errors.ts";
import { mergeCommand } from "../../../runner/cli/merge_command.ts";
import { failure, recordingHost, report, result, STORED } from "../../results.ts";
import { scratch } from "../../scratch.ts";

const PLAN = [["a.qmd", "b.qmd"], ["c.qmd"], []];

function shard(index, more = {}, fingerprint = "f1") {
  const files = PLAN[index - 1];
  const record = { index, count: 3, fingerprint, files, plan: PLAN };
  return report(files.map((file) => result(file)), { seconds: index, shard: record, ...more });
}

/** Merges a folder that holds `reports` as 1.json, 2.json and so on. */
async function merge(reports, paths = ["reports"]) {
  const text = (each) => typeof each === "string" ? each : JSON.stringify(each);
  using dir = scratch(
    Object.fromEntries(reports.map((r, at) => [`reports/${at + 1}.json`, text(r)])),
  );
  const events = [];
  const options = { timingFile: "timing.txt" };
  const code = await mergeCommand(paths, options, (e) => events.push(e), recordingHost(dir.dir));
  const merged = events.at(-1).report;
  const findings = merged.tests.flatMap((test) => test.status === "failed" ? test.findings : []);
  const rules = findings.map(({ rule }) => rule);
  return { code, events, merged, findings, rules, timing: dir.read("timing.txt") };
}

Deno.test("Whole shards merge, in any order, into one passing run and one timing file", async () => {
  const { code, events, merged, timing } = await merge([shard(3), shard(2), shard(1)]);
  assert.equal(code, 0);
  assert.deepEqual(events.map((e) => e.type), ["start", "test-end", "test-end", "test-end", "end"]);
  assert.deepEqual(merged.tests.map((t) => `${t.file} ${t.shard}`), [
    "a.qmd 1",
    "b.qmd 1",
    "c.qmd 2",
  ]);
  assert.equal(merged.seconds, 3);
  assert.equal(timing.match(/1\.00 real/g).length, 3);
});

Deno.test("A failure in one shard fails the merge", async () => {
  const { code, timing } = await merge([
    shard(1),
    shard(2, { tests: [failure("c.qmd")] }),
    shard(3),
  ]);
  assert.equal(code, 1);
  assert.doesNotMatch(timing, /c\.qmd/);
});

Deno.test("A withheld shard is a failure that names its files", async () => {
  const { code, findings, rules } = await merge([shard(2), shard(3)]);
  assert.deepEqual([code, rules], [1, ["shard-missing"]]);
  assert.match(findings[0].message, /shard 1\/3 is missing.*a\.qmd, b\.qmd/);
});

Deno.test("Every other way to lose or confuse a shard is a failure too", async () => {
  const cases = [
    [[shard(2), shard(2)], ["shard-doubled"]],
    [[shard(2, {}, "other")], ["shard-foreign", "shard-missing"]],
    [[shard(2), report([result("z.qmd")])], ["shard-foreign"]],
    [[shard(2, { interrupted: true })], ["shard-interrupted"]],
    [[shard(2, { tests: [] })], ["result-missing"]],
    [[shard(2, { tests: [result("c.qmd"), result("a.qmd")] })], ["result-doubled"]],
    [[JSON.stringify(shard(2)).slice(0, -9)], ["report-unreadable", "shard-missing"]],
    [[""], ["report-unreadable", "shard-missing"]],
    ...["listed", "unheard-of"].map((status) => [
      [shard(2, { tests: [result("c.qmd", { status })] })],
      ["report-unreadable", "shard-missing"],
    ]),
  ];
  for (const [odd, expected] of cases) {
    const { code, rules } = await merge([...odd, shard(1), shard(3)]);
    assert.deepEqual([code, rules], [1, expected]);
  }
});

Deno.test("Files, folders and globs all name reports, and one that names none fails", async () => {
  const all = [shard(1), shard(2), shard(3)];
  for (const paths of [["."], ["rep*"], ["**/*.json"], ["reports/[12].json", "reports/3.json"]]) {
    assert.equal((await merge(all, paths)).code, 0, paths[0]);
  }
  for (const nothing of ["lost.json", "lost/*.json"]) {
    assert.deepEqual((await merge(all, ["reports", nothing])).rules, ["report-unreadable"]);
  }
});

Deno.test("Reports with no plan merge with a caution, and may not repeat a test", async () => {
  const [a, b] = [report([result("a.qmd")]), report([result("b.qmd")])];
  const { code, events } = await merge([a, b]);
  assert.equal(code, 0);
  assert.match(events[1].message, /a missing one goes unnoticed/);
  assert.deepEqual((await merge([a, a])).rules, ["result-doubled"]);
});

Deno.test("Nothing to merge is refused, with the cause", async () => {
  const refusals = [
    [[], /"reports": it does not exist/],
    [[report([])], /hold no tests/],
    [[report([result("a.qmd", { status: "skipped" })])], /every test was skipped/],
    [["[1]"], /not a report of quarto-smoke/],
    [[{ version: 2, tests: [] }], /it has version 2/],
    [[report([result("a.qmd", { seconds: "1" })])], /tests\[0\]\.seconds is wrong/],
  ];
  for (const [reports, cause] of refusals) {
    await assert.rejects(merge(reports), (e) => e instanceof UserError && cause.test(e.message));
  }
});

Deno.test("A report of the first release opens, with each fix parted from its message", async () => {
  const { merged, findings } = await merge([], [join(STORED, "report-v1.json")]);
  assert.equal(merged.tests.length, 8);
  assert.equal(findings[2].message, "callout.html differs from its snapshot.");
  assert.equal(findings[2].fix, "Update the snapshot if the change is meant.");
  assert.equal(merged.tests[0].site.schedule.docs.length, 6);
});

Deno.test("A report without ids merges with one that has them", async () => {
  const finding = { rule: "r", id: "i", subject: "s", severity: "warning", message: "m" };
  const today = report([result("a.qmd", { findings: [finding] })]);
  const { merged } = await merge([today], ["reports", join(STORED, "report-v1-baseline.json")]);
  const { site: [site], document: [document] } = Object.groupBy(merged.tests, ({ kind }) => kind);
  assert.deepEqual(document.findings, [finding]);
  assert.ok(site.known.length > 10 && site.known.every(({ id }) => id === undefined));
});

Deno.test("Fields of a later release pass through, and optional ones may be absent", async () => {
  const { kind: _, ...bare } = result("a.qmd", { later: [1] });
  const { code, merged } = await merge([{ version: 1, tests: [bare] }]);
  assert.deepEqual([code, merged.tests[0].later], [0, [1]]);
});
