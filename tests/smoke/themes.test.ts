import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const PAGE = `---
title: Tides
theme: [cosmo, ours.scss]
filters: [count.lua]
_quarto:
  tests:
    html:
      ensureCssRegexMatches: [["[.]sea{color:#102a3b}", "--quarto-scss-export-water: #102a3b"]]
---
`;

Deno.test("a kept theme is the one that Quarto compiles, until a file that it loads changes", {
  ignore: lacks("quarto"),
}, async () => {
  using home = scratch({
    "site/_quarto.yml": "project: {type: default}\n",
    "site/a.qmd": PAGE,
    "site/ours.scss":
      '/*-- scss:defaults --*/\n$water: #102a3b;\n/*-- scss:rules --*/\n@import "sea";',
    "site/count.lua": 'io.open(os.getenv("RENDERS"), "a"):write("x"):close()',
    "site/_sea.scss": ".sea { color: $water }",
  });
  const env = {
    QUARTO_PATH: QUARTO,
    QUARTO_SMOKE_CACHE: home.path("cache"),
    RENDERS: home.path("renders"),
  };
  const run = () => smoke(["a.qmd"], { cwd: home.path("site"), env });
  const kept = () => readdirSync(home.path("cache/themes"));
  const written = () => kept().map((name) => Deno.statSync(home.path("cache/themes", name)).ino);

  const first = await run();
  assert.equal(first.code, 0, first.stdout);
  const before = written();
  assert.ok(before.length >= 2);

  const second = await run();
  assert.deepEqual([second.code, second.stderr, written()], [0, "", before]);
  assert.equal(home.read("renders"), "xx", "no cold render had to put it right");

  home.write("site/_sea.scss", ".sea { color: red }");
  assert.equal((await run()).code, 1);
  assert.equal(kept().length, before.length + 1);
});

Deno.test("a kept theme follows a file that Sass finds through SASS_PATH", {
  ignore: lacks("quarto"),
}, async () => {
  using home = scratch({
    "site/a.qmd": PAGE.replace("filters: [count.lua]\n", ""),
    "site/ours.scss":
      '/*-- scss:defaults --*/\n$water: #102a3b;\n/*-- scss:rules --*/\n@import "sea";',
    "library/_sea.scss": ".sea { color: $water }",
  });
  const env = { QUARTO_PATH: QUARTO, SASS_PATH: home.path("library") };
  const run = () => smoke(["a.qmd"], { cwd: home.path("site"), env });
  assert.equal((await run()).code, 0);
  home.write("library/_sea.scss", ".sea { color: red }");
  assert.equal((await run()).code, 1);
});

Deno.test("a worker keeps no Sass where another Quarto process could replace it", {
  ignore: Deno.build.os !== "linux" || lacks("quarto"),
}, async () => {
  using home = scratch({ "site/a.qmd": "---\n_quarto: {tests: {html: {}}}\n---\n```r\n1\n```\n" });
  const env = { QUARTO_PATH: QUARTO, XDG_CACHE_HOME: home.path("cache") };
  assert.equal((await smoke(["a.qmd"], { cwd: home.path("site"), env })).code, 0);
  assert.ok(!readdirSync(home.path("cache/quarto")).includes("sass"));
});
