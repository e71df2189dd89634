import assert from "node:assert/strict";
import fc from "fast-check";
import { verify } from "../../../runner/verify/verify.ts";
import { checked, logged, only } from "./checked.ts";

const PAGE = { "a.html": "<p>text</p>" };
const after = (checks, log, options = {}) => checked(checks, PAGE, { log, ...options });
const WARN = [logged("WARN", "Unknown field")];
const ERROR = [logged("ERROR", "Bad theme\n\nStack trace:\n    at f (file:///quarto.js:1:2)")];

Deno.test("warnings fail a test unless it allows them", async () => {
  for (const checks of ["", "noErrorsOrWarnings: true", "shouldError: false"]) {
    assert.deepEqual(await after(checks, []), []);
    only(await after(checks, WARN), { rule: "noErrorsOrWarnings", message: /Unknown field/ });
  }
  for (
    const checks of ["noErrors: default", "noErrors: []", "noErrors:", "noErrorsOrWarnings: no"]
  ) {
    assert.deepEqual(await after(checks, WARN), []);
    only(await after(checks, ERROR), { message: /Bad theme/, detail: undefined });
  }
});

Deno.test("shouldError takes a logged error or a failing exit status, and nothing less", async () => {
  assert.deepEqual(await after("shouldError: default", ERROR), []);
  assert.deepEqual(await checked("shouldError: yes", {}, { exitCode: 1 }), []);
  only(await after("shouldError: default", WARN), { rule: "shouldError", line: 5 });
});

Deno.test("a failed render is one finding, with its cause", async () => {
  const failed = (...log) =>
    checked("ensureHtmlElements: [[p, h1]]", {}, {
      exitCode: 1,
      log: [
        logged("INFO", "pandoc "),
        ...log,
        logged("WARN", "Error encountered when rendering files"),
      ],
    });
  only(await failed(...ERROR), { rule: "render-failed", message: /status 1: Bad theme$/ });
  only(
    await failed(
      logged("INFO", "\x1b[31mERROR (/q/filters/main.lua:38) cannot open x.lua\n\x1b[39m"),
    ),
    {
      message: /status 1: cannot open x.lua$/,
    },
  );
  only(await failed(logged("INFO", "Could not fetch a.bib\nRequest {\n  port = 443\n}")), {
    message: /status 1: Could not fetch a.bib$/,
  });
  const traceback = "stack traceback:\n\t[C]: in ?\n\t/q/filters/main.lua:5: in f\n\tf.lua:9: in g";
  only(
    await failed(logged("INFO", `Error running filter main.lua:\nf.lua:1: oops\n${traceback}`)),
    {
      message: /status 1: f.lua:1: oops$/,
      detail: /oops\n\tf.lua:9: in g$/,
    },
  );
  only(await failed(), { message: /status 1$/, detail: "pandoc" });
});

Deno.test("a missing output is one finding, whatever the checks", async () => {
  const checks = "ensureFileRegexMatches: [[], [a, b]]\nensureHtmlElements: [[], [p]]";
  only(await checked(checks, {}), { rule: "no-output" });
  only(await checked("", {}), { rule: "no-output" });
  only(await checked("fileNotExists: {outputPath: x}", {}), { rule: "no-output" });
  only(await checked(checks, {}, { file: "/nowhere/a.html", renderer: "none" }), {
    message: /no a.html/,
  });
  only(await checked(`shouldError: true\n${checks}`, {}, { exitCode: 1 }), { rule: "no-output" });
  assert.deepEqual(await checked("", {}, { format: "editor-support-crossref" }), []);
});

Deno.test("printsMessage needs the level and the regex, and negate turns it round", async () => {
  const log = [logged("INFO", "counted \x1b[1m3\x1b[22m words")];
  assert.deepEqual(await after("printsMessage: {level: INFO, regex: counted 3}", log), []);
  only(await after("printsMessage: {level: INFO, regex: counted 4}", log), { detail: /counted 3/ });
  only(await after("printsMessage: {level: WARN, regex: counted}", log), { fix: /level: INFO/ });
  const both =
    "printsMessage:\n- {level: INFO, regex: x, negate: true}\n- {level: INFO, regex: words, negate: true}";
  only(await after(both, log), { line: 7, detail: /counted 3 words/ });
});

