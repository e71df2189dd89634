import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import * as library from "../../runner/mod.ts";
import { CHECKS } from "../../runner/verify/table.ts";
import { smoke } from "../command.ts";
import { scratch } from "../scratch.ts";

const HEAD = 'import * as q from "quarto-smoke"; import assert from "node:assert/strict";';
const DOCUMENT = "---\ntitle: Tides\n---\n\n## High water\n\nAt **noon**.\n";

/** Runs a suite whose line N + 2 is `lines[N]`. */
async function runSuite(tree, lines, args = []) {
  tree.write("a.test.ts", [HEAD, ...lines].join("\n"));
  const run = await smoke(["a.test.ts", "--reporter=json", ...args], { cwd: tree.dir });
  return run.json().tests[0];
}

Deno.test("Every check of the table is in the library, under its own name", () => {
  for (const { name } of CHECKS) {
    const made = typeof library[name] === "function" ? library[name]("a", [], []) : library[name];
    assert.equal(made?.name, name);
  }
});

Deno.test("A regex whose flags a check cannot keep is refused", () => {
  assert.throws(() => library.ensureFileRegexMatches("a", [], [/\p{L}/u]), /only the flags/);
});

Deno.test("Checks pass and fail on embedded Pandoc, and the tree stays as it was", async () => {
  using tree = scratch({ "d/a.qmd": DOCUMENT, "d/old.html": "<h2>", "d/a.html": "<blink>" });
  const render = (checks, to = "html", more = "") =>
    `q.testRender("a.qmd", "${to}", true, [${checks}], { cwd: "d", ${more} });`;
  const passing = [
    render('q.ensureHtmlElements("a.html", ["h2"], ["blink"]), q.noErrorsOrWarnings'),
    render('q.ensureFileRegexMatches("a.html", [/HIGH WATER/i, /^<h2/m, "^<h2"], [/^<h2/])'),
    render('q.ensureHtmlElementContents("a.html", { selectors: ["h2"], matches: [/High/] })'),
    render('q.ensureDocxRegexMatches("a.docx", [/noon/]), q.fileExists("a.docx")', "docx"),
    render(
      'q.ensurePptxRegexMatches("a.pptx", [/Tides/], 1), q.ensurePptxMaxSlides("a.pptx", 2), ' +
        'q.ensurePptxLayout("a.pptx", 1, "Title Slide"), q.ensurePptxXpath("a.pptx", 1, ["//a:t"])',
      "pptx",
    ),
    render('{ name: "own", verify: () => assert.match(Deno.readTextFileSync("a.html"), /noon/) }'),
    'q.testRender("d/a.qmd", "latex", true, [q.fileExists(q.outputForInput(Deno.cwd() + "/d/a.qmd", "latex").outputPath)]);',
    'q.unitTest("own files", () => q.ensureHtmlElements("d/old.html", ["h2"]).verify([]));',
  ];
  const failing = [
    ["ensureHtmlElements", render('q.ensureHtmlElements("a.html", ["blink"])')],
    ["ensureFileRegexMatches", render('q.ensureFileRegexMatches("a.html", [], [/NOON/i])')],
    ["no-output", render('q.ensureHtmlElements("old.html", ["h2"])')],
    ["no-output", render('q.ensureHtmlElements("gone.html", [], ["h2"])')],
    ["fileExists", render('q.fileExists("a.docx")')],
    ["fileNotExists", render('q.fileNotExists("a.docx")', "docx")],
    ["folderExists", render('q.folderExists("a.html")')],
    ["shouldError", render("q.shouldError")],
    ["printsMessage", render('q.printsMessage({ level: "INFO", regex: /never/ })')],
    ["own", render('{ name: "own", verify: () => assert.fail("no") }')],
    ["case-failed", 'q.testRender("gone.qmd", "html", true);'],
    ["needs-quarto", 'q.testQuartoCmd("inspect", ["d/a.qmd"], []);'],
    ["timeout", 'q.unitTest("hangs", () => new Promise(() => {}), { timeout: 50 });'],
    ["teardown", 'q.unitTest("late", () => {}, { teardown: () => assert.fail("no") });'],
  ];
  const result = await runSuite(tree, [...failing.map(([, line]) => line), ...passing]);
  assert.deepEqual(
    result.findings.map(({ rule, file, line }) => [rule, file, line]),
    failing.map(([rule], index) => [rule, "a.test.ts", index + 2]),
  );
  assert.deepEqual(
    result.cases.map(({ status }) => status),
    [...failing.map(() => "failed"), ...passing.map(() => "passed")],
  );
  assert.deepEqual(readdirSync(tree.path("d")).sort(), ["a.html", "a.qmd", "old.html"]);
  assert.equal(tree.read("d/a.html"), "<blink>");
});

Deno.test("A context surrounds its test, and the run's flags reach the library", async () => {
  using tree = scratch({ "a.qmd": DOCUMENT, "bad.qmd": "---\nfilters: [gone.lua]\n---\n" });
  const result = await runSuite(tree, [
    "const seen: unknown[] = [];",
    'const note = (word: string) => () => seen.push(word + (Deno.env.get("TIDE") ?? ""));',
    'q.unitTest("a", note("test"), { setup: note("up"), teardown: note("down"), env: { TIDE: "!" } });',
    'q.unitTest("b", note("never"), { prereq: q.hasQuarto, setup: note("never"), name: "x" });',
    'q.unitTest("c", () => assert.deepEqual((note("end")(), seen), ["up!", "test!", "down!", "end"]));',
    'q.testRender("bad.qmd", "html", true, [q.shouldError]);',
    'q.testRender("a.qmd", "latex", true, [q.ensureSnapshotMatches("a.tex")]);',
  ], ["--update-snapshots", "--keep-outputs"]);
  assert.deepEqual([result.status, result.findings], ["passed", []]);
  assert.deepEqual(result.cases.slice(1, 3).map(({ name, status }) => [name, status]), [
    ["b (x)", "skipped"],
    ["b (x) > its prereq is not met", "skipped"],
  ]);
  assert.equal(Deno.readTextFileSync(result.outputs), tree.read("a.tex.snapshot"));
  Deno.removeSync(dirname(result.outputs), { recursive: true });
});
