import assert from "node:assert/strict";
import { parseXmlDocument } from "slimdom";
import { junitReport } from "../../../runner/report/junit.ts";
import { awkwardFailure, failure, finding, report, result } from "../../results.ts";

function parse(tests, more) {
  const xml = parseXmlDocument(junitReport(report(tests, more)));
  const all = (name, root = xml) => [...root.getElementsByTagName(name)];
  const cases = all("testcase").map((node) =>
    [node.getAttribute("name"), ...node.children.map((child) => child.nodeName)].join(" ")
  );
  const counts = (node) => ["tests", "failures"].map((name) => Number(node.getAttribute(name)));
  for (const node of [...all("testsuites"), ...all("testsuite")]) {
    assert.deepEqual(counts(node), [all("testcase", node).length, all("failure", node).length]);
  }
  return { all, cases };
}

const suite = (status, cases, findings = []) =>
  result("x.test.ts", {
    ...{ name: "x.test.ts", kind: "suite", status, findings },
    cases: cases.map(([name, status]) => ({ name, status, seconds: 0.1 })),
  });

Deno.test("JUnit has a suite for each file, and a case with its verdict for each test", () => {
  const { all, cases } = parse([
    failure("a.qmd", { log: "the log", rerun: "quarto-smoke a.qmd" }),
    result("a.qmd", { name: "a.qmd (docx)" }),
    result("b.qmd", { status: "skipped", reason: "needs R" }),
    result("c.qmd", { status: "flaky" }),
  ]);
  assert.deepEqual(cases, [
    "a.qmd (html) failure system-out",
    "a.qmd (docx)",
    "b.qmd (html) skipped",
    "c.qmd (html) system-out",
  ]);
  assert.deepEqual(all("testsuite").map((s) => s.getAttribute("name")), [
    "a.qmd",
    "b.qmd",
    "c.qmd",
  ]);
  assert.equal(
    all("failure")[0].textContent,
    "a.qmd:7: error: Nothing matches [ensureHtmlElements]\n\nrerun: quarto-smoke a.qmd",
  );
  assert.equal(all("skipped")[0].getAttribute("message"), "needs R");
});

Deno.test("A suite's cases are listed, under names that differ", () => {
  const cases = [["adds", "passed"], ["adds", "passed"], ["divides", "failed"]];
  const failed = suite("failed", cases, [finding({ message: "divides: by zero" })]);
  assert.deepEqual(parse([failed]).cases, ["adds", "adds #2", "divides failure"]);
});

Deno.test("A suite that crashes after its cases pass, and an interrupted run, are failures", () => {
  const crashed = suite("failed", [["adds", "passed"]], [finding()]);
  assert.deepEqual(parse([crashed]).cases, ["adds", "x.test.ts failure"]);
  assert.equal(parse([result("a.qmd")], { interrupted: true }).all("failure").length, 1);
});

Deno.test("Users' text stays text in JUnit, and a flood is cut to its end", () => {
  const flood = failure("a.qmd", { log: `${"😀".repeat(500_000)}!last words` });
  const { all } = parse([awkwardFailure(), flood]);
  assert.equal(all("img").length, 0);
  assert.match(all("failure")[0].getAttribute("message"), /<img src=x .*& \]\]> .*\n\n::error/);
  const log = all("system-out")[1].textContent;
  assert.ok(log.length < 70_000 && log.endsWith("last words"));
});
