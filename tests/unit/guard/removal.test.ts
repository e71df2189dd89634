import assert from "node:assert/strict";
import { existsSync, renameSync } from "node:fs";
import { smoke } from "../../command.ts";
import { check, copyOf } from "../site/sites.ts";
import { afterRender, changes, contents, guard, UNCHANGED } from "./guarded.ts";

const DECK = '<html><head><meta name="generator" content="quarto-1.9.38"></head><body><p>Slugs</p>';
const redirect = (...targets) =>
  `<html><head><title>Redirect</title><script>var redirects = ${
    JSON.stringify(Object.fromEntries(targets.map((target, at) => [at ? `p${at}` : "", target])))
  };</script></head><body></body></html>`;

Deno.test("every leak that is a file or an index entry goes, and what remains fails", async () => {
  using site = copyOf("blog-leaks");
  const before = contents(site.dir);
  const { code, said, found } = await guard(site);
  const inSite = (names) => names.split(" ").map((name) => `_site/${name}`);
  assert.deepEqual(changes(before, site.dir), {
    gone: inSite(
      "posts/data/costs.csv posts/menu.docx posts/menu.md posts/talk.html posts/wip-jam.html posts/wip-jam.llms.md",
    ),
    edited: inSite("index.xml listings.json llms.txt search.json sitemap.xml"),
  });
  assert.ok(!existsSync(site.path("_site/posts/data")), "an emptied folder goes too");
  assert.match(said, /Removed _site\/posts\/talk\.html: posts\/talk\.qmd is marked `draft: true`/);
  assert.match(said, /Removed 3 items from _site\/index\.xml/);
  assert.equal(code, 1);
  assert.deepEqual(found, [
    "draft-in-listing posts/rye.qmd",
    "draft-in-listing posts/stock.qmd",
    "draft-in-listing posts/wip-jam.qmd",
    "draft-linked posts/cake.qmd",
  ]);
});

for (const name of ["blog-clean", "blog-unlinked", "blog-profiles", "course-clean"]) {
  Deno.test(`${name} passes, byte for byte unchanged`, async () => {
    using site = copyOf(name);
    const before = contents(site.dir);
    const { code, said } = await guard(site);
    assert.deepEqual([code, said, changes(before, site.dir)], [0, "", UNCHANGED]);
  });
}

Deno.test("a draft's formats, figures, source, redirect and resources go, and the site passes", async () => {
  using site = copyOf("blog-clean");
  const clean = contents(site.path("_site"));
  site.append("posts/slugs.qmd", '\n<link href="deck.css">\n');
  for (const folder of ["posts", "_site/posts"]) {
    site.write(`${folder}/deck.css`, "h1 { background: url(trail.png) }");
    site.write(`${folder}/trail.png`, "png");
  }
  site.edit("posts/slugs.qmd", "---\n", "---\nformat: { html: default, pdf: default }\n");
  site.write("_site/posts/slugs.pdf", "%PDF");
  site.write("_site/posts/slugs_files/figure-html/plot-1.png", "png");
  site.write("_site/old/index.html", redirect("../posts/slugs.html"));
  site.copy("posts/slugs.qmd", "_site/posts/slugs.qmd");
  assert.deepEqual((await guard(site)).found, []);
  assert.deepEqual(contents(site.path("_site")), clean);
});

Deno.test("a redirect that also serves a published page stays", async () => {
  using site = copyOf("blog-clean");
  site.write("_site/old.html", redirect("posts/slugs.html", "posts/beans.html"));
  assert.deepEqual((await guard(site)).found, ["draft-redirect posts/slugs.qmd"]);
});

Deno.test("`unlinked` keeps a draft's own files and loses its entries; `visible` loses nothing", async () => {
  for (const [mode, edited] of [["unlinked", ["_site/search.json"]], ["visible", []]]) {
    using site = copyOf("blog-unlinked");
    site.write("_quarto.yml", site.read("_quarto.yml").replace("unlinked", mode));
    site.write("_site/posts/slugs.pdf", "%PDF");
    site.edit("_site/search.json", "[", '[{ "href": "posts/slugs.html" },');
    const before = contents(site.dir);
    await guard(site);
    assert.deepEqual(changes(before, site.dir), { gone: [], edited });
  }
});

