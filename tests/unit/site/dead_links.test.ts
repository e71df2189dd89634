import assert from "node:assert/strict";
import { breakageIn, breakageTests, html, page, settings } from "./small_site.ts";

const anchors = (urls) => urls.map((url) => `<a href="${url}">x</a>`).join("");
const links = (...urls) =>
  page("index", urls.map((url) => `[x](${url})`).join("\n"), anchors(urls));
const GLAZE = page(
  "glaze",
  "## Recipe",
  '<section id="recipe"></section><a name="old"></a><i id="thé"></i>',
);
const DECK = page("talk", "## Second", '<div class="reveal"><section id="second"></section></div>');
const UNDER_A_PATH = settings("website: {site-url: https://example.org/kiln}");
const everyPage = (parts) => ({
  ...page("index", "", "", parts("./")),
  ...page("a/b", "", "", parts("../")),
});

breakageTests([
  [
    "a dead link stands on its line, with the nearest name",
    {
      ...GLAZE,
      ...page(
        "index",
        "`glase.qmd`\n\n```\n[x](glase.qmd)\n```\n[x](glase.qmd)",
        anchors(["glase.qmd"]),
      ),
    },
    "link-dead index.qmd:6",
    /Did you mean "glaze.qmd"/,
  ],
  [
    "a file that has moved is named from the page's folder",
    {
      ...GLAZE,
      ...page("a/b", "[x](glaze.html)", anchors(["glaze.html"])),
    },
    "link-dead a/b.qmd:1",
    /"\.\.\/glaze.html"/,
  ],
  [
    "the wrong case is dead on every system",
    { ...GLAZE, ...links("Glaze.html") },
    "link-dead index.qmd:1",
    /capitals/,
  ],
  [
    "a dead anchor is found under the source's name for its page",
    {
      ...GLAZE,
      ...page("index", "\n[x](glaze.qmd#recipie)", anchors(["./glaze.html#recipie"])),
    },
    "anchor-dead index.qmd:2",
    /Did you mean "#recipe"/,
  ],
  ["so is one in the same page, and a slide", { ...DECK, ...links("#none", "talk.html#/third") }, [
    "anchor-dead index.qmd:1",
    "anchor-dead index.qmd:2",
  ]],
  ["links that work in a browser are no findings", {
    ...GLAZE,
    ...DECK,
    ...page("notes/index", "", ""),
    "_site/two words.csv": "",
    "_site/cafe\u0301.pdf": "",
    "_site/site_libs/a/a.js": "",
    "_site/_redirects": "/blog/* /notes 301\n/* /404.html 404\n",
    ...links(
      ...["#", "#top", "?x=1", "#category=R", "#:~:text=a", "mailto:a@b.org", "//example.com/x"],
      ...["glaze", "glaze.html?x=1#recipe", "glaze.html#old", "glaze.html#th%C3%A9", "/glaze.html"],
      ...["notes", "notes/", "notes\\index.html", "two%20words.csv", "caf%C3%A9.pdf#page=2", "./"],
      ...["talk.html#/second", "talk.html#/second/1", "talk.html#/2/1", "talk.html#second"],
      ...["site_libs/a/a.js", "blog/old", "../glaze.html", "https://example.com/gone.html"],
    ),
  }, []],
  ["a host's page for errors brings nothing to life", {
    "_site/_redirects": "/* /404.html 404\n",
    ...links("gone"),
  }, "link-dead index.qmd:1"],
  [
    "a folder needs an index",
    { "_site/data/a.csv": "", ...links("data/") },
    "link-dead index.qmd:1",
    /no index/,
  ],
  [
    "an address with no scheme is a dead link",
    links("www.example.com/a"),
    "link-dead index.qmd:1",
    /"https:\/\/www/,
  ],
  ["a site under a path knows its own pages from its neighbours", {
    ...UNDER_A_PATH,
    ...GLAZE,
    ...links(
      ...["/kiln/glaze.html#recipe", "/kiln", "/other/a.html", "../other/", "../kiln/glaze.html"],
      ...[
        "https://example.org/kiln/glaze.html",
        "https://example.org/kiln/app/",
        "/kiln/gone.html",
      ],
      "https://example.org/kiln/lost.html",
    ),
  }, ["link-dead index.qmd:8", "link-dead index.qmd:9"]],
  [
    "tabs and anchors that scripts make are alive",
    page(
      "index",
      "",
      '<a href="#tab" data-bs-toggle="tab">x</a><a href="#made">x</a><script>el.id = "made"</script>',
    ),
    [],
  ],
  [
    "every way to load a file is checked",
    page(
      "index",
      "a.png\nb.png\nc.png\nd.png\ne.js\nf.css\ng.mp4\nh.png",
      '<img src="a.png"><img data-src="b.png"><img srcset="index.html 1x, c.png 2x">' +
        '<section data-background-image="d.png"></section><script src="e.js"></script>' +
        `<link rel="stylesheet" href="f.css"><video src="g.mp4"></video><p style="background: url('h.png')">` +
        '<img src="data:image/png;base64,AA"><div data-src="no-file"></div>',
    ),
    [
      ...[1, 2, 3, 4, 8].map((line) => `image-missing index.qmd:${line}`),
      ...[5, 6, 7].map((line) => `asset-missing index.qmd:${line}`),
    ],
  ],
  [
    "a file that Quarto did not copy is to be listed",
    { "a.csv": "", ...links("a.csv") },
    "link-dead index.qmd:1",
    /project\.resources/,
  ],
  [
    "a figure that code made stands in the output",
    page("index", "", '<img src="index_files/figure-html/a.png">'),
    "image-missing _site/index.html:3",
    /gitignore/,
  ],
  [
    "a fault in the navigation or the footer is one finding",
    {
      ...settings('website:\n  page-footer: "[Terms](terms.html)"\n  navbar: {logo: logo.png}'),
      ...everyPage((up) => ({
        navbar: `<img src="${up}logo.png">`,
        footer: anchors(["terms.html"]),
      })),
    },
    ["link-dead _quarto.yml:3", "image-missing _quarto.yml:4"],
    /On 2 pages/,
  ],
  [
    "so are libraries that were not committed",
    everyPage((up) => (
      {
        head:
          `<script src="${up}site_libs/a/a.js"></script><script src="${up}site_libs/b/b.js"></script>`,
      }
    )),
    "asset-missing _site/a/b.html:1",
  ],
  ["a link to a draft or to a page that was not rendered has a rule of its own", {
    "draft.qmd": "---\ndraft: true\n---\n",
    "late.qmd": "Words.",
    ...links("draft.html", "late.html"),
  }, []],
  ["so has an entry of the navigation that names no source", {
    ...settings("website: {navbar: {left: [{href: gone.qmd, text: Gone}]}}"),
    ...everyPage((up) => ({ navbar: anchors([`${up}gone.qmd`]) })),
  }, []],
  ["what another profile renders into a folder is not looked for", {
    "_quarto-fr.yml": "project: {output-dir: _site/fr}",
    ...links("fr/index.html", "de/index.html"),
  }, "link-dead index.qmd:2"],
  [
    "profiles that render side by side may link to each other, and back",
    {
      "_quarto.yml": "project: {type: website, output-dir: docs/en}",
      "_quarto-fr.yml": "project: {output-dir: docs/fr}",
      "index.qmd": "[x](../de/)",
      "docs/index.html": "Choose.",
      "docs/en/index.html": html(
        `${anchors(["../en", "../fr/"])}<img src="../en/a.png"><img src="../b.png">`,
      ),
      "docs/en/a.png": "",
    },
    "image-missing docs/en/index.html:3",
    /"\.\.\/b.png"/,
  ],
  ["a dead link that another profile's page repeats is one finding, on the source", {
    "_quarto-fr.yml": "project: {output-dir: _site/fr}",
    ...links("gone.html"),
    "_site/fr/index.html": html(anchors(["gone.html"])),
  }, "link-dead index.qmd:1"],
  ["one layer of a background will do", {
    ...page(
      "index",
      "url(a.png), url(a.jpg)\nurl(b.png)",
      '<p style="background: url(a.png), url(a.jpg); border-image: url(b.png)"></p>',
    ),
    "_site/a.jpg": "",
  }, "image-missing index.qmd:2"],
  ["a page's own style sheet is not charged to the settings", {
    ...settings("css: look.css"),
    "_site/look.css": "",
    ...page("a/b", "---\ncss: look.css\n---", "", {
      head: '<link rel="stylesheet" href="look.css">',
    }),
  }, "asset-missing a/b.qmd:2"],
  ["a page is not served as a folder", { ...GLAZE, ...links("glaze/#recipe", "glaze", "glaze/") }, [
    "link-dead index.qmd:1",
    "link-dead index.qmd:3",
  ], /Did you mean "glaze.html#recipe"/],
  ["except by Netlify", { ...GLAZE, ...links("glaze/"), "netlify.toml": "" }, []],
  [
    "a URL in a second pair of brackets is named without them",
    links("(https://example.org/a)"),
    "link-dead index.qmd:1",
    /Did you mean "https:..example.org.a"/,
  ],
  [
    "a link to a feed that no listing makes says how to make it",
    page("index", "---\nlisting: default\n---\n[x](index.xml)", anchors(["index.xml"])),
    "link-dead index.qmd:4",
    /`feed: true`/,
  ],
  [
    "a citation's dead anchor is not blamed on a heading",
    links("#ref-leach"),
    "anchor-dead index.qmd:1",
    /references lacks "leach"/,
  ],
  ["a copied page is mended in the project", {
    "old.html": anchors(["gone.html"]),
    "_site/old.html": anchors(["gone.html"]),
  }, "link-dead old.html:1"],
  [
    "a page with no source is to be deleted",
    { "_site/old.html": html(anchors(["gone.html"])) },
    "link-dead _site/old.html:3",
    /Delete the page/,
  ],
]);

Deno.test("a fault in a shared include is one finding, about the include", async () => {
  const user = (stem, up) => page(stem, "{{< include /_part.qmd >}}", anchors([`${up}gone.html`]));
  const files = { "_part.qmd": "\n[x](/gone.html)", ...user("index", "./"), ...user("a/b", "../") };
  const found = (await breakageIn(files)).map((
    { page, file, line, detail },
  ) => [page, file, line, detail]);
  assert.deepEqual(found, [["_part.qmd", "_part.qmd", 2, "On 2 pages: a/b.qmd, index.qmd"]]);
});

Deno.test("with no output of its own, the fix names a profile whose output is there", async () => {
  const [{ rule, fix }] = await breakageIn({
    "_quarto.yml": "project: {type: website, output-dir: none}",
    "_quarto-de.yml": "project: {output-dir: _site}",
  });
  assert.equal(rule, "site-output");
  assert.match(fix, /"_site", add --profile=de/);
});
