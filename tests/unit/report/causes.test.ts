import assert from "node:assert/strict";
import { findingLines } from "../../../runner/report/finding_lines.ts";
import { jsonReport } from "../../../runner/report/json.ts";
import { parseReport } from "../../../runner/report/read_report.ts";
import { styleFor } from "../../../runner/report/style.ts";

const cause = "it is withheld (a.qmd:3)";
const findings = ["A feed has it", "The sitemap has it"].map((what) => (
  { rule: "r", severity: "error", message: `${what}, but ${cause}`, cause, page: "a.qmd" }
));
const printed = (each) => findingLines(each, styleFor({ env: {} })).join("\n");

Deno.test("the terminal says a page's cause once, by its field and not by its wording", () => {
  assert.match(printed(findings), /A feed has it, but it is withheld[^]*The sitemap has it$/);
  const plain = findings.map((finding) => ({ ...finding, cause: undefined }));
  assert.equal(printed(plain).split(cause).length, 3);
});

Deno.test("a cause and its whole message survive the JSON report", () => {
  const test = { name: "a", file: "a", status: "failed", renderer: "none", seconds: 0, findings };
  const report = parseReport(jsonReport({ version: 1, tests: [test] }), "a.json", new Date());
  assert.deepEqual(report.tests[0].findings, findings);
});
