import assert from "node:assert/strict";
import { breakageIn, page, placed } from "./small_site.ts";

const info = (msg) => ({ msg, level: 20, levelName: "INFO" });
const warn = (msg) => ({ msg, level: 30, levelName: "WARN" });
const lua = (text) => info(`\x1b[33mWARNING (/q/main.lua:1) ${text}\n\x1b[39m`);
const at = (number, source) => info(`\x1b[1m\x1b[34m\r[${number}/2] ${source}\x1b[39m\x1b[22m`);
const GLAZE = page("a/glaze", "::: a\nFine.\n:::\n\n::: b\nOpen {#twice}.", "");
const logged = (files, ...log) => breakageIn(files, { render: { log } });

Deno.test("a warning is charged to the page being rendered, and after the last to the project", async () => {
  const findings = await logged(
    GLAZE,
    ...[at(1, "a\\glaze.qmd"), info("[WARNING] Duplicate ident"), info("ifier 'twice'\n")],
    info("[WARNING] Div at line 9 column 1 unclosed at line 52 column 1, closing implicitly.\n"),
    ...[at(2, "index.qmd"), lua("Too hot"), info(""), warn("No comments")],
  );
  assert.deepEqual(findings.map(({ page, line, message }) => `${page}:${line} ${message}`).sort(), [
    "_quarto.yml:undefined The render warned: No comments",
    "a/glaze.qmd:5 A div is unclosed, so it takes in the rest of the page",
    "a/glaze.qmd:6 The render warned: Duplicate identifier 'twice'",
    "index.qmd:undefined The render warned: Too hot",
  ]);
});

Deno.test("a warning that the page shows too is one finding", async () => {
  const files = {
    ...GLAZE,
    ...page(
      "index",
      "@fig-a\n[x](b.qmd)\n\\:::",
      '<strong>?@fig-a</strong><a href="b.qmd">x</a> :::',
    ),
  };
  const findings = await logged(
    files,
    ...[at(1, "index.qmd"), lua("Unable to resolve crossref @fig-a")],
    ...[
      lua("\nThe following string was found in the document: :::\n"),
      warn("Unable to resolve link target: b.qmd"),
    ],
    ...[at(2, "a/glaze.qmd"), info(""), warn("index.html: Unable to resolve crossref @fig-a")],
  );
  assert.deepEqual(placed(findings), ["link-dead index.qmd:2", "unresolved-crossref index.qmd:1"]);
});

Deno.test("one that only another format shows is kept, in a project of one page too", async () => {
  const findings = await logged(
    page("index", "\n@fig-a", ""),
    lua("Unable to resolve crossref @fig-a"),
  );
  assert.deepEqual(placed(findings), ["render-warning index.qmd:2"]);
});

Deno.test("a warning on every page is one finding, whatever their order", async () => {
  const both = (first, second) =>
    logged(GLAZE, at(1, first), lua("Old filter"), at(2, second), lua("Old filter"));
  const findings = await both("index.qmd", "a/glaze.qmd");
  assert.deepEqual(findings.map(({ page, detail }) => [page, detail]), [[
    "_quarto.yml",
    "On 2 pages: a/glaze.qmd, index.qmd",
  ]]);
  assert.deepEqual(await both("a/glaze.qmd", "index.qmd"), findings);
});

Deno.test("progress, and the warnings of a draft, are no findings", async () => {
  const files = { "draft.qmd": "---\ndraft: true\n---\n" };
  assert.deepEqual(
    await logged(files, at(1, "draft.qmd"), lua("Unfinished"), at(2, "index.qmd"), info("1/7\n")),
    [],
  );
});
