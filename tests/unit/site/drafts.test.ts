import { zipSync } from "fflate";
import { Buffer } from "node:buffer";
import { damageTests } from "./sites.ts";

const QUINCE = "posts/quince.qmd";
const SECRET = "Take out crossing wood in deep winter and leave the tips alone.";
const LONG =
  "The old tree by the wall was planted before the war and nobody has dared to cut it since.";
const BEANS = "_site/posts/beans.html";
const page = (body, version = "1.10.18") =>
  `<html><head><meta name="generator" content="quarto-${version}"></head><body>${body}</body></html>`;
const redirect = (to) =>
  `<html><head><title>Redirect</title><script>\nvar redirects = {"":"${to}"};\n</script></head></html>`;
const utf16 = (text) => new Uint8Array(new Uint16Array([0xfeff, ...Buffer.from(text)]).buffer);

function ageTo(site, version) {
  for (
    const name of [
      "index",
      "archive",
      "posts/beans",
      "posts/leeks",
      "posts/onions",
      "posts/apples/index",
    ]
  ) {
    site.edit(`_site/${name}.html`, "quarto-1.10.18", `quarto-${version}`);
  }
  for (const name of ["quince", "slugs", "ideas/pond"]) site.remove(`_site/posts/${name}.html`);
  site.write("_site/posts/quince.html", page(SECRET, version));
}