const NOISY = [
  logged("INFO", "[WARNING] Could not convert TeX math\n  unexpected eof\n"),
  logged("INFO", "a (W) in passing\n(W) careful\n(W) careful\n(E) bad\n"),
  logged("INFO", "\x1b[33mWARNING (/q/main.lua:1) Unable to resolve crossref @fig-a\n\x1b[39m"),
  logged("INFO", "\x1b[33mWARNING (/q/main.lua:2) Shortcode 'nope' not found\n\x1b[39m"),
];

Deno.test("what Lua and Pandoc warn of at level INFO becomes warnings", async () => {
  assert.deepEqual(
    (await after("", NOISY)).map(({ rule, severity, message }) => [rule, severity, message]),
    [
      ["pandoc-warning", "warning", "[WARNING] Could not convert TeX math unexpected eof"],
      ["lua-warning", "warning", "(W) careful"],
      ["lua-error", "warning", "(E) bad"],
      ["unresolved-crossref", "warning", "Unable to resolve crossref @fig-a"],
      ["unknown-shortcode", "warning", "Shortcode 'nope' not found"],
    ],
  );
});

Deno.test("an expected warning is none, but its neighbour in the record still is", async () => {
  only(await after("printsMessage: {level: INFO, regex: careful}", [NOISY[1]]), {
    severity: "warning",
    message: "(E) bad",
  });
});

Deno.test("with no render, a check of the log says that it was not made", async () => {
  const none = { renderer: "none" };
  const selector = "ensureHtmlElements: [[p]]";
  assert.deepEqual(await after(selector, [], none), []);
  only(await after(`${selector}\nshouldError: true`, [], none), {
    severity: "warning",
    rule: "not-checked",
    line: 6,
  });
  only(await after("", [], none), { rule: "not-checked" });
});

Deno.test("a check that cannot run is an error, and the others still run", async () => {
  const expectation = (check, value) => ({ check, value, file: "a.qmd", lines: { "": 3 } });
  const { findings } = await verify(
    [expectation("gone", 1), expectation("printsMessage", 1), expectation("shouldError", true)],
    { renderer: "quarto", exitCode: 0, log: [] },
    { updateSnapshots: false },
  );
  assert.deepEqual(findings.map(({ rule, severity }) => `${severity} ${rule}`), [
    "error gone",
    "error printsMessage",
    "error shouldError",
  ]);
});

Deno.test("a line counts the same wherever the pipe tears it", async () => {
  const text = "\x1b[33m(W) odd width\n\x1b[39mcounted 3 words\n[WARNING] No title\n";
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: text.length - 1 }), {
    size: "max",
    maxLength: 50,
  });
  const checks = (negate) =>
    `printsMessage: {level: INFO, regex: counted 3 words, negate: ${negate}}`;
  await fc.assert(
    fc.asyncProperty(cuts, async (places) => {
      const edges = [0, ...places.sort((a, b) => a - b), text.length];
      const pieces = edges.slice(1).map((end, index) => text.slice(edges[index], end));
      const log = ["pandoc ", ...pieces].map((piece) => logged("INFO", piece));
      const said = (await after(checks(false), log)).map(({ message }) => message);
      assert.deepEqual(said, ["(W) odd width", "[WARNING] No title"]);
      assert.equal((await after(checks(true), log))[0].rule, "printsMessage");
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("printsMessage does not match across Quarto's own messages", async () => {
  const pairs = [
    ["pandoc ", "to: html\n"],
    ["metadata", "title: A\n"],
    ["[typst]: Compiling a.typ to a.pdf...", "DONE\n"],
    ["\x1b[1m\x1b[34mrunning lualatex - 1\x1b[39m\x1b[22m", "This is LuaTeX\n"],
    ["  Cell 1/2: ''...", "Done\n"],
    ["a filter's last words", "Output created: a.html\n"],
  ];
  for (const pieces of pairs) {
    const regex = `${pieces[0].match(/[a-z]{4}/i)}.*${pieces[1].slice(0, 3)}`;
    const log = pieces.map((piece) => logged("INFO", piece));
    const found = await after(`printsMessage: {level: INFO, regex: "${regex}"}`, log);
    assert.deepEqual(found.map(({ rule }) => rule), ["printsMessage"], regex);
  }
});
