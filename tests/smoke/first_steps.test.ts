import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const withQuarto = (name, fn) => Deno.test({ name, ignore: lacks("quarto"), fn });
const run = (tree, ...args) => smoke(args, { cwd: tree.dir, env: { QUARTO_PATH: QUARTO } });

/** What each contributes, its one file, and the check that `init` is to choose. */
const EXTENSIONS = {
  shortcode: [
    "shortcodes: [it.lua]",
    ["it.lua", 'return { tide = function() return pandoc.RawInline("html", "<tide-gauge/>") end }'],
    /ensureHtmlElements:\s+- - tide-gauge/,
  ],
  "Typst format": [
    "formats: { typst: { template-partials: [typst-show.typ] } }",
    ["typst-show.typ", "#set page(header: [HARBOUR])"],
    /ensurePdfRegexMatches:\s+- - HARBOUR/,
  ],
  "docx format": [
    "formats: { docx: { filters: [it.lua] } }",
    ["it.lua", 'function Para(p) return pandoc.Div(p, { ["custom-style"] = "Tidal" }) end'],
    /ensureDocxXpath:\s+- - .*Tidal/,
  ],
  "project type": [
    "project: { project: { type: default, output-dir: out }, format: { html: { minimal: true, css: it.css } } }",
    ["it.css", ".harbour { color: teal }"],
    /ensureCssRegexMatches:\s+- - \\\.harbour/,
  ],
};

withQuarto("init's tests suit each kind of extension, and fail once it is emptied", async () => {
  using tree = scratch();
  const kinds = Object.values(EXTENSIONS).map(([contributes, [file, text], check], index) => {
    const name = `tide${"abcd"[index]}`;
    tree.write(`_extensions/${name}/_extension.yml`, `title: T\ncontributes:\n  ${contributes}\n`);
    tree.write(`_extensions/${name}/${file}`, text);
    return { name, file, check };
  });
  const env = { QUARTO_PATH: QUARTO, QUARTO_SMOKE_BROWSER: "none" };
  const { stdout } = await smoke(["init"], { cwd: tree.dir, env });
  assert.match(stdout, /no ensureInBrowser, since no Chrome/);
  for (const { name, file, check } of kinds) {
    const [, test] = new RegExp(`wrote (tests/${name}.*)\\n +It passes, and fails`).exec(stdout);
    assert.match(tree.read(test), check);
    tree.write(`_extensions/${name}/${file}`, "");
  }
  assert.match((await run(tree, "-n1")).stdout, /4 tests: 4 failed/);
});

Deno.test("init's test of a plugin loads it in a browser", {
  ignore: lacks("quarto", "chromium"),
}, async () => {
  using tree = scratch({
    "_quarto.yml": "project:\n  type: website\n",
    "index.qmd": "---\ntitle: Docs\n---\n",
    "_extensions/tide/_extension.yml":
      "title: T\ncontributes:\n  revealjs-plugins: [{ name: Tide, script: it.js }]\n",
    "_extensions/tide/it.js": 'window.Tide = { id: "tide", init() {} };',
  });
  assert.match((await run(tree, "init")).stdout, /It passes, and fails with it\.js emptied/);
  assert.match(tree.read("tests/_tide-test/index.qmd"), /ensureInBrowser: default/);
  assert.match(tree.read("tests/site.test.ts"), /testSite/);
});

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
