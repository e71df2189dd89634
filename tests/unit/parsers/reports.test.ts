import assert from "node:assert/strict";
import fc from "fast-check";
import { parseXmlDocument } from "slimdom";
import { UserError } from "../../../runner/base/errors.ts";
import { jsonReport } from "../../../runner/report/json.ts";
import { junitReport } from "../../../runner/report/junit.ts";
import { parseReport } from "../../../runner/report/read_report.ts";
import { readSuiteReport } from "../../../runner/run/suites/junit.ts";
import { luaSuiteProblem } from "../../../runner/run/suites/run_lua_suite.ts";
import { report } from "../../results.ts";
import { scratch } from "../../scratch.ts";
import { forAll, runs, textOf } from "./property.ts";

const text = textOf([..."ab é<>&\"'\\%.?", "]]>", "&amp;", "😀"], 1);
const some = (required, optional) =>
  fc.record({ ...required, ...optional }, {
    requiredKeys: Object.keys(required),
    noNullPrototype: true,
  });
const finding = some(
  {
    rule: text,
    severity: fc.constantFrom("error", "warning"),
    message: text.map((each) => `${each}.`),
  },
  { fix: text, page: text, file: text, line: fc.nat(), detail: text },
);
const result = some({
  name: text,
  file: text,
  kind: fc.constantFrom("document", "suite", "site"),
  status: fc.constantFrom("passed", "failed", "skipped", "flaky"),
  renderer: text,
  seconds: fc.nat(999).map((ticks) => ticks / 8),
  findings: fc.array(finding, { maxLength: 3 }),
}, {
  known: fc.array(finding, { maxLength: 2 }),
  log: text,
  reason: text,
  cached: fc.boolean(),
  fieldOfALaterRelease: text,
});
const reports = fc.array(result, { maxLength: 4 }).map((tests) => report(tests));

Deno.test("a JSON report is read back as it was written", () => {
  forAll(reports, (written) => {
    assert.deepEqual(parseReport(jsonReport(written), "a.json", new Date()), written);
  });
});

Deno.test("a JSON report that is cut short is refused, and never read as fewer tests", () => {
  forAll(reports, fc.nat(), (written, at) => {
    const json = jsonReport(written).trimEnd();
    assert.throws(
      () => parseReport(json.slice(0, at % json.length), "a.json", new Date()),
      UserError,
    );
  });
});

Deno.test("an XML parser finds each test of a JUnit report, with its name and its status", () => {
  forAll(reports, (written) => {
    const cases = parseXmlDocument(junitReport(written)).getElementsByTagName("testcase");
    const read = cases.map((each) => [
      each.getAttribute("name"),
      each.getElementsByTagName("failure").length > 0,
      each.getElementsByTagName("skipped").length > 0,
    ]);
    const expected = written.tests.map((
      { name, status },
    ) => [name, status === "failed", status === "skipped"]);
    assert.deepEqual(read.sort(), expected.sort());
  });
});

Deno.test("the JUnit report that Deno writes gives each case and step its status", () => {
  const name = textOf([..."ab é<&\"'", " > ", "]]>"]);
  const outcome = fc.constantFrom("passed", "passed", "failed", "skipped");
  const step = fc.record({ name, outcome });
  const tests = fc.sample(
    fc.record({ name, outcome, steps: fc.array(step, { maxLength: 3 }) }),
    runs(60),
  );
  const expected = [];
  const source = tests.map((test, index) => {
    const title = `test ${index} ${test.name}.`;
    const steps = test.outcome === "skipped" ? [] : test.steps
      .map((each, at) => ({ name: `step ${at} ${each.name}.`, status: each.outcome }));
    const statuses = steps.map(({ status }) => status);
    let status = statuses.includes("failed") ? "failed" : test.outcome;
    const isAllSkipped = steps.length > 0 && statuses.every((each) => each === "skipped");
    if (status === "passed" && isAllSkipped) status = "skipped";
    expected.push(
      [title, status],
      ...steps.map((each) => [`${title} > ${each.name}`, each.status]),
    );
    const define = (name, status, body = "") =>
      `{ name: ${JSON.stringify(name)}, ignore: ${status === "skipped"}, async fn(t) {
        ${body} ${status === "failed" ? 'throw new Error("no")' : ""} } }`;
    const body = steps.map(({ name, status }) => `await t.step(${define(name, status)});`).join("");
    return `Deno.test(${define(title, test.outcome, body)});\n`;
  });
  using home = scratch({ "a.test.js": source.join("") });
  const args = ["test", "--no-config", "--junit-path=junit.xml", "a.test.js"];
  new Deno.Command(Deno.execPath(), { args, cwd: home.dir, stdout: "null", stderr: "null" })
    .outputSync();
  const { cases } = readSuiteReport(home.read("junit.xml"), home.path("a.test.js"), home.dir);
  assert.deepEqual(cases.map(({ name, status }) => [name, status]), expected);
});

Deno.test("a Lua suite fails exactly when it prints a TAP failure that is not marked TODO", () => {
  const line = fc.record({
    isOk: fc.boolean(),
    description: fc.constantFrom(
      "",
      " 3",
      " 3 - is not ok",
      " - a TODO list",
      " - \\# TODO is text",
    ),
    directive: fc.constantFrom("", "", " # TODO later", " #TODO", " # todo"),
  });
  const noise = fc.constantFrom("", "1..3\n", "# not ok\n", "not okay\n");
  using home = scratch({ "a.test.lua": "print()" });
  forAll(
    noise,
    fc.array(line, { maxLength: 3 }),
    fc.constantFrom("\n", "\r\n"),
    (start, lines, end) => {
      const printed = start + lines
        .map(({ isOk, description, directive }) =>
          (isOk ? "ok" : "not ok") + description + directive + end
        ).join("");
      const hasFailed = lines.some(({ isOk, directive }) => !isOk && !directive);
      assert.equal(
        Boolean(luaSuiteProblem(home.path("a.test.lua"), { exitCode: 0, printed })),
        hasFailed,
      );
    },
  );
});
