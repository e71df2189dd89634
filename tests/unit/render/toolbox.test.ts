import assert from "node:assert/strict";
import { readProjectConfig } from "../../../runner/project/config.ts";
import { executionOf } from "../../../runner/project/execution.ts";
import { withProjectVariables } from "../../../runner/render/project_variables.ts";
import { openToolbox } from "../../../runner/render/toolbox/toolbox.ts";
import { trialFor } from "../../../runner/render/trial.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";

const test = (name, fn) =>
  Deno.test({
    name,
    fn,
    ignore: cannot("run shell scripts"),
    sanitizeResources: false,
    sanitizeOps: false,
  });

/** Shell scripts in place of programs. `find` gives the folder of the one that is chosen. */
function machineWith(programs) {
  const tree = scratch({ "scratch/.keep": "" });
  for (const [name, text] of Object.entries(programs)) {
    tree.write(name, `#!/bin/sh\n${text}\n`);
    Deno.chmodSync(tree.path(name), 0o755);
  }
  const toolbox = openToolbox(tree.path("scratch"));
  const find = async (wanted, env, os = "linux") =>
    (await toolbox.find(wanted, { cwd: tree.dir, os, env }))?.path.slice(tree.dir.length + 1);
  return { ...tree, find };
}

const python = (more = "") =>
  `echo "found: {\\"path\\": \\"$0\\", \\"version\\": \\"3\\", \\"kernels\\": {}${more}}"`;

test("R is looked for in QUARTO_R, R_HOME, PATH and the registry, in that order", async () => {
  using machine = machineWith({
    ...{ "named/Rscript": "", "named/R": "", "home/bin/Rscript": "", "bin/Rscript": "" },
    "system/reg.exe": 'echo "    InstallPath    REG_SZ    $PWD/R 4"',
    "R 4/bin/Rscript.exe": "",
  });
  const env = { QUARTO_R: "named/R", R_HOME: machine.path("home"), PATH: "bin" };
  assert.equal(await machine.find("r", env), "named/Rscript");
  assert.equal(await machine.find("r", { ...env, QUARTO_R: "absent" }), "home/bin/Rscript");
  assert.equal(await machine.find("r", { R_HOME: "absent", PATH: "bin" }), "bin/Rscript");
  assert.equal(await machine.find("r", { PATH: "system" }, "windows"), "R 4/bin/Rscript.exe");
  assert.equal(await machine.find("r", { PATH: "system" }), undefined);
});

test("an R package is looked for under the folder's .Rprofile, which cannot write there", async () => {
  using machine = machineWith({
    "bin/Rscript":
      '[ -f .Rprofile ] && echo changed >log && case $2 in *gt*) echo "version: 1" ;; esac',
  });
  machine.write(".Rprofile", "");
  machine.write("log", "as it was");
  assert.equal(await machine.find("r:gt", { PATH: "bin" }), "bin/Rscript");
  assert.equal(await machine.find("r:other", { PATH: "bin" }), undefined);
  assert.equal(machine.read("log"), "as it was");
});

test("Python is QUARTO_PYTHON, else conda's python, else python3", async () => {
  using machine = machineWith({
    "conda/python": python(', \\"isConda\\": true, \\"jupyter\\": \\"5\\"'),
    ...{ "bin/python": python(), "bin/python3": python(), "bin/pypy": python() },
    "broken/python3": "exit 1",
  });
  assert.equal(await machine.find("python", { PATH: "bin" }), "bin/python3");
  assert.equal(await machine.find("python", { PATH: "conda:bin" }), "conda/python");
  assert.equal(
    await machine.find("python", { PATH: "conda:bin", QUARTO_PYTHON: "pypy" }),
    "bin/pypy",
  );
  assert.equal(await machine.find("python", { QUARTO_PYTHON: "bin" }), "bin/python3");
  assert.equal(await machine.find("python", { PATH: "broken" }), undefined);
  assert.equal(await machine.find("jupyter", { PATH: "conda" }), "conda/python");
  assert.equal(await machine.find("jupyter", { PATH: "bin" }), undefined);
});

Deno.test("a project's _environment files rank as in Quarto, below the real environment", () => {
  using tree = scratch({
    "_quarto.yml": "",
    "_environment": "\ufeffA=base\r\nB=base\r\nC=base\r\nD=${HOME}/r # a comment\r\n",
    "_environment-one": "B=one\nC=one",
    "_environment-two": "B=two\nHOME=no\nE=$HOME$E",
    "_environment.local": 'C="local"',
  });
  const env = withProjectVariables({ HOME: "/h" }, readProjectConfig(tree.dir, ["one", "two"]));
  assert.deepEqual(env, {
    A: "base",
    B: "one",
    C: "local",
    D: "/h/r",
    E: "noundefined",
    HOME: "/h",
  });
});

Deno.test("a trial has the document's engine, kernel, languages and kind of format", () => {
  const trial = (name, text, format) => {
    using tree = scratch({ [name]: text });
    return trialFor(executionOf({ path: tree.path(name), format }, undefined, false), format, true);
  };
  const both = trial("a.qmd", "```{python}\nx\n```\n\n```{r, echo=F}\nx\n```\n", "acm-pdf");
  assert.match(both.text, /engine: knitr[^]*\{python\}[^]*\{r\}/);
  assert.deepEqual([both.format, both.params], ["pdf", undefined]);
  const kernel = trial("a.qmd", "---\njupyter: ir\n---\n```{r}\nx\n```\n", "revealjs");
  assert.match(kernel.text, /engine: jupyter\njupyter: ir/);
  assert.deepEqual([kernel.format, Boolean(kernel.params)], ["html", true]);
  assert.match(trial("a.Rmd", "Text", "typst").text, /engine: knitr/);
  const script = "# %% [markdown]\n# Text\n# %%\n1\n";
  assert.match(trial("a.jl", script, "html").text, /engine: julia[^]*\{julia\}/);
  assert.match(trial("a.py", script, "html").text, /engine: jupyter[^]*\{python\}/);
  const off = trial("a.qmd", "---\nexecute: false\n---\n```{r}\nx\n```\n", "no-such-format");
  assert.deepEqual([off.format, /engine|\{r\}/.test(off.text)], ["plain", false]);
});
