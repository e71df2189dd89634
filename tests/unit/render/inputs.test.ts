import assert from "node:assert/strict";
import { hash } from "node:crypto";
import { findProjectDir, readProjectConfig } from "../../../runner/project/config.ts";
import { renderKeys } from "../../../runner/render/cache/render_key.ts";
import { folderIndex } from "../../../runner/render/inputs/folder_index.ts";
import { inputFinder } from "../../../runner/render/inputs/inputs.ts";
import { scratch } from "../../scratch.ts";

function keyOf(home, more = {}) {
  const document = home.path("p/a.qmd");
  const dir = findProjectDir(document);
  const project = dir && readProjectConfig(dir, []);
  return renderKeys(inputFinder(folderIndex()))
    .keyOf({ document, format: "html", project, isWholeProject: false, conditions: [], ...more });
}

const front = (yaml, body = "") => `---\n${yaml}\n---\n${body}\n`;
const PROJECT = { "_quarto.yml": "project: {}" };
const WEBSITE = { "_quarto.yml": "project: {type: website}" };

/** The document, the files around it, and the one whose edit must change the key. */
const USES = {
  "an include of an include": [
    "{{< include _x.qmd >}}",
    { "p/_x.qmd": "{{< include ../y.txt >}}" },
    "y.txt",
  ],
  "an image with brackets and spaces": ["![A [b]](<my pic (1).png>)", {}, "p/my pic (1).png"],
  "an image with no ending": ["![](figure)", {}, "p/figure.png"],
  "an image in raw HTML": ['<img src="img/a%20b.png?v=1">', {}, "p/img/a b.png"],
  "a reference-style image": ["![a]\n\n[a]: pic.png", {}, "p/pic.png"],
  "a path from the project's top": ["![](/logo.png)", PROJECT, "logo.png"],
  "a bibliography with a space": [front("bibliography: ../my refs.bib # mine"), {}, "my refs.bib"],
  "a bibliography in a flow list": [
    front("bibliography: [x.bib, my refs.bib]"),
    {},
    "p/my refs.bib",
  ],
  "a path with backslashes": [front("csl: ..\\styles\\a.csl"), {}, "styles/a.csl"],
  "a Sass partial": [
    front("theme: t.scss"),
    { "p/t.scss": '@import "sass/colours";' },
    "p/sass/_colours.scss",
  ],
  "a font in a style sheet": [
    front("css: s.css"),
    { "p/s.css": "a{src:url(../f.woff2)}" },
    "f.woff2",
  ],
  "a Lua module": [front("filters: [f.lua]"), { "p/f.lua": 'require("lib.m")' }, "p/lib/m.lua"],
  "a file that Lua opens": [
    front("filters: [f.lua]"),
    { "p/f.lua": 'io.open("words")' },
    "p/words",
  ],
  "a template's partial": [
    front("template: t.html"),
    { "p/t.html": "${ foot.html() }" },
    "p/foot.html",
  ],
  "a partial with no ending": [
    front("template: t.html"),
    { "p/t.html": "$foot()$" },
    "p/foot.html",
  ],
  "a partial applied to a variable": [front("template: t.html"), {
    "p/t.html": "${ by:one.html() }",
  }, "p/one.html"],
  "a language file's translation": [
    front("language: words.yml"),
    { "p/words.yml": "" },
    "p/words-pt-BR.yml",
  ],
  "a highlighting theme's dark side": [front("highlight-style: ink"), {}, "p/ink-dark.theme"],
  "an image named by a shortcode": ["![](fig-{{< meta n >}}.png)", {}, "p/fig-2.png"],
  "a folder of resources": [front("resources: data"), {}, "p/data/deep/x.csv"],
  "a glob of resources": [front('resources: "*.csv"'), {}, "p/x.csv"],
  "an extension": ["", PROJECT, "_extensions/x/y/z.css"],
  "an extension's manifest above": [front("filters: [../_extensions/x/x.lua]"), {
    "_extensions/x/x.lua": "",
  }, "_extensions/x/_extension.yml"],
  "_metadata.yml": ["", PROJECT, "p/_metadata.yml"],
  "_brand.yml": ["", {}, "p/_brand.yml"],
  "_variables.yml": ["", PROJECT, "_variables.yml"],
  "a file named by the project": ["", { "_quarto.yml": "css: site.css" }, "site.css"],
  "an include named by the project": [
    "",
    { "_quarto.yml": "include-after-body:\n  - foot.qmd" },
    "foot.qmd",
  ],
  "another page's heading in a website": ["", WEBSITE, "b.qmd"],
  "a chapter of a book": ["", { "_quarto.yml": "project: {type: book}" }, "b.qmd"],
  "a listed post": [front("listing: default"), WEBSITE, "p/posts/x.txt"],
};

