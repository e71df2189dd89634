import assert from "node:assert/strict";
import { terminalReporter } from "../../../runner/report/terminal.ts";

function printed(result, host = {}) {
  let text = "";
  const report = terminalReporter({ env: {}, out: (more) => text += more, ...host }, {
    verbose: true,
  });
  const full = {
    name: "a.qmd (html)",
    status: "failed",
    renderer: "quarto",
    seconds: 1,
    findings: [],
    ...result,
  };
  report({ type: "start", tests: 1, summary: "1 test" });
  report({ type: "test-start", name: full.name, worker: 1 });
  report({ type: "test-end", result: full });
  report({ type: "end", report: { tests: [full], seconds: 1 } });
  return text;
}

Deno.test("a terminal gets colour and live progress, NO_COLOR no colour, and a pipe neither", () => {
  const marks = (text) => [text.includes("\x1b[31m"), text.includes("Running")];
  assert.deepEqual(marks(printed({}, { columns: 80 })), [true, true]);
  assert.deepEqual(marks(printed({}, { columns: 80, env: { NO_COLOR: "1" } })), [false, true]);
  assert.deepEqual(marks(printed({})), [false, false]);
});

Deno.test("users' names, messages and logs cannot drive the terminal", () => {
  const evil = "x\x1b]0;title\x07\x1b[2J\r\u202e\x9b";
  const finding = {
    rule: "r",
    severity: "error",
    file: evil,
    message: evil,
    detail: evil,
    fix: evil,
  };
  const text = printed({ name: `${evil}\n PASS`, log: evil, rerun: evil, findings: [finding] });
  assert.doesNotMatch(text.replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
  assert.doesNotMatch(text, /^ PASS/m);
});

Deno.test("findings about one page read as one problem, with one fix", () => {
  const leak = (file) => ({
    rule: "r",
    severity: "error",
    page: "b.qmd",
    file,
    line: 2,
    message: "Leak",
    fix: "Hide it",
  });
  const closing = printed({ project: "blog", findings: [leak("_site/x"), leak("_site/y")] }).split(
    "─".repeat(12),
  )[1];
  assert.deepEqual(closing.match(/blog\/\S+|Hide it/g), [
    "blog/b.qmd",
    "blog/_site/x:2",
    "blog/_site/y:2",
    "Hide it",
  ]);
});

Deno.test("a site says how many pages were rendered, or why all were", () => {
  assert.match(printed({ rendered: { count: 2 } }), / · 2 rendered\n/);
  const rendered = { count: 9, because: "_quarto.yml changed" };
  assert.match(printed({ rendered }), / · all rendered, because _quarto.yml changed\n/);
});
