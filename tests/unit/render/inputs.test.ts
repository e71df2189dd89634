import assert from "node:assert/strict";
import { hash } from "node:crypto";
import { tmpdir } from "node:os";
import { findProjectDir, readProjectConfig } from "../../../runner/project/config.ts";
import { renderKeys } from "../../../runner/render/cache/render_key.ts";
import { openStore } from "../../../runner/render/cache/store.ts";
import { folderIndex } from "../../../runner/render/inputs/folder_index.ts";
import { dependencyGraph } from "../../../runner/render/inputs/graph.ts";
import { inputFinder } from "../../../runner/render/inputs/inputs.ts";
import { scratch } from "../../scratch.ts";

function keysOf(home, host = { cwd: home.dir, env: {} }) {
  const index = folderIndex();
  const graph = dependencyGraph(inputFinder(index));
  return renderKeys({ graph, index, host });
}

function requestIn(home, more = {}) {
  const document = home.path("p/a.qmd");
  const dir = findProjectDir(document);
  const project = dir && readProjectConfig(dir, []);
  return { document, format: "html", project, isWholeProject: false, conditions: [], ...more };
}

function keyOf(home, more) {
  return keysOf(home).keyOf(requestIn(home, more))?.digest;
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
  "an include of an include with another ending": [
    "{{< include x.txt >}}",
    { "p/x.txt": "{{< include y.txt >}}" },
    "p/y.txt",
  ],
  "a picture in an include with another ending": ["{{< include x.py >}}", {
    "p/x.py": "![](figure)",
  }, "p/figure.png"],
  "the heading of a page in the sidebar": [
    "",
    { "_quarto.yml": "project: {type: website}\nwebsite: {sidebar: {contents: auto}}" },
    "b.qmd",
  ],
  "the heading of a linked page": ["[b](../b.qmd)", WEBSITE, "b.qmd"],
  "a chapter of a book": ["", { "_quarto.yml": "project: {type: book}" }, "b.qmd"],
  "a listed post": [front("listing: default"), WEBSITE, "p/posts/x.txt"],
  "a post listed under a key in quotes": [front('"listing": default'), WEBSITE, "p/posts/x.qmd"],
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
const typst = (code) => [`\`\`\`{=typst}\n${code}\n\`\`\``];
const notebook = (yaml = "title: N") =>
  JSON.stringify({
    cells: [{ cell_type: "raw", source: front(yaml) }, { cell_type: "code", source: "1" }],
  });
const COMPUTES_NAMES = {
  "a name joined in Typst": typst('#table(..csv("data/" + year + ".csv").flatten())'),
  "a variable as a name in Typst": typst("#image(path, width: 1cm)"),
  "a Typst reader passed on": typst("#names.map(json)"),
  "a Typst reader as an argument": typst("#let load(n, with: csv) = with(n)"),
  "a Typst reader that is chosen": typst("#let load = if wide { csv } else { json }"),
  "a computed Typst import": typst('#let path = "lang-" + lang + ".typ"\n#import path: *'),
  "a computed Typst include": typst('#include "part-" + n + ".typ"'),
  "a computed name in a Typst partial": [front("template-partials: [t.typ]"), {
    "p/t.typ": "#read(name)",
  }],
  "a computed name in a Typst header": [front("include-in-header:\n  text: |\n    #yaml(name)")],
  "a macro as a name in LaTeX": ["\\input{\\year/table}"],
  "a computed file name in Lua": lua('io.open("a" .. name)'),
  "a name from nested calls in Lua": lua("io.open(path.join({ folder, text(meta.name) }))"),
  "a computed module in Lua": lua("require(name)"),
  "a folder listed in Lua": lua('pandoc.system.list_directory(".")'),
  "folders to search for pictures": [front("resource-path: [.]")],
};

for (const [what, [text, around]] of Object.entries(COMPUTES_NAMES)) {
  Deno.test(`a document with ${what} is cached only by its reads and by which files exist`, () => {
    using home = scratch({ "p/a.qmd": text, ...around });
    assert.equal(keysOf(home).keyOf(requestIn(home)).computesNames, true);
    const before = keyOf(home);
    home.write("q/new.txt", "");
    assert.notEqual(keyOf(home), before);
  });
}

const NEVER_CACHED = {
  "a local Typst package": typst('#import "@local/letter:1.0.0": *'),
  "today's date in Typst": ["`#datetime.today().display()`{=typst}"],
  "a cell with braces in its options": ['```{r, fig.cap="$m^{2}$"}\n1\n```'],
  "a code cell in an include with another ending": ["{{< include x.txt >}}", {
    "p/x.txt": "```{r}\n1\n```",
  }],
  "an engine and no cell": [front("engine: knitr")],
  "an embedded notebook that runs": ["{{< embed ../n/n.ipynb#x >}}", {
    "n/n.ipynb": notebook("execute: {enabled: true}"),
  }],
  "an embedded notebook that its folder runs": ["{{< embed ../n/n.ipynb#x >}}", {
    ...PROJECT,
    "n/n.ipynb": notebook(),
    "n/_metadata.yml": "execute: true",
  }],
  "an extension's project script": ["", {
    ...PROJECT,
    "_extensions/x/_extension.yml": "contributes: {metadata: {project: {pre-render: x.ts}}}",
  }],
  "a code cell": ["```{python}\n1\n```"],
  "inline code": ["It is `r 1 + 1`."],
  "a code cell in an include": ["{{< include _x.qmd >}}", {
    "p/_x.qmd": "```{r, echo=FALSE}\n1\n```",
  }],
  "today's date": [front("date: today")],
  "today's date in a flow mapping": [front("format: {html: {date: now}}")],
  "a space before the colon of its date": [front("date : today")],
  "a program as a filter under a key in quotes": [front('"filters": ["f.py"]')],
  "a JSON filter with its type in quotes": [front('filters: [{type: "json", path: f}]')],
  "a script under a key in quotes": ["", {
    ...PROJECT,
    "_extensions/x/_extension.yml": 'contributes: {metadata: {project: {"pre-render": x.ts}}}',
  }],
  "today's date with a format": [front("date:\n  value: today\n  format: iso")],
  "the time of its file with a format": [front("date: {format: long, value: last-modified}")],
  "a second bibliography on the network": [
    front("bibliography:\n  - a.bib\n  - https://example.org/b.bib"),
  ],
  "the environment": ["{{< env HOME >}}"],
  "the time of its file": [front("date: last-modified")],
  "a computed name outside the sandbox": lua(`io.open(${JSON.stringify(`${tmpdir()}/`)} .. name)`),
  "a computed name in git's folder": lua('io.open(".git/" .. head)'),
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

Deno.test("a web address in a comment or in the text after a bibliography is not fetched", () => {
  for (const more of ["", " # https://example.org"]) {
    using home = scratch({ "p/a.qmd": front(`bibliography: a.bib${more}`, "https://example.org") });
    assert.ok(keyOf(home));
  }
});

Deno.test("Typst that names its files is cached, and so is prose that looks like Typst", () => {
  const [code] = typst('#set image(width: 1cm)\n#include "b.typ"\n#csv("x.csv", delimiter: ";")');
  using home = scratch({
    "p/a.qmd": `See the image(s), or read(them).\n\n${code}`,
    "p/x.csv": "1",
  });
  const before = keyOf(home);
  home.write("p/x.csv", "2");
  assert.ok(before);
  assert.notEqual(keyOf(home), before);
});

Deno.test("a notebook is cached with its saved outputs, and never when anything executes it", () => {
  const keyWith = (files) => {
    using home = scratch({ ...PROJECT, "p/n.ipynb": notebook("jupyter: python3"), ...files });
    return keyOf(home, { document: home.path("p/n.ipynb") });
  };
  assert.ok(keyWith({}));
  const ways = [
    { "p/n.ipynb": notebook("execute:\n  enabled: True") },
    { "p/n.ipynb": notebook('format: {html: {"execute": true}}') },
    { "p/n.ipynb": notebook("ipynb-filters: [clean]") },
    { "p/n.ipynb": notebook("metadata-files: [m.yml]"), "p/m.yml": "execute: true" },
    { "_quarto.yml": "execute:\n  ipynb: true" },
    { "_quarto.yml": "x: &on true\nexecute: {enabled: *on}" },
    { "_quarto-ci.yml": "execute:\n  enabled:\n    true" },
    { "p/_metadata.yml": "execute: {echo: false, enabled: true}" },
  ];
  for (const files of ways) assert.equal(keyWith(files), undefined, JSON.stringify(files));
});

Deno.test("scripts and R Markdown run code as documents, and not where a page only shows them", () => {
  using home = scratch({
    "_quarto.yml": "project: {render: [p/a.qmd, p/s.py, p/r.Rmd]}",
    "p/a.qmd": "[The script](s.py), and [more](r.Rmd)",
    "p/s.py": "# %% [markdown]\n# Text",
    "p/r.Rmd": "Text",
  });
  assert.ok(keyOf(home));
  for (const name of ["p/s.py", "p/r.Rmd"]) {
    assert.equal(keyOf(home, { document: home.path(name) }), undefined);
  }
});

Deno.test("a chapter runs the other chapters' code when the book is one file", () => {
  using home = scratch({
    "_quarto.yml": "project: {type: book}",
    "p/a.qmd": "Text",
    "b.qmd": "```{r}\n1\n```\n",
  });
  assert.ok(keyOf(home));
  assert.equal(keyOf(home, { format: "pdf" }), undefined);
});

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
  home.write("_quarto.yml", "execute: {freeze: true}");
  home.write("p/_metadata.yml", "freeze: auto");
  assert.equal(keyOf(home, site), undefined);
});

