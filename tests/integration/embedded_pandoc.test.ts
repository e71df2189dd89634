import assert from "node:assert/strict";
import { smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { contentsOf } from "../stand_in.ts";

const doc = (front, tests, body = "Text") =>
  `---\n${front}\n_quarto:\n  tests:\n    ${tests}\n---\n\n${body}\n`;
const matches = (regex) => `html: {ensureFileRegexMatches: [['${regex}']]}`;

Deno.test("with no Quarto, embedded Pandoc renders what it can and refuses the rest", async (t) => {
  using home = scratch({
    "refs.bib": "@book{k, author={Knuth, D.}, title={T}, year={1984}}",
    "notes.txt": "mine",
    "lua/shout.lua":
      "local up = require('./up')\nfunction Str(s) return pandoc.Str(up(s.text)) end",
    "lua/up.lua": "return string.upper",
    "lua/warn.lua": "quarto.log.warning('Mind', {gap = 1})",
    "lua/write.lua": "local f = io.open('../no' .. 'tes.txt', 'w'); f:write('theirs'); f:close()",
    "lua/api.lua": "pcall(function() return quarto.doc.is_format('html') end)",
    "lua/loop.lua": "while true do end",
    "t/cites.qmd": doc("bibliography: ../refs.bib", matches("Knuth 1984"), "[@k]"),
    "t/filter.qmd": doc("filters: [../lua/shout.lua]", matches("TEXT")),
    "t/options.qmd": doc(
      "format: {html: {toc: true, output-file: other}}",
      matches('id="TOC"'),
      "# H",
    ),
    "t/-café [1].qmd": "\ufeff" +
      doc("title: T", matches("déjà"), "déjà vu").replaceAll("\n", "\r\n"),
    "t/self.qmd": doc("title: T", "markdown: {ensureFileRegexMatches: [[needle]]}"),
    "t/warn.qmd": doc("filters: [../lua/warn.lua]", matches("Text")),
    "t/write.qmd": doc("filters: [../lua/write.lua]", matches("Text")),
    "t/api.qmd": doc("filters: [../lua/api.lua]", matches("Text")),
    "t/callout.qmd": doc("title: T", "html: {shouldError: default}", "::: callout-note\nHi\n:::"),
    "t/project/_quarto.yml": "project: {}",
    "t/project/a.qmd": "Text",
    "loop.qmd": doc("filters: [lua/loop.lua]", "run: {timeout: 3}"),
  });
  const before = contentsOf(home.dir);
  const { tests } = (await smoke(["t", "loop.qmd", "--reporter=json"], { cwd: home.dir })).json();
  const result = (name) => tests.find(({ file }) => file.endsWith(`${name}.qmd`));
  const rules = (name) => result(name).findings.map(({ rule }) => rule);

  await t.step(
    "citations, filters, options and odd files work, and each result says pandoc",
    () => {
      for (const name of ["cites", "filter", "options", "café [1]"]) {
        assert.deepEqual([result(name).findings, result(name).renderer], [[], "pandoc"], name);
      }
    },
  );
  await t.step("expectations do not match their own text in the output", () => {
    assert.deepEqual(rules("self"), ["ensureFileRegexMatches"]);
  });
  await t.step("quarto.log.warning is a warning", () => {
    assert.equal(result("warn").status, "passed");
    assert.match(result("warn").findings[0].message, /Mind/);
  });
  await t.step("what needs Quarto fails with its line and the way to get it", () => {
    for (const name of ["api", "callout", "project/a"]) {
      assert.deepEqual(rules(name), ["needs-quarto"]);
    }
    const [{ file, line, message }] = result("callout").findings;
    assert.deepEqual([file, line], ["t/callout.qmd", 8]);
    assert.match(message, /needs Quarto, for callouts.*quarto\.org/);
  });
  await t.step("a filter that loops is ended by the time-out", () => {
    assert.deepEqual(rules("loop"), ["timeout"]);
  });
  await t.step("a filter that writes leaves the user's tree unchanged", () => {
    assert.equal(result("write").status, "passed");
    assert.deepEqual(contentsOf(home.dir), before);
  });
});