damageTests("blog-clean", [
  [
    "a draft's whole page is a leak",
    (s) => s.write("_site/posts/quince.html", page("Hello")),
    `draft-page ${QUINCE}`,
  ],
  [
    "a format that a draft once had is a leak",
    (s) => s.write("_site/posts/quince.tex", "x"),
    `draft-format ${QUINCE}`,
  ],
  ["a draft's figure is a leak, and its libraries are not", (s) => {
    s.write("_site/posts/quince_files/figure-html/a.png", "x");
    s.write("_site/posts/slugs_files/libs/plot.js", "x");
  }, `draft-figure ${QUINCE}`],
  ["an image that only a draft uses is a leak", (s) => {
    s.append(QUINCE, "\n![](<img/my tree.png>)");
    for (const top of ["", "_site/"]) s.write(`${top}posts/img/my tree.png`, "x");
  }, `draft-resource ${QUINCE}`],
  ["a file that a published page's code also reads is no leak", (s) => {
    s.append(QUINCE, "\n[Yields](yields.csv)");
    const cells = JSON.stringify({ contents: [{ source: 'FileAttachment("yields.csv")' }] });
    s.inMain(BEANS, `<script type="ojs-module-contents">${btoa(cells)}</script>`);
    for (const top of ["", "_site/"]) s.write(`${top}posts/yields.csv`, "1");
  }, []],
  ["a draft's image in a folder that the project copies whole is a warning", (s) => {
    s.edit("_quarto.yml", "type: website", "type: website\n  resources: [posts/img]");
    s.append(QUINCE, "\n![](img/tree.png)");
    for (const top of ["", "_site/"]) s.write(`${top}posts/img/tree.png`, "x");
  }, `?draft-resource ${QUINCE}`],
  [
    "a copy of a draft's source is a leak",
    (s) => s.copy(QUINCE, `_site/${QUINCE}`),
    `draft-source ${QUINCE}`,
  ],
  [
    "a redirect to a draft is a leak",
    (s) => s.write("_site/old/q.html", redirect("../posts/quince.html")),
    `draft-redirect ${QUINCE}`,
  ],
  ...[
    "quince.html#cuts",
    "quince",
    "/garden/posts/quince.html",
    "http://www.example.org/garden/posts/quince.html",
    "./%71uince.qmd",
  ]
    .map((
      href,
    ) => [
      `a link to a draft as ${href} is a leak`,
      (s) => s.inMain(BEANS, `<a href="${href}">x</a>`),
      `draft-linked ${QUINCE}`,
    ]),
  [
    "a link to a namesake on another site is no leak",
    (s) => s.inMain(BEANS, '<a href="https://example.com/garden/posts/quince.html">x</a>'),
    [],
  ],
  [
    "a draft in listings.json is a leak",
    (s) => s.edit("_site/listings.json", /"items": \[/g, '$&"/posts/quince.html",'),
    `draft-in-listing ${QUINCE}`,
  ],
  [
    "a category that only a draft has is a leak",
    (s) =>
      s.inMain(
        "_site/index.html",
        '<div class="category" data-category="cGVzdHM=">pests <span class="quarto-category-count">(1)</span></div>',
      ),
    "draft-category posts/slugs.qmd",
  ],
  [
    "a draft in a feed is a leak",
    (s) =>
      s.edit(
        "_site/index.xml",
        "<item>",
        "<item><link>https://example.org/garden/posts/quince.html</link></item><item>",
      ),
    `draft-in-feed ${QUINCE}`,
  ],
  [
    "a draft in the search index is a leak",
    (s) => s.edit("_site/search.json", "[", '[{"href": "posts/quince.html#a"},'),
    `draft-in-search ${QUINCE}`,
  ],
  ["a draft in the sitemap is a leak, even under a former site-url", (s) => {
    s.edit(
      "_site/sitemap.xml",
      "<url>",
      "<url><loc>https://example.org/garden/posts/quince.html</loc></url><url>",
    );
    s.edit("_quarto.yml", "example.org/garden", "example.net");
  }, `draft-in-sitemap ${QUINCE}`],
  [
    "a draft in llms.txt is a leak",
    (s) => s.append("_site/llms.txt", "- [Q](posts/quince.llms.md)\n"),
    `draft-in-llms ${QUINCE}`,
  ],
  [
    "a draft's .llms.md is a leak",
    (s) => s.write("_site/posts/quince.llms.md", "# Q"),
    `draft-in-llms ${QUINCE}`,
  ],
  ...Object.entries({
    "a published page": (s) => s.inMain(BEANS, SECRET.replace("deep", "<em>d&#101;ep</em>")),
    "an HTML comment": (s) => s.inMain(BEANS, `<!-- ${SECRET} -->`),
    "another page's search entry": (s) =>
      s.edit("_site/search.json", '"text": "', `$&${SECRET.replace(" and ", "\\nand ")} `),
    "a UTF-16 file": (s) => s.write("_site/notes.txt", utf16(SECRET)),
    "a zip archive": (s) => s.write("_site/all.zip", zipSync({ "q.md": Buffer.from(SECRET) })),
  }).map((
    [place, damage],
  ) => [`a draft's sentence in ${place} is a leak`, damage, `draft-text ${QUINCE}`]),
  ["the text of a file that only a draft includes is the draft's", (s) => {
    s.write("posts/_answer.qmd", LONG);
    s.append(QUINCE, "\n{{< include _answer.qmd >}}");
    s.inMain(BEANS, LONG);
  }, `draft-text ${QUINCE}`],
  ["a draft's text is found in a language with no spaces", (s) => {
    const text = "冬のあいだに交差した枝を切り落とし、先端の芽はそのまま残しておきます。";
    s.append(QUINCE, `\n${text}`);
    s.inMain(BEANS, text);
  }, `draft-text ${QUINCE}`],
  ["a paragraph that a published page has too is no leak, whatever its markup", (s) => {
    s.append(QUINCE, `\n${LONG}`);
    s.append("posts/beans.qmd", `\n${LONG.replace("before", "before^[In spring.]")}`);
    s.inMain(BEANS, LONG);
  }, []],
  ["a title that a draft quotes and a bibliography prints is no leak", (s) => {
    s.append(QUINCE, `\n${LONG}`);
    s.write("refs.bib", `@book{a, title = {${LONG}}}`);
    s.inMain(BEANS, LONG);
  }, []],
  ["a draft is not blamed for text that it shares with one that leaked", (s) => {
    for (const source of [QUINCE, "posts/slugs.qmd"]) s.append(source, `\n${LONG}`);
    s.write("_site/posts/quince.html", page(LONG));
  }, `draft-page ${QUINCE}`],
  [
    "a draft list that names no page gets a warning",
    (s) => s.edit("_quarto.yml", "  drafts:", "$&\n    - posts/slug.qmd"),
    "?draft-list-unmatched _quarto.yml",
  ],
  ...["1.4.557", "99.9.9"].map((
    version,
  ) => [`a whole, linked draft from Quarto ${version}, which blanked none, is a warning`, (s) => {
    ageTo(s, version);
    s.inMain(BEANS, '<a href="quince.html">x</a>');
  }, `?draft-page ${QUINCE}`]),
  ["a draft in the search index is a leak before 1.5 too", (s) => {
    ageTo(s, "1.3.450");
    s.edit("_site/search.json", "[", '[{"href": "posts/quince.html"},');
  }, [`?draft-page ${QUINCE}`, `draft-in-search ${QUINCE}`]],
  ["a draft saved with a byte-order mark, CRLF and `True` is still a draft", (s) => {
    s.write(QUINCE, `\ufeff${s.read(QUINCE).replace("true", "True").replaceAll("\n", "\r\n")}`);
    s.write("_site/posts/quince.html", page("Hello"));
  }, `draft-page ${QUINCE}`],
]);

damageTests("blog-unlinked", [
  [
    "nothing published may link to an unlinked draft",
    (s) => s.inMain(BEANS, '<a href="quince.html">x</a>'),
    `draft-linked ${QUINCE}`,
  ],
  ["unlinked drafts may link to each other and have figures", (s) => {
    s.inMain("_site/posts/slugs.html", '<a href="quince.html">x</a>');
    s.write("_site/posts/quince_files/figure-html/a.png", "x");
  }, []],
]);
