import assert from "node:assert/strict";
import { validateWorkflow } from "@action-validator/core";
import { smoke } from "../command.ts";
import { stamper } from "../extensions.ts";
import { scratch } from "../scratch.ts";

const WORKFLOW = ".github/workflows/quarto-smoke.yml";
const FILTER = {
  "_extensions/shout/_extension.yml": "title: Shout\ncontributes:\n  filters: [shout.lua]\n",
  "_extensions/shout/shout.lua":
    'function Span(s) if s.classes:includes("loud") then return pandoc.Span(s.content, {class="shout"}) end end',
  "example.qmd": "---\nfilters: [shout]\nbibliography: refs.bib\n---\n\n[Hey]{.loud} ![x](x.png)\n",
};

Deno.test("init writes a test that passes, and fails once the filter does nothing", async () => {
  using tree = scratch(FILTER);
  const cwd = tree.dir;
  assert.equal((await smoke(["init"], { cwd })).code, 0);
  assert.match(tree.read("tests/shout.qmd"), /span\.shout/);
  assert.equal((await smoke([], { cwd })).code, 0);
  tree.write("_extensions/shout/shout.lua", "function Span() end");
  assert.equal((await smoke([], { cwd })).code, 1);
});

Deno.test("init tests each extension that is made here, and names those that it leaves out", async () => {
  using tree = scratch({
    ...stamper("_extensions/red"),
    ...stamper("_extensions/red/_extensions/inner"),
    ...stamper("blue/_extensions/blue"),
    ...stamper("docs/_extensions/acme/grey"),
    "docs/_quarto.yml": "project:\n  type: website\n",
    "_extensions/idle/_extension.yml": "contributes:\n  filters: [idle.lua]\n  engines: [a]\n",
    "_extensions/idle/idle.lua": 'function Pandoc() quarto.log.warning("idle") end',
    "_extensions/torn/_extension.yml": "contributes: [",
  });
  const cwd = tree.dir;
  const { stdout } = await smoke(["init"], { cwd });
  assert.match(stdout, /idle\.qmd\n.*but also with the extension emptied/);
  assert.match(stdout, /left out part of _extensions\/idle\n +its engines/);
  assert.match(stdout, /left out _extensions\/torn\n.*_extension\.yml:1: /);
  assert.match(stdout, /left out docs\/_extensions\n +acme\/grey: installed/);
  assert.match(stdout, /inner: embedded/);
  assert.match(
    tree.read(".quarto-smoke.yml"),
    /strict: true[^]*baseline: [^]*project-formats: true/,
  );
  assert.equal((await smoke(["-n1"], { cwd })).code, 0);
  tree.write("_extensions/red/red.lua", "");
  tree.write("blue/_extensions/blue/_extension.yml", "contributes:\n  filters: [gone.lua]\n");
  tree.write("_extensions/idle/idle.lua", 'function Pandoc() quarto.log.warning("new") end');
  assert.match((await smoke(["-n1"], { cwd })).stdout, /3 tests: 3 failed/);
});

Deno.test("init explains a test that fails from the start, there and in the test", async () => {
  using tree = scratch({ ...stamper("_extensions/red"), "_extensions/red/red.lua": "not Lua" });
  assert.match((await smoke(["init"], { cwd: tree.dir })).stdout, /It fails here: .*red\.lua/);
  assert.match(tree.read("tests/red.qmd"), /# This failed when it was written: .*red\.lua/);
});

Deno.test("init overwrites nothing", async () => {
  using tree = scratch({ ...FILTER, "tests/shout.qmd": "mine", [WORKFLOW]: "mine too" });
  const { code, stdout } = await smoke(["init"], { cwd: tree.dir });
  assert.deepEqual([code, stdout.match(/kept/g).length], [0, 2]);
  assert.deepEqual([tree.read("tests/shout.qmd"), tree.read(WORKFLOW)], ["mine", "mine too"]);
  assert.equal((await smoke(["init", "gone"], { cwd: tree.dir })).code, 2);
});

Deno.test("init's workflow installs from package.json only what another machine can", async () => {
  const sources = { "git+https://example.com/a.git": true, "file:../a.tgz": false };
  for (const [source, isShared] of Object.entries(sources)) {
    using tree = scratch({
      "_quarto.yml": "project:\n  type: website\n",
      "package.json": JSON.stringify({ devDependencies: { "quarto-smoke": source } }),
    });
    const { stdout } = await smoke(["init"], { cwd: tree.dir });
    assert.match(tree.read("tests/site.test.ts"), /testSite/);
    assert.deepEqual(validateWorkflow(tree.read(WORKFLOW)).errors, []);
    assert.equal(tree.read(WORKFLOW).includes("FILL_IN"), !isShared);
    assert.equal(stdout.includes("FILL_IN"), !isShared);
  }
});

Deno.test("doctor names what tests lack, and how to restore environments", async () => {
  using tree = scratch({
    "tests/r.qmd": "```{r}\n1\n```\n",
    "tests/pdf.qmd": "---\nformat: pdf\n---\n",
    "tests/asks.qmd": "---\n_quarto:\n  tests:\n    run: { requires: [julia] }\n---\n",
    "tests/plain.qmd": "Shown, not run:\n\n```r\n1\n```\n",
    "renv.lock": "{}",
    "tests/uv.lock": "",
    "tests/pyproject.toml": "",
  });
  const env = { PATH: "", HOME: tree.dir, APPDATA: tree.dir };
  const { code, stdout } = await smoke(["doctor"], { cwd: tree.dir, env });
  assert.equal(code, 0);
  assert.match(stdout, /missing +Warm workers/);
  assert.match(stdout, /3 of 4 document tests/);
  assert.match(stdout, /fails +tests\/r\.qmd \(html\): needs Quarto \(code cells\), R \(R code\)/);
  assert.match(stdout, /fails +tests\/pdf\.qmd \(pdf\): .*TeX/);
  assert.match(stdout, /skipped +tests\/asks\.qmd \(html\): needs Julia/);
  assert.match(stdout, /renv\.lock: .*renv::restore.*\n +tests\/uv\.lock: uv sync --frozen\n +Run/);
});
