import assert from "node:assert/strict";
import { cpSync, existsSync, linkSync, renameSync, symlinkSync } from "node:fs";
import { guardSite } from "../../../runner/guard/guard_site.ts";
import { scratch } from "../../scratch.ts";
import { copyOf, NOW } from "../site/sites.ts";
import { cannot, casesOnDisk } from "../../system.ts";
import { changes, contents, guard, UNCHANGED } from "./guarded.ts";

const KEPT_NOTE = /.*These files are kept.*\n/;
const withLinks = { ignore: cannot("make links") };

Deno.test("--dry-run lists what a real run removes, and changes nothing", async () => {
  using site = copyOf("blog-leaks");
  const before = contents(site.dir);
  const { code, said } = await guard(site, { dryRun: true });
  assert.deepEqual([code, changes(before, site.dir)], [0, UNCHANGED]);
  assert.equal(
    said.replaceAll("Would remove", "Removed"),
    (await guard(site)).said.replace(KEPT_NOTE, ""),
  );
});

Deno.test("--dry-run fails where it could not look", async () => {
  using site = copyOf("blog-leaks");
  site.remove("_site");
  assert.deepEqual((await guard(site, { dryRun: true })).found, ["site-output _quarto.yml"]);
});

Deno.test(
  "a linked or hard-linked file is unlinked or replaced, and its other name keeps its bytes",
  withLinks,
  async () => {
    for (const link of [symlinkSync, linkSync]) {
      using site = copyOf("blog-leaks");
      using outside = scratch();
      for (
        const [file, name] of [["_site/search.json", "index"], ["_site/posts/talk.html", "deck"]]
      ) {
        renameSync(site.path(file), outside.path(name));
        link(outside.path(name), site.path(file));
      }
      const before = contents(outside.dir);
      await guard(site);
      assert.deepEqual(changes(before, outside.dir), UNCHANGED);
      assert.ok(!existsSync(site.path("_site/posts/talk.html")));
      assert.doesNotMatch(site.read("_site/search.json"), /"href": "posts\/wip-jam/);
    }
  },
);

Deno.test("a linked folder is not entered", withLinks, async () => {
  using site = copyOf("blog-leaks");
  site.remove("_site/posts/data");
  symlinkSync(site.path("posts/data"), site.path("_site/posts/data"));
  await guard(site);
  assert.ok(existsSync(site.path("posts/data/costs.csv")));
});

Deno.test("a file that a source links to is a source", withLinks, async () => {
  for (const path of ["posts/data", "posts/data/costs.csv"]) {
    using site = copyOf("blog-leaks");
    site.remove(path);
    symlinkSync(site.path("_site", path), site.path(path));
    await guard(site);
    assert.ok(existsSync(site.path("posts/data/costs.csv")));
  }
});

async function assertOnlyChecks(site, why) {
  const before = contents(site.dir);
  const { code, said, findings } = await guard(site);
  assert.deepEqual([code, changes(before, site.dir)], [1, UNCHANGED]);
  assert.match(said, why);
  assert.match(
    findings.find(({ page }) => page === "posts/talk.qmd").fix,
    /Set `project.output-dir`/,
  );
}

Deno.test("an output folder that is a link is only checked", withLinks, async () => {
  using site = copyOf("blog-leaks");
  renameSync(site.path("_site"), site.path("_www"));
  symlinkSync("_www", site.path("_site"));
  await assertOnlyChecks(site, /only checked.*a link leads to it/);
});

Deno.test("output among the sources is only checked", async () => {
  using site = copyOf("blog-leaks");
  cpSync(site.path("_site"), site.dir, { recursive: true });
  site.remove("_site");
  site.edit("_quarto.yml", "type: website", "type: website\n  output-dir: .");
  await assertOnlyChecks(site, /only checked.*among the sources/);
});

Deno.test("an output folder that holds the project is only checked", async () => {
  using site = copyOf("blog-leaks");
  using top = scratch();
  cpSync(site.path("_site"), top.dir, { recursive: true });
  site.remove("_site");
  site.edit("_quarto.yml", "type: website", "type: website\n  output-dir: ..");
  cpSync(site.dir, top.path("source"), { recursive: true });
  const before = contents(top.dir);
  assert.equal((await guard({ dir: top.path("source") })).code, 1);
  assert.deepEqual(changes(before, top.dir), UNCHANGED);
});

const FIGURE = "posts/slugs_files/figure-html/the plot.png";
const inPage = (html) => (site) => site.inMain("_site/posts/beans.html", html);
const SPELT = "slugs_files/figure-html/the%20plot.png";

const USES = {
  "an image": inPage(`<img src="${SPELT}">`),
  "a srcset": inPage(`<img srcset="a.png 1x, ${SPELT} 2x">`),
  "an inline style": inPage(`<p style="background: url(&quot;${SPELT}&quot;)">`),
  "its full address": inPage(`<meta content="https://example.org/garden/posts/${SPELT}">`),
  "a style sheet": (site) => site.write("_site/a.css", `p { background: url("${FIGURE}") }`),
  "a theme": (site) =>
    site.write("_site/site_libs/b/a.css", `p{background:url(../../posts/${SPELT})}`),
  "a script": (site) => site.write("_site/js/a.js", `load(base + "the plot.png")`),
  "another format": (site) => site.write("_site/posts/beans.md", `![](${SPELT})`),
  "a link in its PDF": (site) => {
    site.write("posts/plan.qmd", `---\nformat: typst\n---\n\n[Plot](${SPELT})\n`);
    site.write("_site/posts/plan.pdf", "%PDF");
  },
};

for (const [how, use] of Object.entries(USES)) {
  Deno.test(`a draft's figure that a published page uses through ${how} stays`, async () => {
    using site = copyOf("blog-clean");
    const other = "_site/posts/slugs_files/figure-html/own.png";
    for (const file of [`_site/${FIGURE}`, other]) site.write(file, "png");
    use(site);
    const before = contents(site.dir);
    await guard(site);
    assert.deepEqual(changes(before, site.dir), { gone: [other], edited: [] });
  });
}

Deno.test("a published page's figure of the same name does not save a draft's", async () => {
  using site = copyOf("blog-clean");
  for (const page of ["slugs", "beans"]) {
    site.write(`_site/posts/${page}_files/figure-html/plot.png`, "png");
  }
  inPage('<img src="beans_files/figure-html/plot.png">')(site);
  const before = contents(site.dir);
  await guard(site);
  assert.deepEqual(changes(before, site.dir).gone, [
    "_site/posts/slugs_files/figure-html/plot.png",
  ]);
});

Deno.test("a draft's `resources` pattern takes nothing that Quarto made", async () => {
  using site = copyOf("blog-clean");
  site.edit("posts/slugs.qmd", "---\n", '---\nresources: ["/*.json", "/*.xml", "/*.txt"]\n');
  const before = contents(site.dir);
  await guard(site);
  assert.deepEqual(changes(before, site.dir), UNCHANGED);
});

Deno.test("stopped after any step, or in the middle of a write, the next run ends the same", async () => {
  using whole = copyOf("blog-leaks");
  const steps = (await guard(whole)).said.replace(KEPT_NOTE, "").trim().split("\n").length;
  const stride = Math.ceil(steps / casesOnDisk(steps));
  for (let last = steps; last >= 1; last -= stride) {
    using site = copyOf("blog-leaks");
    let taken = 0;
    const say = () => assert.ok(++taken < last, "killed");
    await assert.rejects(
      guardSite({ projectDir: site.dir, profiles: [], now: NOW }, { say }),
      /killed/,
    );
    site.write("_site/.search.json.99999999.smoke-tmp", '[{ "hr');
    await guard(site);
    assert.deepEqual(contents(site.dir), contents(whole.dir));
  }
});
