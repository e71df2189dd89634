import assert from "node:assert/strict";
import { findingLines } from "../../../runner/report/finding_lines.ts";
import { annotations } from "../../../runner/report/github_annotations.ts";
import { htmlReport } from "../../../runner/report/html/page.ts";
import { jsonReport } from "../../../runner/report/json.ts";
import { junitReport } from "../../../runner/report/junit.ts";
import { parseReport } from "../../../runner/report/read_report.ts";
import { styleFor } from "../../../runner/report/style.ts";
import { failure, finding, recordingHost, report } from "../../results.ts";

const on = (page, more) => finding({ page, file: page, line: 4, fix: "Mend it.", ...more });
const findings = [
  ...Array.from({ length: 199 }, (_, n) => on(`p${n}.qmd`, { rule: "common" })),
  on("last.qmd", { rule: "rare" }),
];
const site = (more) => failure("blog", { kind: "site", project: "blog", findings, ...more });

Deno.test("200 findings fit a screen or two, with every rule and each fix once", () => {
  const text = (isWhole) => findingLines(findings, styleFor({ env: {} }), ".", isWhole).join("\n");
  assert.ok(text(false).split("\n").length < 40);
  assert.match(text(false), /error\[rare\] last\.qmd:4/);
  assert.match(text(false), /199 error\[common\] on 199 pages\n.*\n194 more are not shown/);
  assert.equal(text(true).match(/\.qmd:4/g).length, 200);
  assert.equal(text(true).match(/Mend it/g).length, 1);
});

Deno.test("GitHub and JUnit put a site's finding on its source line", () => {
  assert.match(annotations([site()], "error", recordingHost()), /file=blog\/p0\.qmd,line=4,/);
  assert.match(junitReport(report([site()])), /<testcase [^>]*file="blog\/p0\.qmd" line="4"/);
});

Deno.test("the HTML report counts findings by rule and page, and shows the baseline's", () => {
  const known = [on("old.qmd", { message: "Still wrong" })];
  const gone = [{ rule: "common", page: "was.qmd", message: "Mended", count: 2 }];
  const pages = [{ page: "last.qmd", draft: false, places: {} }];
  const whole = report([site({ known, gone, site: { places: [], pages, unchecked: [] } })]);
  const html = htmlReport(parseReport(jsonReport(whole), "report", new Date()));
  assert.match(html, /199 errors<\/b><code>common/);
  assert.match(html, /title="rare">1</);
  assert.match(html, /1 known · 2 gone[^]*Still wrong[^]*was\.qmd: Mended \[common\] × 2/);
});
