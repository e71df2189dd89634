import assert from "node:assert/strict";
import { smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { copyOf } from "../unit/site/sites.ts";

const FILE = "quarto-smoke-baseline.json";

Deno.test("a site with old findings starts from a baseline, and fails only on new ones", async () => {
  using site = copyOf("blog-clean");
  const check = (...args) => smoke(["site", "--no-render", ...args], { cwd: site.dir });
  const page = site.read("_site/posts/beans.html");
  site.write("_site/posts/beans.html", "");
  site.remove("_site/sitemap.xml");
  assert.match((await check("--baseline")).stderr, /does not exist\n.*--update-baseline/);

  const updated = await check("--update-baseline", "--strict");
  assert.equal(updated.code, 0);
  assert.match(updated.stdout, /quarto-smoke-baseline\.json holds \d+ findings/);

  site.write(".quarto-smoke.yml", "quarto-smoke:\n  defaults: { strict: true, baseline: true }\n");
  const known = await check("--reporter=json");
  const [result] = known.json().tests;
  assert.deepEqual([known.code, result.findings], [0, []]);
  assert.ok(result.known.some(({ rule }) => rule === "page-blank"));

  site.write("_site/posts/beans.html", page);
  site.remove("_site/llms.txt");
  const { code, stdout } = await check();
  assert.equal(code, 1);
  assert.match(stdout, /error\[index-absent\] _site\/llms\.txt/);
  assert.match(stdout, /Gone from .*\n(?:.*\n)* +posts\/beans\.qmd: .*\[page-blank\]/);
  assert.doesNotMatch(stdout, /sitemap/);

  const before = site.read(FILE);
  site.remove("_site");
  assert.equal((await check("--update-baseline")).code, 1);
  assert.equal(site.read(FILE), before);
});

Deno.test("a baseline holds a document's warnings under --strict and the cache", async () => {
  const document = (note) => `---\ntitle: A\n---\n\nText.\n\n[^${note}]: Unused.\n`;
  using tree = scratch({
    "tests/a.md": document("one"),
    ".quarto-smoke.yml": "quarto-smoke:\n  defaults: { strict: true, baseline: ci/known.json }\n",
  });
  const run = (...args) => smoke(["a.md", "--cache", ...args], { cwd: tree.path("tests") });
  assert.equal((await run("--update-baseline")).code, 0);
  assert.match((await run()).stdout, /1 passed \(1 cached\) · baseline: 1 known/);
  tree.write("ci/known.json", tree.read("ci/known.json").replace("one", "two"));
  assert.equal((await run()).code, 1);
});

Deno.test("--output-dir checks a checkout of gh-pages, and renders nothing", async () => {
  using site = copyOf("blog-clean");
  using pages = scratch();
  Deno.renameSync(site.path("_site"), pages.path("out"));
  Deno.renameSync(site.dir, pages.path("blog"));
  Deno.mkdirSync(site.dir);
  for (const name of [".git/old.html", "CNAME", ".nojekyll"]) pages.write(`out/${name}`, "");
  const check = (dir) => smoke(["site", "blog", `--output-dir=${dir}`], { cwd: pages.dir });
  assert.match((await check("out")).stdout, /PASS .* existing output/);
  pages.write("out/posts/beans.html", "");
  const { code, stdout } = await check("out");
  assert.equal(code, 1);
  assert.match(stdout, /error\[page-blank\] out\/posts\/beans\.html/);
  assert.match(stdout, /rerun: .* --output-dir=out/);
  assert.match((await check("typo")).stdout, /does not exist\n.*fix: Give --output-dir/);
});

Deno.test("with no arguments, a site that has no tests is checked; nothing else is", async () => {
  using site = copyOf("blog-clean");
  const run = (...args) => smoke(["--no-render", ...args], { cwd: site.dir });
  const { code, stdout } = await run();
  assert.equal(code, 0);
  assert.match(stdout, /PASS .* \. \(site\)/);
  assert.match((await run("--filter=x")).stderr, /nothing to run/);
  site.edit("_quarto.yml", "type: website", "type: default");
  assert.match((await run()).stderr, /nothing to run/);
});

Deno.test("init makes a site strict, and leaves its other defaults in force", async () => {
  using site = copyOf("blog-clean");
  site.append("_quarto.yml", "quarto-smoke:\n  defaults: { no-render: true }\n");
  site.remove("_site/sitemap.xml");
  const run = (...args) => smoke(args, { cwd: site.dir });
  assert.match((await run("init")).stdout, /strict.*\n.*--update-baseline/);
  assert.match((await run("site")).stdout, /error\[index-absent\]/);
  site.append(".quarto-smoke.yml", "    update-baseline: true\n");
  assert.match((await run("site")).stderr, /no finding could ever fail/);
  site.write(".quarto-smoke.yml", "quarto-smoke:\n  rules: { page-blank: off }\n");
  assert.match((await run("site")).stderr, /rules are not read from it/);
});
