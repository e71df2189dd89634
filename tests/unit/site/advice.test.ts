import assert from "node:assert/strict";
import { check, copyOf } from "./sites.ts";

const BEANS = "posts/beans.qmd";
const FRESH = { render: { log: [] } };
const front = (s, file, line) => s.edit(file, "---\n", `---\n${line}\n`);

async function fixOf(site, rule, options = {}) {
  const { findings } = await check(site.dir, { rules: [rule], ...options });
  return findings[0].fix;
}

Deno.test("only output that was found there is to be rendered again", async () => {
  using site = copyOf("blog-clean");
  site.remove("_site/posts/beans.html");
  site.copy("_site/index.html", "_site/old.html");
  assert.match(await fixOf(site, "page-missing"), /^Render the whole site again/);
  assert.match(await fixOf(site, "page-missing", FRESH), /will not mend.*`page-missing: off`/);
  assert.equal(await fixOf(site, "page-orphaned", FRESH), "Delete it from the output folder.");
  site.edit("_quarto.yml", "type: website", "type: website\n  post-render: tidy.py");
  for (const options of [{}, FRESH]) {
    assert.match(await fixOf(site, "page-missing", options), /`project.post-render` \(tidy\.py\)/);
  }
});

Deno.test("an output folder that holds the sources is never to be deleted", async () => {
  using site = copyOf("blog-clean");
  front(site, BEANS, "draft: true");
  assert.match(await fixOf(site, "draft-page"), /^Delete the output folder/);
  site.copy("_site/posts/beans.html", "posts/beans.html");
  assert.match(await fixOf(site, "draft-page", { outputDir: site.dir }), /^Delete that file/);
});

for (
  const [cause, fixture, damage, rule, expected] of [
    [
      "a byte-order mark",
      "blog-clean",
      (s) => {
        front(s, BEANS, "output-file: other.html");
        s.edit(BEANS, /^/, "\ufeff");
      },
      "page-missing",
      /byte-order mark/,
    ],
    [
      "an alias",
      "blog-clean",
      (s) => {
        front(s, "posts/leeks.qmd", "aliases: [beans.html]");
        s.write(
          "_site/posts/beans.html",
          "<title>Redirect</title><script>var redirects = {};</script>",
        );
      },
      "page-blank",
      /"beans.html" out of the `aliases` of posts\/leeks\.qmd/,
    ],
    [
      "a # in a name",
      "blog-clean",
      (s) => {
        s.copy(BEANS, "no #1.qmd");
        s.copy("_site/posts/beans.html", "_site/no #1.html");
      },
      "page-not-in-sitemap",
      /Take "#" out/,
    ],
    [
      "a listing's `output-file`",
      "blog-clean",
      (s) => {
        front(s, "index.qmd", "output-file: news.html");
        s.copy("_site/index.html", "_site/news.html");
        s.remove("_site/index.xml");
      },
      "feed-absent",
      /Rename the source to news\.qmd/,
    ],
    [
      "a project that is no website",
      "blog-clean",
      (s) => {
        s.edit("_quarto.yml", "type: website", "output-dir: _site");
        s.edit("_site/archive.html", 'id="listing-by-title"', "");
      },
      "listing-absent",
      /Set `project.type` to `website`/,
    ],
    [
      "a book's address under `website`",
      "book-draft",
      (s) => {
        s.append("_quarto.yml", "website: { site-url: https://example.org }\n");
      },
      "index-absent",
      /Write `book.site-url`/,
    ],
    [
      "`llms-txt` under `book`",
      "book-draft",
      (s) => {
        s.edit("_quarto.yml", "book:\n", "book:\n  llms-txt: true\n");
      },
      "index-absent",
      /Write `website.llms-txt`/,
    ],
    [
      "a draft list in a profile's metadata file",
      "blog-clean",
      (s) => {
        s.append("_quarto.yml", "profile: { default: public }\n");
        s.write("_quarto-public.yml", "metadata-files: [held.yml]\n");
        s.write("held.yml", `website: { drafts: [${BEANS}] }\n`);
      },
      "draft-in-search",
      /from held\.yml into _quarto-public\.yml/,
    ],
  ]
) {
  Deno.test(`the fix names its cause: ${cause}`, async () => {
    using site = copyOf(fixture);
    damage(site);
    assert.match(await fixOf(site, rule), expected);
  });
}

Deno.test("a site with no theme has no text for a search index, and needs none", async () => {
  using site = copyOf("book-draft");
  site.remove("_book/search.json");
  const rules = ["index-absent"];
  assert.deepEqual(await site.findings({ rules }), ["?index-absent _quarto.yml"]);
  for (const name of ["index", "bends"]) site.write(`_book/${name}.html`, "<body><p>Text</p>");
  assert.deepEqual(await site.findings({ rules }), []);
});

Deno.test("a babelquarto book's translation is checked, or said not to be", async () => {
  using site = copyOf("book-draft");
  site.append("_quarto.yml", "babelquarto: { languages: [fr] }\n");
  for (const name of ["index", "bends", "spare"]) site.write(`${name}.fr.qmd`, "# Nœuds\n");
  const rules = ["page-missing"];
  const before = await check(site.dir, { rules });
  assert.deepEqual(before.findings, []);
  assert.match(before.site.unchecked.join(), /translation in fr\/: it is not in the output/);
  site.copy("_book/index.html", "_book/fr/index.fr.html");
  assert.deepEqual(await site.findings({ rules }), ["page-missing bends.fr.qmd"]);
});