Deno.test("a file saved after its key was taken makes that key stale", () => {
  using home = scratch({ "a.qmd": "![](x.png)", "x.png": "1" });
  const request = { document: home.path("a.qmd"), format: "html", isWholeProject: false };
  const key = keysOf(home).keyOf(request);
  assert.equal(key.isCurrent(), true);
  home.write("x.png", "22");
  assert.equal(key.isCurrent(), false);
});

Deno.test("a page's key ignores the title of a page that it does not show, unless that is broken", () => {
  using home = scratch({ ...WEBSITE, "p/a.qmd": "Text", "b.qmd": front("title: One") });
  const before = keyOf(home);
  home.write("b.qmd", front("title: Two"));
  assert.equal(keyOf(home), before);
  for (const broken of [front("title: ["), front("title: Two", "{{< include _gone.qmd >}}")]) {
    home.write("b.qmd", broken);
    assert.notEqual(keyOf(home), before);
  }
});

const extension = (name, contributes, code) => ({
  [`_extensions/${name}/_extension.yml`]: `contributes: ${contributes}`,
  [`_extensions/${name}/x.lua`]: code,
});
const STAMP = extension("own/stamp", "{filters: [x.lua]}", "os.date()");
const NOW = extension("clock", "{shortcodes: [x.lua]}", "return { now = os.date }");

