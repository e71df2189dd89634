import assert from "node:assert/strict";
import { load } from "cheerio";
import { githubReporter } from "../../../runner/report/github.ts";
import {
  AWKWARD,
  awkwardFailure,
  failure,
  finding,
  recordingHost,
  report,
  result,
} from "../../results.ts";
import { scratch } from "../../scratch.ts";

/** The commands that the Actions runner would obey in `log`, apart from its pauses. */
function obeyed(log) {
  const commands = [];
  let pause;
  for (const line of log.split(/\r\n?|\n/)) {
    const match = /^\s*::(\S+?)(?: (.*?))?::(.*)/.exec(line) ?? /##\[(\w+)()\](.*)/.exec(line);
    if (!match) continue;
    const [, name, properties, message] = match;
    if (pause) pause = name === pause ? undefined : pause;
    else if (name === "stop-commands") pause = message;
    else {
      const pairs = properties?.split(",").map((pair) => pair.split("=").map(decodeURIComponent));
      commands.push({
        name,
        message: decodeURIComponent(message),
        ...Object.fromEntries(pairs ?? []),
      });
    }
  }
  assert.equal(pause, undefined, "commands are left paused");
  return commands;
}

/** Reports a run that began in the workspace's folder `sub`, beside a noisy terminal reporter. */
function run(tests, { before = "", ...more } = {}) {
  using dir = scratch({ "summary.md": before });
  const env = { GITHUB_WORKSPACE: dir.dir, GITHUB_STEP_SUMMARY: dir.path("summary.md") };
  const host = recordingHost(dir.path("sub"), env);
  const emit = githubReporter(host);
  emit({ type: "start", tests: tests.length, summary: "" });
  host.out(`${AWKWARD}\n`);
  emit({ type: "end", report: report(tests, more) });
  return { commands: obeyed(host.stdout), log: host.stdout, summary: dir.read("summary.md") };
}

const places = ({ commands }) => commands.map(({ name, file, line }) => [name, file, line]);

Deno.test("A failure is annotated on its line, by its path in the workspace", () => {
  const file = "a, b: 100%.qmd";
  const findings = [finding({ file, line: 7, fix: "Add one." })];
  assert.deepEqual(run([result("ok.qmd"), failure(file, { findings })]).commands, [{
    name: "error",
    file: `sub/${file}`,
    line: "7",
    title: `${file} (html): ensureHtmlElements`,
    message: "Nothing matches\nAdd one.",
  }]);
});

Deno.test("A site finding is annotated on a source, never on the rendered output", () => {
  const leak = { page: "posts/b.qmd", file: "_site/search.json", line: 12 };
  const findings = [
    leak,
    { ...leak, expectation: { file: "blog/index.qmd", line: 5 } },
    { page: "posts/b.qmd", file: "_quarto.yml", line: 3 },
    { file: "../../outside.qmd", line: 1 },
  ].map(finding);
  assert.deepEqual(places(run([failure("blog", { project: "blog", findings })])), [
    ["error", "sub/blog/posts/b.qmd", undefined],
    ["error", undefined, undefined],
    ["error", "sub/blog/index.qmd", "5"],
    ["error", "sub/blog/_quarto.yml", "3"],
  ]);
});

Deno.test("Ten annotations are shared among the tests, and the last counts the rest", () => {
  const noisy = failure("a.qmd", { findings: Array.from({ length: 30 }, () => finding()) });
  const { commands } = run([noisy, failure("b.qmd"), result("c.qmd", { status: "flaky" })]);
  assert.deepEqual(commands.map(({ name }) => name), [...Array(10).fill("error"), "warning"]);
  assert.equal(commands[1].file, "sub/b.qmd");
  assert.match(commands[9].message, /22 more errors/);
});

Deno.test("A log is folded, and no text of a test becomes a command or markup", () => {
  const { commands, log, summary } = run([awkwardFailure()]);
  assert.deepEqual(commands.map(({ name }) => name), ["group", "endgroup", "error"]);
  assert.match(log, /::group::[^]*\n::error::forged[^]*::endgroup::/);
  assert.equal(load(summary)("img").length, 0);
  assert.match(load(summary)("pre").text(), /<img src=x/);
  assert.ok(summary.split("\n").every((line) => /^(<h3>|<details|$)/.test(line)));
});

Deno.test("The summary is green only for a whole run that checked something", () => {
  const skipped = result("b.qmd", { status: "skipped", reason: "needs R" });
  assert.match(run([result("a.qmd"), skipped]).summary, /✅.*1 passed, 1 skipped[^]*needs R/);
  assert.match(run([result("a.qmd")], { interrupted: true }).summary, /❌.*interrupted/);
  assert.match(run([failure("a.qmd")]).summary, /❌.*1 failed[^]*a\.qmd:7/);
  for (const tests of [[], [skipped], [result("a.qmd", { status: "listed" })]]) {
    assert.doesNotMatch(run(tests).summary, /✅/);
  }
});

Deno.test("The summary stays under 1 MiB with what the step had written already", () => {
  const tests = Array.from(
    { length: 300 },
    (_, n) => failure(`${n}.qmd`, { log: "é".repeat(5000) }),
  );
  const before = "x".repeat(500_000);
  const { summary } = run(tests, { before });
  assert.ok(summary.startsWith(before));
  assert.ok(new TextEncoder().encode(summary).length <= 1024 * 1024);
  assert.match(summary, /300 failed[^]*\d+ more did not fit/);
});

Deno.test("A summary that cannot be written is a warning, and the annotations still appear", () => {
  using dir = scratch();
  const host = recordingHost(dir.dir, { GITHUB_STEP_SUMMARY: dir.dir });
  githubReporter(host)({ type: "end", report: report([failure("a.qmd")]) });
  assert.match(host.stderr, /Cannot write the step summary/);
  assert.match(host.stdout, /^::error file=a\.qmd,line=7,/);
});
