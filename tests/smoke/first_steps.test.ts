import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const withQuarto = (name, fn) => Deno.test({ name, ignore: lacks("quarto"), fn });
const run = (tree, ...args) => smoke(args, { cwd: tree.dir, env: { QUARTO_PATH: QUARTO } });

const EXTENSIONS = {
  shortcode: ["shortcodes: [it.lua]", "it.lua", {
    works: 'return { tide = function() return pandoc.Span("x", {class="tide"}) end }',
    broken: 'return { tide = function() return "x" end }',
  }],
  format: ["formats:\n    html:\n      css: it.css", "it.css", {
    works: ".tide { color: teal }",
    broken: undefined,
  }],
};

for (const [kind, [contributes, file, { works, broken }]] of Object.entries(EXTENSIONS)) {
  withQuarto(`init's test of a ${kind} passes, and fails once that is broken`, async () => {
    const manifest = (text) => `title: Tide\ncontributes:\n  ${text}\n`;
    using tree = scratch({
      "_extensions/tide/_extension.yml": manifest(contributes),
      [`_extensions/tide/${file}`]: works,
    });
    assert.match((await run(tree, "init")).stdout, /held with the extension and not without/);
    assert.equal((await run(tree)).code, 0);
    if (broken) tree.write(`_extensions/tide/${file}`, broken);
    else {tree.write(
        "_extensions/tide/_extension.yml",
        manifest("formats: { html: { toc: true } }"),
      );}
    assert.equal((await run(tree)).code, 1);
  });
}

withQuarto("init's test of a site passes, and fails once a draft leaks", async () => {
  using tree = scratch({
    "_quarto.yml": "project:\n  type: website\n",
    "index.qmd": "---\ntitle: Home\n---\n",
  });
  await run(tree, "init");
  assert.equal((await run(tree)).code, 0);
  tree.write("exam.qmd", "---\ntitle: Exam\ndraft: true\nformat: revealjs\n---\n\n## Answers\n");
  const [{ status, findings }] = (await run(tree, "--reporter=json")).json().tests;
  assert.deepEqual([status, findings[0].page], ["failed", "exam.qmd"]);
});

withQuarto("doctor sees a warm worker render", async () => {
  using tree = scratch();
  assert.match((await run(tree, "doctor")).stdout, /ok +Warm workers/);
});

withQuarto("The library gives Quarto any arguments, in a sandbox", async () => {
  using tree = scratch({
    "a.qmd": "{{< env TIDE low >}}\n",
    "a.test.ts": `import * as q from "quarto-smoke";
const out = Deno.cwd() + "/out";
q.testQuartoCmd("render", ["a.qmd", "--to", "gfm", "--output-dir", out], [
  q.ensureFileRegexMatches(out + "/a.md", [/high/]),
], { env: { TIDE: "high" } });
q.testQuartoCmd("render", ["a.qmd", "--to", "nonsense"], []);
q.testRender("a.qmd", "html", true);`,
  });
  const [{ findings }] = (await run(tree, "a.test.ts", "--reporter=json")).json().tests;
  assert.deepEqual(findings.map(({ rule, line }) => [rule, line]), [
    ["render-failed", 6],
    ["supporting-files", 7],
  ]);
  assert.deepEqual(readdirSync(tree.dir).sort(), ["a.qmd", "a.test.ts"]);
});
