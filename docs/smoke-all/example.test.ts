import assert from "node:assert/strict";
import {
  ensureDocxXpath,
  ensureHtmlElements,
  fileExists,
  hasQuarto,
  testQuartoCmd,
  testRender,
  type Verify,
} from "../../runner/mod.ts"; // In a project of your own: from "quarto-smoke"

const here = { cwd: new URL("filters", import.meta.url) };

const isSmall: Verify = {
  name: "the page is small",
  verify: () => assert.ok(Deno.statSync("small-caps.html").size < 100_000),
};

testRender("small-caps.qmd", "html", false, [
  ensureHtmlElements("small-caps.html", ["span.smallcaps"]),
  isSmall,
], here);

testRender("small-caps.qmd", "docx", true, [
  ensureDocxXpath("small-caps.docx", ["//w:smallCaps"]),
], here);

testQuartoCmd("convert", ["small-caps.qmd"], [fileExists("small-caps.ipynb")], {
  ...here,
  prereq: hasQuarto,
});
