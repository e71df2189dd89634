import assert from "node:assert/strict";
import { validateWorkflow } from "@action-validator/core";
import { smoke } from "../command.ts";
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
