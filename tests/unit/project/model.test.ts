import assert from "node:assert/strict";
import fc from "fast-check";
import { readDate } from "../../../runner/project/dates.ts";
import { executeOption, metadataFor } from "../../../runner/project/formats.ts";
import { pathMatcher } from "../../../runner/project/globs.ts";
import { expectedOutput } from "../../../runner/project/outputs.ts";
import { readSite } from "../../../runner/project/site.ts";
import { listingPagesShowing } from "../../../runner/render/inputs/listed.ts";
import { scratch } from "../../scratch.ts";

const WEBSITE = "project:\n  type: website\n";
const front = (yaml) => `---\n${yaml}\n---\n`;
const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));
const sources = (dir) => [...readSite(dir.dir, []).pages.keys()].sort();

Deno.test("pages are the documents and marked scripts that Quarto would render", () => {
  using dir = scratch({
    "_quarto.yml": `${WEBSITE}  output-dir: docs\n`,
    ...empty(
      "a.qmd",
      "a.html.md",
      "b.Rmd",
      "README.md",
      "_x.qmd",
      ".h/c.qmd",
      "docs/d.md",
      "renv/e.md",
      "plain.py",
    ),
    "spin.R": "#' ---\n#' title: Spin\n#' ---\n1\n",
  });
  assert.deepEqual(sources(dir), ["a.qmd", "b.Rmd", "spin.R"]);
  assert.equal(readSite(dir.dir, []).pages.get("spin.R").metadata.title, "Spin");
});

Deno.test("in project.render a glob matches at any depth, and a plain name does not", () => {
  using dir = scratch({
    "_quarto.yml": `${WEBSITE}  render: [a.md, "*.qmd", "!old/"]\n`,
    ...empty("a.md", "in/a.md", "in/b.qmd", "in/old/c.qmd"),
  });
  assert.deepEqual(sources(dir), ["a.md", "in/b.qmd"]);
});

Deno.test("the nearest `draft` decides, and a draft list overrules it", () => {
  using dir = scratch({
    "_quarto.yml": `${WEBSITE}website:\n  drafts: ['p\\listed.qmd']\n`,
    "p/_metadata.yml": "draft: true",
    "p/deep/held.qmd": "",
    "p/free.qmd": front("draft: false"),
    "p/listed.qmd": front("draft: false"),
    "pdf.qmd": front("format: {html: default, pdf: {draft: true}}"),
  });
  const drafts = [...readSite(dir.dir, []).pages.values()].filter(({ draft }) => draft);
  assert.deepEqual(drafts.map(({ source, draft }) => `${source} ${draft.file}`), [
    "p/deep/held.qmd p/_metadata.yml",
    "p/listed.qmd _quarto.yml",
  ]);
});

Deno.test("an output is expected where Quarto would put it", () => {
  using dir = scratch({
    "alone.md": "",
    "site/_quarto.yml": WEBSITE,
    "site/_quarto-b.yml": "project: {output-dir: b}",
    "site/p/a.qmd": front("format:\n  docx: {output-file: report}"),
    "site/_left-out.qmd": "",
    "book/_quarto.yml":
      "project: {type: book}\nbook: {title: 'Lock: a manual', chapters: [index.qmd, p/two.qmd]}",
    "book/index.qmd": "",
    "book/p/two.qmd": "",
  });
  for (
    const [source, format, profiles, output] of [
      ["alone.md", "gfm+emoji", [], "alone-gfm.md"],
      ["alone.md", "acm-pdf", [], "alone.pdf"],
      ["site/p/a.qmd", "revealjs", [], "site/_site/p/a.html"],
      ["site/p/a.qmd", "docx", ["b"], "site/b/p/report.docx"],
      ["site/_left-out.qmd", "html", [], "site/_left-out.html"],
      ["book/index.qmd", "epub", [], "book/_book/Lock--a-manual.epub"],
      ["book/p/two.qmd", "latex", [], "book/_book/book-latex/Lock--a-manual.tex"],
      ["book/index.qmd", "asciidoc", [], "book/_book/book-asciidoc/Lock--a-manual.adoc"],
      ["book/p/two.qmd", "asciidoc", [], "book/_book/book-asciidoc/p/two.adoc"],
    ]
  ) assert.equal(expectedOutput(dir.path(source), format, profiles), dir.path(output));
});

