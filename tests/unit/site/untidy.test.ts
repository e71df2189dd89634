import assert from "node:assert/strict";
import { check, copyOf, damageTests } from "./sites.ts";

const BEANS = "posts/beans.qmd";
const PAGE = '<html><head><meta name="generator" content="quarto-1.8.0"></head><body>' +
  '<main class="content">TEXT</main></body></html>';
const page = (html) => PAGE.replace("TEXT", html);
const NOTEBOOK = '{"cells": []}';
const KALE = "The kale stood through nine weeks of frost and still fed the whole street in March.";

/** A page that the sitemap and llms.txt have, and the search index does not. */
function addUnsearched(s, html, name = "extra.html", source = "---\ntitle: Extra\n---\n") {
  s.write("extra.qmd", source);
  s.write(`_site/${name}`, page(html));
  const url = "https://example.org/garden";
  s.edit("_site/sitemap.xml", "</urlset>", `<url><loc>${url}/${name}</loc></url></urlset>`);
  s.append("_site/llms.txt", `\n- [Extra](${url}/extra.llms.md)\n`);
}

function translate(s, front = "title: Fèves") {
  s.append("_quarto.yml", "babelquarto:\n  languages: [fr]\n");
  s.write("posts/beans.fr.qmd", `---\n${front}\n---\n`);
  s.write("_site/fr/posts/beans.html", page("<p>Semez en novembre.</p>"));
}

damageTests("blog-clean", [
  ["YAML that only Quarto accepts is no fault", (s) => {
    s.edit("_quarto.yml", "Notes from the allotment", '"Notes from\nthe allotment"');
    s.edit(BEANS, "categories:", "categories: [old]\ncategories:");
  }, []],
  [
    "a filter may put braces around a single choice",
    (s) => s.edit("index.qmd", "  feed:", '  exclude: {title: "{Broad beans}*"}\n  feed:'),
    ["feed-item-extra index.qmd", "listing-item-extra index.qmd"],
  ],
  [
    "a listing sorts by a page's first YAML block alone",
    (s) => s.append(BEANS, "\n---\ndate: 2026-11-01\n---\n"),
    [],
  ],
  ["a notebook beside a script of its name is no page", (s) => {
    s.write("sums.ipynb", NOTEBOOK);
    s.write("sums.py", "print(1)\n");
  }, []],
  [
    "markdown that another format left beside its source is no page",
    (s) => s.write("posts/beans-markdown.md", "Left over."),
    [],
  ],
  ["a format from an extension brings its settings", (s) => {
    const formats = "{common: {search: false}, html: {output-ext: htm}}";
    s.write("_extensions/me/plot/_extension.yml", `contributes:\n  formats: ${formats}\n`);
    addUnsearched(s, "<p>Words.</p>", "extra.htm", "---\nformat: plot-html\n---\n");
  }, []],
  [
    "text outside a page's empty sections does not put it in the search index",
    (s) => addUnsearched(s, '<section id="s" class="level2"><h2></h2></section><a>To the top</a>'),
    [],
  ],
  [
    "a paragraph before those sections does",
    (s) => addUnsearched(s, '<p>Words.</p><section id="s" class="level2"></section>'),
    "page-not-in-search extra.qmd",
  ],
  ["babelquarto's translations are in a folder of their own", (s) => translate(s), []],
  [
    "a translation that is a draft must be gone from that folder",
    (s) => translate(s, "draft: true"),
    "draft-page posts/beans.fr.qmd",
  ],
  ["the pages of another site inside the output are not orphans", (s) => {
    s.write("_site/de/index.html", page("<p>Hallo.</p>"));
    s.write("_site/de/search.json", "[]");
  }, []],
  ["front matter that starts with a blank line still marks a draft", (s) => {
    s.write("kale.qmd", "---\n\ntitle: Kale\ndraft: true\n---\n");
    s.write("_site/kale.html", page("<p>title: Kale draft: true</p>"));
  }, "draft-page kale.qmd"],
  ["a hidden draft is not blamed for a leaked one that borrows from it", (s) => {
    s.append("posts/slugs.qmd", `\n${KALE}\n`);
    s.write("kale.qmd", "---\ndraft: true\n---\n\nRewritten since.\n");
    s.write("_site/kale.html", page(`<p>${KALE}</p>`));
  }, ["?draft-text posts/slugs.qmd", "draft-page kale.qmd"]],
]);

Deno.test("a byte-order mark is named as the cause of a leak and of an absent listing", async () => {
  using site = copyOf("blog-clean");
  site.write("kale.qmd", "\ufeff---\ndraft: true\n---\n");
  site.write("_site/kale.html", page("<p>Kale.</p>"));
  site.write("archive.qmd", "\ufeff---\nlisting: {id: lost}\n---\n");
  const { findings } = await check(site.dir);
  assert.deepEqual(
    findings.map(({ rule, fix }) => [rule, /byte-order mark/.test(fix)]).sort(),
    [["draft-page", true], ["listing-absent", true]],
  );
});

Deno.test("a draft mark below the top of its page is named as the cause of a leak", async () => {
  using site = copyOf("blog-clean");
  site.append(BEANS, "\n---\ndraft: true\n---\n");
  const { findings } = await check(site.dir);
  assert.match(findings.find(({ rule }) => rule === "draft-in-listing").fix, /at the very top/);
});
