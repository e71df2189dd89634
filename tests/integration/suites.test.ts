import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { finish, smoke, start } from "../command.ts";
import { scratch } from "../scratch.ts";

async function resultsOf(files, args = [], env = {}) {
  using tree = scratch(files);
  const run = await smoke([".", "--reporter=json", ...args], { cwd: tree.dir, env });
  const results = Object.fromEntries(run.json().tests.map((test) => [test.file, test]));
  const names = readdirSync(tree.dir, { recursive: true, withFileTypes: true });
  return { code: run.code, results, files: names.filter((entry) => entry.isFile()).length };
}

const brief = ({ findings }) => findings.map(({ rule, line }) => [rule, line]);

Deno.test("Each case and step has a result, and each failure its line", async () => {
  const { code, results } = await resultsOf({
    "a [1] é.test.ts": `Deno.test("good <b>", () => {});
Deno.test("steps", async (t) => {
  await t.step("fine", () => {});
  await t.step("bad", () => {
    throw new Error("no luck\\nat all");
  });
});
Deno.test.ignore("later", () => {});`,
  });
  const { cases, findings } = results["a [1] é.test.ts"];
  assert.equal(code, 1);
  assert.deepEqual(cases.map(({ name, status }) => `${status} ${name}`), [
    "passed good <b>",
    "failed steps",
    "passed steps > fine",
    "failed steps > bad",
    "skipped later",
  ]);
  assert.deepEqual(findings, [{
    rule: "case-failed",
    id: "case-failed",
    subject: "steps > bad",
    severity: "error",
    message: "steps > bad: no luck",
    detail: "at all",
    file: "a [1] é.test.ts",
    line: 5,
  }]);
});

Deno.test("A suite that checked nothing, or not all, does not pass", async () => {
  const good = 'Deno.test("a", () => {});\n';
  const red = {
    "suite-load": `${good}throw new Error("top");`,
    "suite-empty": "",
    "suite-only": `${good}Deno.test.only("b", () => {});`,
    "suite-ended-early":
      `${good}Deno.test({ name: "b", sanitizeExit: false, fn: () => Deno.exit(0) });`,
  };
  const { results } = await resultsOf({
    ...Object.fromEntries(Object.entries(red).map(([rule, text]) => [`${rule}.test.ts`, text])),
    "exits.test.ts": `${good}Deno.exit(0);`,
    "types.test.ts": `${good}export const n: number = "";`,
    "loose/deno.json": '{ "quarto-smoke": { "checkTypes": false } }',
    "loose/types.test.ts": `${good}export const n: number = "";`,
    "ignored.test.ts": 'Deno.test.ignore("a", () => {});',
  });
  for (const rule of Object.keys(red)) {
    const { status, findings } = results[`${rule}.test.ts`];
    assert.deepEqual([status, findings[0].rule], ["failed", rule]);
  }
  assert.equal(results["exits.test.ts"].findings[0].rule, "suite-ended-early");
  assert.deepEqual(brief(results["types.test.ts"]), [["suite-load", 2]]);
  assert.equal(results["loose/types.test.ts"].status, "passed");
  assert.equal(results["ignored.test.ts"].status, "skipped");
});

Deno.test("A suite runs under its own deno.json, and leaves no file behind", async () => {
  const given = {
    "sub/deno.json": '{ "nodeModulesDir": "auto", "imports": { "yaml": "./mine.ts" } }',
    "sub/mine.ts": "export const mine = true;",
    "sub/a.test.ts": `import { mine } from "yaml";
Deno.test("a", () => {
  const leaked = Deno.env.get("GITHUB_STEP_SUMMARY") ?? Deno.env.get("QUARTO_TEST_TIMING");
  if (!mine || leaked) throw new Error("wrong surroundings");
});`,
    "ours.test.ts": 'import "zod";\nDeno.test("a", () => {});',
  };
  using outside = scratch();
  const env = { GITHUB_STEP_SUMMARY: outside.path("s"), QUARTO_TEST_TIMING: outside.path("t") };
  const { results, files } = await resultsOf(given, [], env);
  assert.equal(results["sub/a.test.ts"].status, "passed");
  assert.equal(results["ours.test.ts"].findings[0].rule, "suite-load");
  assert.equal(files, Object.keys(given).length);
});

Deno.test("The project's own suites, which have no types, run as its workflow runs them", async () => {
  const { code, stdout } = await smoke(["tests/unit/layers.test.ts"]);
  assert.equal(code, 0, stdout);
});

Deno.test("A suite that hangs is ended by the time-out", async () => {
  const { results } = await resultsOf(
    { "a.test.ts": 'Deno.test("a", () => { for (;;); });' },
    ["--timeout=1"],
  );
  assert.equal(results["a.test.ts"].findings[0].rule, "timeout");
});

Deno.test({
  name: "--inspect-brk shows the debugger's address, and waits past the time-out",
  ignore: Deno.build.os === "windows",
  async fn() {
    using tree = scratch({ "a.test.ts": 'Deno.test("a", () => {});' });
    const child = start(["a.test.ts", "--inspect-brk", "--timeout=0.01"], { cwd: tree.dir });
    let said = "";
    for await (const bytes of child.stdout.values({ preventCancel: true })) {
      said += new TextDecoder().decode(bytes);
      if (said.includes("ws://")) break;
    }
    assert.match(said, /a\.test\.ts waits for a debugger at ws:\/\//);
    child.kill("SIGINT");
    assert.equal((await finish(child)).code, 130);
  },
});
