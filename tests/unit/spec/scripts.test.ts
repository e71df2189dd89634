import assert from "node:assert/strict";
import { basename } from "node:path";
import { findFiles } from "../../../runner/discover/find_files.ts";
import { readDocumentTests } from "../../../runner/discover/spec.ts";
import { readSourceDocument } from "../../../runner/document/source.ts";
import { formatTimings, parseTimings } from "../../../runner/plan/timing_file.ts";
import { quartoFeature } from "../../../runner/render/pandoc/needs_quarto.ts";
import { needsOf } from "../../../runner/setup/needs.ts";
import { scratch } from "../../scratch.ts";
import { findingsOf, testsOf } from "./read.ts";

const SPEC = "---\n_quarto:\n  tests:\n    gfm:\n      ensureFileRegexMatches: [[x]]\n---";
const after = (mark, text = SPEC) => text.replace(/^/gm, mark);

/** The text, the line of its check, and the tools that it needs. */
const DOCUMENTS = {
  "a.Rmd": [`${SPEC}\n`, 5, "quarto r"],
  "spin.R": [`${after("#' ")}\n\n1\n`, 5, "quarto r"],
  "windows.r": [`\ufeff\n${after("#' ")}\n1\n`.replaceAll("\n", "\r\n"), 6, "quarto r"],
  "cells.R": [`# %% [markdown]\n${after("# ")}\n# %%\n1\n`, 6, "quarto r python"],
  "a.py": [`#!/bin/python\n\n# %% [markdown]\n\n${after("# ")}\n\n# %%\n1\n`, 9, "quarto python"],
  "quoted.py": [`# %% [raw]\n"""\n${SPEC}\n"""\n`, 7, "quarto python"],
  "a.jl": [`# %% [markdown]\n${after("# ")}\n# %%\n1\n`, 6, "quarto julia"],
};

for (const [name, [text, line, tools]] of Object.entries(DOCUMENTS)) {
  Deno.test(`${name} is found, with its checks on their own lines, and needs ${tools}`, async () => {
    using home = scratch({ [name]: text });
    assert.deepEqual(await findFiles(["."], home.dir), [home.path(name)]);
    const [test] = await readDocumentTests(name, { cwd: home.dir, os: "linux", ci: false });
    assert.deepEqual([test.name, test.findings], [`${name} (gfm)`, []]);
    const check = test.expectations.find(({ check }) => check === "ensureFileRegexMatches");
    assert.equal(check.lines[""], line);
    const run = { projectOf() {}, settings: {} };
    assert.equal(needsOf(test, run).map(({ tool }) => tool).join(" "), tools);
    assert.ok(quartoFeature(test.path, "gfm", readSourceDocument(test.path)));
  });
}

const UNREAD = {
  "late.R": [`library(x)\n${after("#' ")}\n`, 3],
  "plain.R": [`${after("# ")}\n1\n`, 2],
  "bare.R": [`${SPEC}\n1\n`, 2],
  "no_cell.py": [`${after("# ")}\n# %%\n1\n`, 2],
  "above.py": [`${after("# ")}\n# %% [markdown]\n# Text\n`, 2],
  "in_code.py": [`# %% [markdown]\n# Text\n# %%\n${after("# ")}\n`, 5],
  "docstring.py": [`"""\n${SPEC}\n"""\n`, 3],
  "unclosed.jl": [`# %% [markdown]\n${after("# ", SPEC.slice(0, -4))}\n`, 3],
};

Deno.test("a spec that Quarto would not see in a script is found, and is an error", async () => {
  for (const [name, [text, line]] of Object.entries(UNREAD)) {
    using home = scratch({ [name]: text });
    assert.deepEqual(await findFiles(["."], home.dir), [home.path(name)]);
    const found = (await findingsOf(text, { name })).map((f) => [name, f.rule, f.severity, f.line]);
    assert.deepEqual(found, [[name, "unread-spec", "error", line]]);
  }
  const [broken] = await testsOf("#' ---\n#' title: [a\n#' ---\n", { name: "a.R" });
  assert.equal(broken.findings[0].rule, "invalid-spec");
});

Deno.test("an ordinary script is no test, and naming one says how to make it a document", async () => {
  using home = scratch({
    "helpers.R": "#' Adds one\n#' ---\nf <- function(x) x + 1\n",
    "writer.py": `import os\nTEMPLATE = """\n${SPEC}\n"""\n# Reads _quarto.yml\n`,
    "editor.py": "# %% [markdown]\n# Notes\n# %%\n1\n",
    "report.R": "#' ---\n#' title: No spec\n#' ---\n",
  });
  const found = async (path) => (await findFiles([path], home.dir)).map((each) => basename(each));
  assert.deepEqual(await found("."), ["report.R"]);
  assert.deepEqual(await found("editor.py"), ["editor.py"]);
  await assert.rejects(found("helpers.R"), { message: /ordinary script/, fix: /#' ---/ });
});

Deno.test("a timing file names a script as it names any document", () => {
  const timings = new Map([["t/a.R", { real: 1, user: 2, sys: 3 }]]);
  assert.match(formatTimings(timings), /^\.\/smoke\/smoke-all\.test\.ts -- t\/a\.R\n/);
  assert.deepEqual(parseTimings(formatTimings(timings)), { timings, damaged: [] });
  assert.deepEqual(parseTimings("t/a.R\n1 real 2 user 3 sys\n"), { timings, damaged: [] });
});
