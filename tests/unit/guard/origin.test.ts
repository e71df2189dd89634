import assert from "node:assert/strict";
import { html } from "../site/small_site.ts";
import {
  afterRender,
  changes,
  contents,
  draft,
  EMPTY_PAGE,
  guard,
  inBoth,
  siteWithDeck,
} from "./guarded.ts";

const blank = (more, text) => ({ "cv.qmd": draft(more, text), "_site/cv.html": EMPTY_PAGE });
const rendered = (...names) => ({
  ".quarto/xref/INDEX": JSON.stringify({
    "cv.qmd": Object.fromEntries(names.map((name) => [name, "0"])),
  }),
});
const TWO_FORMATS = "format: { html: default, pdf: default }";
const LINK = { deck: '<a href="a.csv">A</a>' };

/** Each row: a name, the site, its other files, what goes besides the deck, and what is found. */
const ROWS = [
  [
    "a hand-kept file with a draft's name is left and reported",
    {},
    {
      ...blank(),
      "_site/cv.pdf": "%PDF",
    },
    [],
    ["draft-format cv.qmd"],
  ],
  [
    "one that a published page links to is no leak",
    { home: '<a href="cv.pdf">CV</a>' },
    {
      ...blank(),
      "_site/cv.pdf": "%PDF",
    },
    [],
    [],
  ],
  [
    "a format that the draft asks for stays if it was never rendered",
    {},
    {
      ...blank(TWO_FORMATS),
      ...rendered("cv.html"),
      "_site/cv.pdf": "%PDF",
    },
    [],
    ["draft-format cv.qmd"],
  ],
  [
    "it goes once Quarto has rendered it",
    {},
    {
      ...blank(TWO_FORMATS),
      ...rendered("cv.html", "other-name.typ"),
      "_site/cv.pdf": "%PDF",
    },
    ["cv.pdf"],
    [],
  ],
  [
    "of a `_files` folder, only what code made goes",
    {},
    {
      ...blank(),
      ...rendered("cv.html"),
      "_site/cv_files/scan.svg": "scan",
      "_site/cv_files/figure-html/scan.png": "scan",
      "_site/cv_files/tables/a.csv": "1",
      ".quarto/_freeze/cv/tables/a.csv": "1",
    },
    ["cv_files/tables/a.csv"],
    ["draft-figure cv.qmd"],
  ],
  [
    "a file that differs from its namesake in the project is no copy",
    LINK,
    {
      "a.csv": "1",
      "_site/a.csv": "2",
    },
    [],
    ["draft-resource deck.qmd"],
  ],
  [
    "a style sheet whose paths Quarto rewrote is a copy",
    { deck: '<link href="css/a.css">' },
    {
      "css/a.css": "p { background: url(/a.png) }",
      "_site/css/a.css": "p { background: url(../a.png) }",
      ...inBoth("a.png"),
    },
    ["a.png", "css/a.css"],
    [],
  ],
  [
    "a hand-kept redirect stays",
    {},
    {
      "_site/old.html":
        '<title>Redirect</title><meta http-equiv="refresh" content="0; url=deck.html">',
    },
    [],
    ["draft-redirect deck.qmd"],
  ],
  [
    "another project's page stays",
    { deck: '<a href="2023/index.html">Old</a>' },
    {
      "_site/2023/index.html": html(""),
      "_site/2023/search.json": "[]",
    },
    [],
    [],
  ],
  [
    "a file whose name a published script may compute stays, with a warning",
    {
      home: '<script>fetch("years/" + year + ".csv")</script>',
      deck: '<a href="years/2024.csv">A</a> <a href="years/key.pdf">B</a>',
    },
    { ...inBoth("years/2024.csv"), ...inBoth("years/key.pdf") },
    ["years/key.pdf"],
    [
      "?draft-resource deck.qmd",
    ],
  ],
  [
    "a script's paths start from the page that loads it",
    {
      ...LINK,
      home: '<script src="js/load.js"></script>',
    },
    { ...inBoth("js/load.js", 'fetch("a.csv")'), ...inBoth("a.csv") },
    [],
    [],
  ],
  [
    "an empty page's files are those that its sources name, outside comments",
    {},
    {
      ...blank("", "![](<a (1).png>) [B]({{< var key >}}) <!-- c.csv --> other/d.csv"),
      "_variables.yml": "key: b.7z",
      ".quarto/_freeze/cv/execute-results/html.json": '{"markdown": "[E](e%20e.csv)"}',
      ...Object.assign(...["a (1).png", "b.7z", "c.csv", "d.csv", "e e.csv"].map((f) => inBoth(f))),
    },
    ["a (1).png", "b.7z", "e e.csv"],
    [],
  ],
];

for (const [name, parts, files, gone, found] of ROWS) {
  Deno.test(name, async () => {
    using site = siteWithDeck(parts, files);
    const before = contents(site.path("_site"));
    const first = await guard(site);
    const expected = { gone: [...gone, "deck.html"].sort(), edited: [] };
    assert.deepEqual(changes(before, site.path("_site")), expected);
    assert.deepEqual([first.found, (await guard(site)).found], [found, found]);
  });
}

Deno.test("a page that the record lacks counts as rendered only after a whole render", async () => {
  using site = siteWithDeck({}, {
    "cv.qmd": draft("format: pdf"),
    "_site/cv.pdf": "%PDF",
    ".quarto/xref/INDEX": '{ "index.qmd": { "index.html": "0" } }',
  });
  assert.deepEqual((await guard(site)).found, ["draft-page cv.qmd"]);
  assert.deepEqual((await guard(site, { env: afterRender(site) })).found, []);
});

Deno.test("a hand-kept web page with the name of a draft's stays until a render replaces it", async () => {
  using site = siteWithDeck({}, { "cv.qmd": draft(), "_site/cv.html": "<p>By hand</p>" });
  assert.deepEqual((await guard(site)).found, ["draft-page cv.qmd"]);
  assert.equal(site.read("_site/cv.html"), "<p>By hand</p>");
});