for (const [what, [text, around, file]] of Object.entries(USES)) {
  Deno.test(`the cache key follows ${what}`, () => {
    using home = scratch({ "p/a.qmd": text, ...around });
    const absent = keyOf(home);
    home.write(file, "# one");
    const first = keyOf(home);
    home.write(file, "# two");
    assert.ok(first);
    assert.equal(new Set([absent, first, keyOf(home)]).size, 3);
  });
}

Deno.test("the key ignores other pages' prose, unnamed files and the expectations", () => {
  const spec = (regex, more = "") =>
    front(
      `${more}_quarto:\n  tests:\n    html:\n      ensureFileRegexMatches: [[${regex}]]\ntitle: T`,
      "[b](../b.qmd)",
    );
  using home = scratch({ ...WEBSITE, "p/a.qmd": spec("x"), "b.qmd": "one", "p/x.png": "1" });
  const before = keyOf(home);
  home.write("b.qmd", "two");
  home.write("p/x.png", "2");
  home.write("p/a.qmd", spec("y"));
  assert.equal(keyOf(home), before);
  home.write("p/a.qmd", spec("y").replace("title: T", "title: U"));
  assert.notEqual(keyOf(home), before);

  home.write("p/a.qmd", spec("x", "code-tools: true\n"));
  const shown = keyOf(home);
  home.write("p/a.qmd", spec("y", "code-tools: true\n"));
  assert.notEqual(keyOf(home), shown);
});

const lua = (code) => [front("filters: [f.lua]"), { "p/f.lua": code }];
const NEVER_CACHED = {
  "a code cell": ["```{python}\n1\n```"],
  "inline code": ["It is `r 1 + 1`."],
  "a code cell in an include": ["{{< include _x.qmd >}}", {
    "p/_x.qmd": "```{r, echo=FALSE}\n1\n```",
  }],
  "today's date": [front("date: today")],
  "today's date in a flow mapping": [front("format: {html: {date: now}}")],
  "the environment": ["{{< env HOME >}}"],
  "a computed file name in Lua": lua('io.open("a" .. name)'),
  "a computed module in Lua": lua("require(name)"),
  "a program run from Lua": lua('pandoc.pipe("date", {}, "")'),
  "a filter that is a program": [front("filters: [f.py]"), { "p/f.py": "print(1)" }],
  "a project script": ["", { "_quarto.yml": "project: {pre-render: make.py}" }],
  "an image to be fetched": [front("embed-resources: true", "![](https://example.org/a.png)")],
};

for (const [what, [text, around]] of Object.entries(NEVER_CACHED)) {
  Deno.test(`a document with ${what} is never cached`, () => {
    using home = scratch({ "p/a.qmd": text, ...around });
    assert.equal(keyOf(home), undefined);
  });
}

Deno.test("frozen code is cached in a whole project's render, while its results are current", () => {
  using home = scratch({
    "_quarto.yml": "execute: {freeze: auto}",
    "p/a.qmd": "```{r}\n1\n```\n",
  });
  const site = { document: undefined, isWholeProject: true };
  assert.equal(keyOf(home, site), undefined);
  const md5 = hash("md5", home.read("p/a.qmd"));
  home.write("_freeze/p/a/execute-results/html.json", JSON.stringify({ hash: md5 }));
  assert.ok(keyOf(home, site));
  assert.equal(keyOf(home), undefined);
  home.write("p/a.qmd", "```{r}\n2\n```\n");
  assert.equal(keyOf(home, site), undefined);
});

Deno.test("a file saved after its key was taken makes that key stale", () => {
  using home = scratch({ "a.qmd": "![](x.png)", "x.png": "1" });
  const keys = renderKeys(inputFinder(folderIndex()));
  const request = { document: home.path("a.qmd"), format: "html", isWholeProject: false };
  keys.keyOf(request);
  assert.equal(keys.isCurrent(request), true);
  home.write("x.png", "22");
  assert.equal(keys.isCurrent(request), false);
});