Deno.test("a book loses its draft chapter, and fails while its sidebar names it", async () => {
  using site = copyOf("book-draft");
  const before = contents(site.dir);
  const { found, findings } = await guard(site);
  assert.deepEqual(changes(before, site.dir), {
    gone: ["_book/hitches.html"],
    edited: ["_book/search.json"],
  });
  assert.deepEqual(found, ["draft-linked hitches.qmd"]);
  assert.match(findings[0].fix, /out of `book.chapters`/);
});

Deno.test("the moment comes from QUARTO_SMOKE_AT", async () => {
  using site = copyOf("course-clean");
  const { said } = await guard(site, { env: { QUARTO_SMOKE_AT: "2026-09-08" } });
  assert.match(said, /Removed _site\/notes\/mercator\.html: .* is scheduled for 2026-09-09/);
});

Deno.test("after a render, Quarto's profile and output folder count, whatever the flags say", async () => {
  using site = copyOf("blog-clean");
  site.write("_quarto-shy.yml", "website:\n  drafts: [posts/beans.qmd]\n");
  renameSync(site.path("_site"), site.path("public"));
  const env = afterRender(site, { QUARTO_PROFILE: "shy", QUARTO_PROJECT_OUTPUT_DIR: "public" });
  assert.match((await guard(site, { env, profile: ["other"] })).said, /public\/posts\/beans\.html/);
});

Deno.test("a rule that is off for a page spares its files", async () => {
  using site = copyOf("blog-leaks");
  site.append(
    "_quarto.yml",
    "quarto-smoke:\n  rules:\n    draft-format: { ignore: [posts/menu.qmd] }\n",
  );
  await guard(site);
  const isThere = (name) => existsSync(site.path("_site/posts", name));
  assert.deepEqual(["menu.docx", "talk.html"].map(isThere), [true, false]);
});

Deno.test("a baseline excuses what remains, under the project's default profile too, and spares no file", async () => {
  using site = copyOf("blog-leaks");
  site.append("_quarto.yml", "profile:\n  default: web\n");
  await smoke(["site", "--no-render", "--update-baseline"], { cwd: site.dir });
  const env = afterRender(site, { QUARTO_PROFILE: "web" });
  const { code, said } = await guard(site, { env, baseline: true });
  assert.deepEqual([code, /Removed .*talk\.html/.test(said)], [0, true]);
  assert.equal((await guard(site, { env })).code, 1);
});

Deno.test("a test's render is cleaned and never failed, and keeps the document that it tests", async () => {
  using site = copyOf("blog-leaks");
  const env = {
    QUARTO_SMOKE_RENDER: "project",
    QUARTO_PROJECT_OUTPUT_DIR: site.path("_site"),
    QUARTO_PROJECT_OUTPUT_FILES: "_site/posts/talk.html\n_site/index.html",
  };
  assert.equal((await guard(site, { env })).code, 0);
  const isThere = (name) => existsSync(site.path("_site/posts", name));
  assert.deepEqual(["menu.docx", "talk.html"].map(isThere), [false, true]);
});

Deno.test("the advice is the step that the project still lacks", async () => {
  using site = copyOf("blog-leaks");
  const advice = async (options) =>
    (await check(site.dir, options)).findings.find(({ page }) => page === "posts/talk.qmd").fix;
  assert.match(
    await advice(),
    /Add `post-render: quarto-smoke guard` under `project` in _quarto.yml/,
  );
  site.write("node_modules/.bin/quarto-smoke", "");
  site.edit("_quarto.yml", "type: website", "type: website\n  post-render: tidy.py");
  assert.match(await advice(), /`node node_modules\/\S+\/bin.js guard` as the last step/);
  site.edit("_quarto.yml", "tidy.py", "[quarto-smoke guard, tidy.py]");
  assert.match(await advice(), /^Run `quarto-smoke guard`/);
  assert.match(await advice({ render: { log: [] } }), /^Make the guard the last/);
});

Deno.test("after a whole render, no leak is met with the advice to render again", async () => {
  using site = copyOf("blog-stale");
  site.write("_site/posts/slugs.html", DECK);
  const fixes = async (options) =>
    (await check(site.dir, options)).findings.filter(({ rule }) => rule.startsWith("draft-"))
      .filter(({ fix }) => /^(Delete the output|Render)/.test(fix));
  assert.ok((await fixes()).length > 3);
  assert.deepEqual(await fixes({ render: { log: [] } }), []);
});
