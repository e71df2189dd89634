// The logs in tests/fixtures/failures are Quarto 1.9.38's, for the documents beside them.
import assert from "node:assert/strict";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { headOf, tailOf } from "../../../runner/base/phrases.ts";
import { collectPrinted } from "../../../runner/render/process/printed.ts";
import { logText, readLog } from "../../../runner/render/quarto/call.ts";
import { projectFailure } from "../../../runner/verify/log/project_failure.ts";
import { renderFailure } from "../../../runner/verify/log/render_failure.ts";
import { logWarnings } from "../../../runner/verify/log/warnings.ts";
import { scratch } from "../../scratch.ts";
import { checked, logged, only } from "./checked.ts";

function recorded(name, exitCode = 1) {
  const source = fileURLToPath(new URL(`../../fixtures/failures/${name}`, import.meta.url));
  return { source, exitCode, log: readLog(`${source}.jsonl`) };
}

const said = ({ file, line, message }) => `${file && basename(file)}:${line} ${message}`;

const FAILURES = {
  "r.qmd": "r.qmd:12 Error in `file()`: cannot open the connection",
  "inc.qmd": "_part.qmd:3 Error in `f()`: Bad thing ℹ hint",
  "rinline.qmd":
    "rinline.qmd:7 Error in eval(parse_only(code), envir = envir) : object 'nope' not found",
  "spin.R": "spin.R:9 Error: boom",
  "parse.Rmd": "parse.Rmd:5 Error in parse(text = x, srcfile = src) : <text>:2:6: unexpected ']'",
  "multi.qmd": "multi.qmd:11 ValueError: first line second: line",
  "syn.py": "syn.py:8 SyntaxError: invalid syntax",
  "pyinline.qmd": "pyinline.qmd:9 NameError: name 'nope' is not defined",
  "typ.qmd": "typ.qmd:9 Typst: unknown variable: nope",
  "tex.qmd": "tex.qmd:9 LaTeX: Undefined control sequence. \\nope",
  "pkg.qmd": "pkg.qmd:5 LaTeX: File `nosuchpkg.sty' not found.",
};

for (const [name, expected] of Object.entries(FAILURES)) {
  Deno.test(`the failure of ${name} is its exception, on its line, however the log is torn`, () => {
    const output = recorded(name);
    assert.equal(said(renderFailure(output)), expected);
    const log = output.log.flatMap((record) =>
      record.level > 20 ? record : record.msg.match(/[^]{1,7}/g).map((msg) => ({ ...record, msg }))
    );
    assert.equal(said(renderFailure({ ...output, log })), expected);
    const message = expected.replace(/^\S+ /, "");
    assert.ok(projectFailure(output).message.endsWith(`exit status 1: ${message}`));
  });
}

Deno.test("shouldError warns when a missing package met it, unless that error is asked for", async () => {
  const [expects, asked] = ["shouldError: default", "printsMessage: { level: INFO, regex: . }"];
  const reworded = (name, from, to) => {
    const { log } = recorded(name);
    return {
      exitCode: 1,
      log: log.map((each) => ({ ...each, msg: each.msg.replaceAll(from, to) })),
    };
  };
  const lacks = [
    [recorded("pkg.qmd"), /^Install it\. /],
    [reworded("spin.R", "boom", "there is no package called ‘gt’"), /\{ r: gt \}/],
    [
      reworded("pyinline.qmd", "NameError", "ModuleNotFoundError: No module named 'a.b'"),
      /python: a /,
    ],
  ];
  for (const [output, fix] of lacks) {
    only(await checked(expects, {}, output), { rule: "missing-package", severity: "warning", fix });
    assert.deepEqual(await checked(`${expects}\n${asked}`, {}, output), []);
  }
  assert.deepEqual(await checked(expects, {}, recorded("r.qmd")), []);
});

Deno.test("a LaTeX error that runs over lines is one message", () => {
  const error = "LaTeX Error: The key is unknown and is being\n(LaTeX)        ignored.";
  const log = [
    logged("ERROR", `compilation failed- error\n${error}\n\nsee a.log for more information.`),
  ];
  const { message } = renderFailure({ ...recorded("tex.qmd"), log });
  assert.equal(message, "LaTeX: The key is unknown and is being ignored.");
});

Deno.test("of two cells with the same code, the one that failed is blamed, in a notebook too", () => {
  const cell = { cell_type: "code", source: ["x = next(it)"] };
  using home = scratch({
    "a.qmd": "```{python}\nx = next(it)\n```\n\n```{dot}\n```\n\n```{python}\nx = next(it)\n```\n",
    "a.ipynb": JSON.stringify({ cells: [cell, cell] }, null, 1),
  });
  const rule = "-".repeat(18);
  const log = [logged(
    "INFO",
    "  Cell 2/2: ''...\n\nAn error occurred while executing the following cell:\n" +
      `${rule}\nx = next(it)\n${rule}\n\nStopIteration     Traceback (most recent call last)\n` +
      "Cell In[2], line 1\n----> 1 x = next(it)\n\nStopIteration: \n",
  )];
  const failure = (name) => said(renderFailure({ exitCode: 1, log, source: home.path(name) }));
  assert.equal(failure("a.qmd"), "a.qmd:9 StopIteration");
  assert.equal(failure("a.ipynb"), "a.ipynb:12 StopIteration");
});