Deno.test("a listing page shows the changed files that it could list, deleted ones too", () => {
  using dir = scratch({
    "_quarto.yml": WEBSITE,
    "blog.qmd": front("listing: {contents: posts}"),
    "links.qmd": front("listing: {contents: links.yml}"),
    "links.yml": "- path: about.qmd",
    "posts/now-draft.qmd": front("draft: true"),
    "about.qmd": "",
  });
  const posts = ["posts/now-draft.qmd", "posts/deleted.qmd", "posts/_metadata.yml"].map((n) =>
    dir.path(n)
  );
  const changed = [
    ...posts,
    dir.path("about.qmd"),
    dir.path("posts/photo.png"),
    dir.path("other.qmd"),
  ];
  assert.deepEqual([...listingPagesShowing(dir.dir, [], changed)], [
    [dir.path("blog.qmd"), posts],
    [dir.path("links.qmd"), [dir.path("about.qmd")]],
  ]);
});

Deno.test("a listing of all files in a folder shows the last one that was no page", () => {
  using dir = scratch({
    "_quarto.yml": WEBSITE,
    "index.qmd": front("listing: {contents: talks/*}"),
    "talks/a.qmd": "",
  });
  const deleted = [dir.path("talks/slides.pdf")];
  assert.deepEqual([...listingPagesShowing(dir.dir, [], deleted)], [
    [dir.path("index.qmd"), deleted],
  ]);
});

Deno.test("a listing page shows the pictures of its items, and of no other page", () => {
  using dir = scratch({
    "_quarto.yml": WEBSITE,
    "index.qmd": front("listing: {contents: posts}"),
    "posts/a/index.qmd": front("image: my cover.png"),
    "posts/b.qmd": "![](/first.svg)",
    "about.qmd": front("image: me.png"),
  });
  const shown = [dir.path("posts/a/my cover.png"), dir.path("first.svg")];
  assert.deepEqual([...listingPagesShowing(dir.dir, [], [...shown, dir.path("me.png")])], [
    [dir.path("index.qmd"), shown],
  ]);
});

Deno.test("dates are read in their usual spellings, and doubtful ones are not guessed", () => {
  for (
    const text of [
      "2026-03-05",
      "2026-3-5",
      "03/05/2026",
      "3-5-2026",
      "March 5, 2026",
      "5 Mar 2026",
    ]
  ) {
    assert.equal(readDate(text)?.time, Date.UTC(2026, 2, 5), text);
  }
  assert.equal(readDate("2026-03-05T01:00:00+01:00").time, Date.UTC(2026, 2, 5));
  for (const text of ["today", "25/03/2026", "2026-02-30", "3/5/26", 2026]) {
    assert.equal(readDate(text), undefined);
  }
});

Deno.test("a file's own name matches it, whatever its characters", () => {
  const name = fc.stringMatching(/^[a-zé ()[\]{}+!$^|',-]{1,12}$/);
  fc.assert(fc.property(name, (stem) => pathMatcher("p", `${stem}.qmd`)(`p/${stem}.qmd`)), {
    seed: 1,
  });
});

Deno.test("an option of execute comes from the nearest layer, however each one spells it", () => {
  const option = (name, ...layers) =>
    executeOption({ metadata: metadataFor("html", layers) }, name);
  assert.equal(option("freeze", { execute: { freeze: "auto" } }, { freeze: false }), false);
  assert.equal(option("freeze", { freeze: "auto" }, { execute: { freeze: false } }), false);
  assert.equal(option("freeze", { freeze: true }, { execute: { echo: false } }), true);
  assert.equal(
    option("echo", { execute: { echo: true }, format: { html: { echo: false } } }),
    false,
  );
  assert.equal(option("echo", { execute: { echo: false }, echo: true }), true);
  assert.equal(option("enabled", { execute: false }, { execute: { echo: false } }), false);
  assert.equal(option("cache", { title: "A" }), undefined);
});
