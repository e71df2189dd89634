import assert from "node:assert/strict";
import { QUARTO, smoke, start } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const DOCUMENT = `---
title: Tides
toc: true
theme: look.scss
language: words.yml
template-partials: [title-block.html]
filters: [filter.lua]
_quarto:
  tests:
    html:
      ensureFileRegexMatches: [[high-word, high-title, high-module]]
      ensureCssRegexMatches: [[high-rule]]
---

## Part
`;

const EDITED = {
  "_partial.scss": ".high-rule { top: 0 }",
  "words.yml": "toc-title-document: high-word",
  "title-block.html": "high-title",
  "word.lua": 'return "high-module"',
};

Deno.test(
  "--watch fails after an edit to any file that a render reads, and --cache keeps no pass",
  {
    ignore: lacks("quarto"),
  },
  async () => {
    using home = scratch({
      ...EDITED,
      "a.qmd": DOCUMENT,
      "look.scss": '/*-- scss:rules --*/\n@import "partial";',
      "filter.lua":
        'function Pandoc(d) d.blocks:insert(pandoc.Para((require("word")))) return d end',
    });
    const options = { cwd: home.dir, env: { QUARTO_PATH: QUARTO } };
    const child = start(["a.qmd", "--watch", "--cache"], options);
    const output = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    async function nextRun() {
      let text = "";
      while (!text.includes("Watching")) text += (await output.read()).value ?? "Watching";
      return text;
    }
    try {
      assert.match(await nextRun(), /1 passed/);
      for (const [name, text] of Object.entries(EDITED)) {
        home.write(name, text.replace("high", "low"));
        assert.match(await nextRun(), /1 failed/, name);
        if (name === "_partial.scss") {
          assert.equal((await smoke(["a.qmd", "--cache"], options)).code, 1);
        }
        home.write(name, text);
        assert.match(await nextRun(), /1 passed/, name);
      }
    } finally {
      child.kill("SIGINT");
      await Promise.all([child.status, output.cancel(), child.stderr.cancel()]);
    }
  },
);