Deno.test("an older knitr, and an R that speaks German, name the cell too", () => {
  const { source } = recorded("r.qmd");
  const failure = (text) =>
    said(renderFailure({ exitCode: 1, log: [logged("INFO", text)], source }));
  assert.equal(
    failure("4/5 [load]\nQuitting from lines 13-15 (r.qmd) \nError in f() : no\nCalls: f\n"),
    "r.qmd:12 Error in f() : no",
  );
  assert.equal(
    failure("4/5 [load]\nFehler in f(): nein\n\nQuitting from lines 13-15 [load] (r.qmd)\n"),
    "r.qmd:12 Fehler in f(): nein",
  );
});

Deno.test("a failed cell's finding points at the cell, and at no expectation", async () => {
  const log = [logged("INFO", "Error: no\n\nQuitting from a.qmd:1-2 [gone]\n")];
  const finding = only(await checked("", {}, { exitCode: 1, log }), { message: "Error: no" });
  assert.deepEqual([finding.file, finding.expectation], ["a.qmd", undefined]);
});

Deno.test("where Pandoc wrote the Typst, a path or a key leads back to the line", () => {
  using home = scratch({ "a.qmd": "Text\n\n![](gone.png)\n\nSee @nokey\n" });
  const lineOf = (code, marked) => {
    const marks = " ".repeat(code.indexOf(marked)) + "^".repeat(marked.length);
    const text =
      `[typst]: Compiling a.typ to a.pdf...error: no\n  ┌─ a.typ:9:1\n9 │ ${code}\n  │ ${marks}\n`;
    return renderFailure({ exitCode: 1, log: [logged("INFO", text)], source: home.path("a.qmd") })
      .line;
  };
  assert.equal(lineOf('#box(image("gone.png"))', '"gone.png"'), 3);
  assert.equal(lineOf('See #cite(<nokey>, form: "prose")', 'cite(<nokey>, form: "prose")'), 5);
  assert.equal(lineOf("set text(size: big)", "big"), undefined);
});

Deno.test("a warning of Typst's is one warning, unless it is expected or not the author's", () => {
  const output = recorded("font.qmd", 0);
  const warning = only(logWarnings(output, []), { rule: "typst-warning", severity: "warning" });
  assert.equal(said(warning), "font.qmd:3 Typst: unknown font family: no such font");
  assert.deepEqual(logWarnings(output, ["warning: unknown font"]), []);
  assert.deepEqual(logWarnings(recorded("sound.qmd", 0), []), []);
  const log = [logged("INFO", "warning: from a compiler that a cell ran\n")];
  assert.deepEqual(logWarnings({ ...output, log }, []), []);
});

Deno.test("a log is shown as a terminal leaves it, and is cut between lines or words", () => {
  assert.equal(
    tailOf("\r[1/2] a\r\n\x1b[?25l10%\r\x1b[K\x1b[1m100%\x1b[0m\r\n", 99),
    "[1/2] a\n100%\n",
  );
  assert.equal(tailOf("first line\nsecond line\nthird\n", 14), "…\nthird\n");
  assert.equal(tailOf("alpha beta gamma", 8), "… gamma");
  assert.equal(headOf("alpha beta gamma", 13), "alpha beta…");
  assert.equal(headOf("alpha beta gamma", 10), "alpha beta…");
  assert.equal(headOf("x".repeat(9), 4), "xxxx…");
  const printed = collectPrinted(assert.fail);
  printed.add("a whole line\n".repeat(30_000));
  assert.match(printed.take(), /^…\na whole line\n/);
});

Deno.test("a word that the pipe tore is shown whole", () => {
  const log = ["metadata", "title: a\n", "Error running filter f.lua:\nno such fi", "le\n"]
    .map((msg) => logged("INFO", msg));
  assert.equal(logText(log), "metadata\ntitle: a\nError running filter f.lua:\nno such file\n");
  assert.match(renderFailure({ exitCode: 1, log }).message, /: no such file$/);
});

Deno.test("Pandoc's error is named wherever the pipe tears it", () => {
  const said = "Error running filter main.lua:\nf.lua:2: attempt to call a nil value\n";
  const inTwo = [...said].map((_, at) => [said.slice(0, at + 1), said.slice(at + 1)]);
  for (const pieces of [...inTwo, [...said]]) {
    const log = ["metadata", "title: a\n", ...pieces].map((msg) => logged("INFO", msg));
    assert.match(renderFailure({ exitCode: 1, log }).message, /1: f\.lua:2: .* nil value$/);
  }
});