Deno.test("an installed extension counts only for the pages that use it", () => {
  const isCached = (text, files, more) => {
    using home = scratch({ ...PROJECT, "p/a.qmd": text, ...files });
    return keyOf(home, more) !== undefined;
  };
  const plain = extension("own/plain", "{filters: [x.lua]}", "");
  assert.ok(isCached("A stamp, now.", { ...STAMP, ...NOW }));
  assert.ok(isCached(front("filters: [plain]"), { ...STAMP, ...plain }));
  assert.ok(isCached("{{< pagebreak >}}", NOW));

  assert.ok(!isCached(front("filters: [own/stamp]"), STAMP));
  assert.ok(!isCached("", { ...STAMP, "p/_metadata.yml": "filters:\n  - stamp" }));
  assert.ok(!isCached("{{< now >}}", NOW));
  assert.ok(!isCached("", { ...NOW, "_quarto.yml": 'subtitle: "{{< now >}}"' }));
  const format = extension("acm", "{formats: {html: {filters: [stamp]}}}", "");
  assert.ok(isCached("", { ...STAMP, ...format }));
  assert.ok(!isCached("", { ...STAMP, ...format }, { format: "acm-html" }));
  assert.ok(!isCached("", extension("all", "{metadata: {filters: [x.lua]}}", "os.date()")));
});

