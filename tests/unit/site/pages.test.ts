import assert from "node:assert/strict";
import { RULES, SECTIONS } from "../../../runner/verify/site/rules/table.ts";
import { ROOT } from "../../command.ts";
import { cannot } from "../../system.ts";
import { check, copyOf, damageTests } from "./sites.ts";

const BEANS = "posts/beans.qmd";
const rules = (text) => `quarto-smoke:\n  rules:\n    ${text}\n`;
const linkToDraft = (s) => s.inMain("_site/posts/beans.html", '<a href="quince.html">x</a>');

damageTests("blog-clean", [
  [
    "a published page must exist",
    (s) => s.remove("_site/posts/beans.html"),
    `page-missing ${BEANS}`,
  ],
  [
    "a published page's second format gets a warning when it is missing",
    (s) => s.edit(BEANS, "---\n", "---\nformat: {html: default, docx: default}\n"),
    `?page-missing ${BEANS}`,
  ],
  [
    "a published page must not be blank",
    (s) => s.copy("_site/posts/quince.html", "_site/posts/beans.html"),
    `page-blank ${BEANS}`,
  ],
  [
    "an empty file is a blank page",
    (s) => s.write("_site/posts/beans.html", ""),
    `page-blank ${BEANS}`,
  ],
  [
    "a published page must be in the search index",
    (s) => s.edit("_site/search.json", /beans\.html/g, "leeks.html"),
    `page-not-in-search ${BEANS}`,
  ],
  ["a page with `search: false` need not be", (s) => {
    s.edit("_site/search.json", /beans\.html/g, "leeks.html");
    s.edit(BEANS, "---\n", "---\nsearch: false\n");
  }, []],
  ["nor need a page that has only headings", (s) => {
    s.edit("_site/search.json", /beans\.html/g, "leeks.html");
    s.edit(
      "_site/posts/beans.html",
      /<main[^]*<\/main>/,
      '<main><section id="a" class="level2"><h2>Soon</h2></section></main>',
    );
  }, []],
  [
    "a published page must be in the sitemap",
    (s) => s.edit("_site/sitemap.xml", "beans", "leeks"),
    `page-not-in-sitemap ${BEANS}`,
  ],
  [
    "a sitemap may name a folder for its index page",
    (s) => s.edit("_site/sitemap.xml", /index\.html/g, ""),
    [],
  ],
  [
    "a published page must be in llms.txt",
    (s) => s.edit("_site/llms.txt", "beans.llms", "leeks.llms"),
    `page-not-in-llms ${BEANS}`,
  ],
  [
    "a missing index gets a warning",
    (s) => s.remove("_site/sitemap.xml"),
    "?index-absent _quarto.yml",
  ],
  [
    "an index with a merge conflict in it is an error",
    (s) => s.edit("_site/search.json", "[", "[\n<<<<<<< HEAD"),
    "output-unreadable _site/search.json",
  ],
  [
    "a page whose source is gone gets warnings, and one error for the indexes",
    (s) => s.remove("posts/apples"),
    [
      "?page-orphaned posts/apples/index.html",
      "withdrawn-in-index posts/apples/index.html",
      "?listing-item-extra archive.qmd",
      "?listing-item-extra index.qmd",
      "?feed-item-extra index.qmd",
    ],
  ],
  [
    "a date that is still to come gets a warning",
    (s) => s.edit("archive.qmd", "---\n", "---\ndate: December 25, 2026\n"),
    "?page-future-date archive.qmd",
  ],
  [
    "broken front matter is an error on that page alone",
    (s) => s.edit(BEANS, "[veg]", "[veg"),
    `source-unreadable ${BEANS}`,
  ],
  ["a missing output folder is an error", (s) => s.remove("_site"), "site-output _quarto.yml"],
  ["so is one with no pages", (s) => {
    s.remove("_site");
    s.write("_site/.nojekyll", "");
  }, "site-output _quarto.yml"],
  [
    "so is a project that renders nothing",
    (s) => s.edit("_quarto.yml", "type: website", "type: website\n  render: [none.qmd]"),
    "site-output _quarto.yml",
  ],
  [
    "a broken _quarto.yml is an error",
    (s) => s.append("_quarto.yml", "a: [\n"),
    "site-config _quarto.yml",
  ],
  ["a link that loops in the output does no harm", (s) => {
    if (!cannot("make links")) Deno.symlinkSync(".", s.path("_site/loop"));
  }, []],
  ["a rule can be switched off for other paths and still apply", (s) => {
    linkToDraft(s);
    s.append("_quarto.yml", rules("draft-linked: { ignore: [posts/ideas/] }"));
  }, "draft-linked posts/quince.qmd"],
  [
    "a switch of the wrong shape is an error",
    (s) => s.append("_quarto.yml", rules("draft-linked: { ignores: a }")),
    "site-config _quarto.yml",
  ],
]);

for (const setting of ["off", "false", '{ ignore: "posts/q*.qmd" }']) {
  Deno.test(`a rule set to ${setting} is silent, and the summary says so`, async () => {
    using site = copyOf("blog-clean");
    linkToDraft(site);
    site.append("_quarto.yml", rules(`draft-linked: ${setting}`));
    const verdict = await check(site.dir);
    assert.deepEqual(verdict.findings, []);
    assert.deepEqual(verdict.site.unchecked, ["draft-linked: switched off for posts/quince.qmd"]);
  });
}

Deno.test("a misspelt rule is refused with its line and the likely name", async () => {
  using site = copyOf("blog-clean");
  site.append("_quarto.yml", rules("draft-linkd: off"));
  const [{ severity, line, fix }] = (await check(site.dir)).findings;
  assert.deepEqual([severity, line, fix], ["error", 15, 'Did you mean "draft-linked"?']);
});

Deno.test("the manual has a row for every rule", () => {
  const manual = ["sites.md", "hidden-content.md", "breakage.md", "browser.md"]
    .map((name) => Deno.readTextFileSync(`${ROOT}/docs/${name}`)).join("");
  const names = Object.keys(RULES).filter((rule) => !(rule in SECTIONS.schedule));
  assert.deepEqual(names.filter((rule) => !manual.includes(`| \`${rule}\``)), []);
});