Deno.test("Quarto loads an unused extension's manifest and shortcodes, so they are in the key", () => {
  using home = scratch({ ...PROJECT, ...STAMP, ...NOW, "p/a.qmd": "Text" });
  const changesKey = (file) => {
    const before = keyOf(home);
    home.write(file, `${home.read(file)}\n`);
    return keyOf(home) !== before;
  };
  assert.equal(changesKey("_extensions/own/stamp/x.lua"), false);
  assert.equal(changesKey("_extensions/own/stamp/_extension.yml"), true);
  assert.equal(changesKey("_extensions/clock/x.lua"), true);
});

Deno.test("a key is the same in a copy of the project, unless the output can show where that is", () => {
  const keysOfCopies = (files) =>
    [1, 2].map(() => {
      using home = scratch(files);
      return keyOf(home);
    });
  const [text, around] = lua('io.open("data/" .. name)');
  const files = { ...WEBSITE, ...around, "p/a.qmd": text, "b.qmd": "" };
  const [first, second] = keysOfCopies(files);
  assert.ok(first);
  assert.equal(first, second);
  assert.notEqual(...keysOfCopies({ ...files, "p/f.lua": "print(quarto.doc.input_file)" }));
});

Deno.test("new files beside a folder count for its computed names only if those may lead there", () => {
  const noticesNewFile = (code) => {
    const [text, around] = lua(code);
    using home = scratch({ "p/a.qmd": text, ...around });
    const host = { cwd: home.path("p"), env: { QUARTO_SMOKE_CACHE: home.path("p/cache") } };
    const before = keysOf(home, host).keyOf(requestIn(home)).digest;
    home.write("p/cache/entry", "");
    home.write("log.txt", "");
    return keysOf(home, host).keyOf(requestIn(home)).digest !== before;
  };
  assert.equal(noticesNewFile('io.open("data/" .. name)'), false);
  assert.equal(noticesNewFile('io.open("../" .. name)'), true);
});

Deno.test("a site's stored outline is not used after a page or its include has changed", () => {
  using home = scratch({
    "s/_quarto.yml": "project: {type: website}",
    "s/a.qmd": "# One",
    "outside.md": "# One",
  });
  const store = openStore(home.path("store"), Infinity);
  const outlineAfter = (name, text) => {
    home.write(name, text);
    const graph = dependencyGraph(inputFinder(folderIndex()), store);
    return graph.outlineOf(readProjectConfig(home.path("s"), [])).outlines["a.qmd"];
  };
  const first = outlineAfter("other.txt", "");
  assert.equal(outlineAfter("other.txt", "1"), first);
  assert.notEqual(outlineAfter("s/a.qmd", "# Other"), first);
  const included = outlineAfter("s/a.qmd", "{{< include ../outside.md >}}");
  assert.notEqual(outlineAfter("outside.md", "# Other"), included);
});

Deno.test("a render is not cached if a file that it was seen to read was saved during the run", async () => {
  using home = scratch({ "p/a.qmd": "Text", "p/read.txt": "old" });
  const pause = () => new Promise((done) => setTimeout(done, 50));
  const keyAfterReading = (keys) => keys.keyAfter(requestIn(home), [home.path("p/read.txt")]);
  await pause();
  const keys = keysOf(home);
  assert.ok(keyAfterReading(keysOf(home)));
  await pause();
  home.write("p/read.txt", "new");
  assert.equal(keyAfterReading(keys), undefined);
});
