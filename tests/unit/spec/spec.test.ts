import assert from "node:assert/strict";
import { documentWith, only } from "../verify/checked.ts";
import { findingsOf, frontMatter, testsOf } from "./read.ts";

const withRun = (run) =>
  frontMatter(`_quarto:\n  tests:\n    run: ${run}\n    html:\n      ensureHtmlElements: [[p]]`);

Deno.test("each format under tests is a test, else each in the front matter, else html", async () => {
  const names = async (yaml) => (await testsOf(frontMatter(yaml))).map(({ name }) => name);
  assert.deepEqual(await names("format: pdf\n_quarto: {tests: {gfm: default, docx: }}"), [
    "a.qmd (gfm)",
    "a.qmd (docx)",
  ]);
  assert.deepEqual(
    await names("format: {pdf: {}, acm-html: default}\n_quarto: {tests: {run: {ci: true}}}"),
    ["a.qmd (pdf)", "a.qmd (acm-html)"],
  );
  assert.deepEqual(await names("format: revealjs"), ["a.qmd (revealjs)"]);
  assert.deepEqual(await names("title: x"), ["a.qmd (html)"]);
});

Deno.test("the default log check gives way to one that the document names", async () => {
  const checks = async (yaml) =>
    (await testsOf(documentWith(yaml)))[0].expectations.map(({ check }) => check);
  assert.deepEqual(await checks("ensureHtmlElements: [[p]]"), [
    "ensureHtmlElements",
    "noErrorsOrWarnings",
  ]);
  assert.deepEqual(await checks("noErrors: default"), ["noErrors"]);
  assert.deepEqual(await checks("shouldError: default"), ["shouldError"]);
});

Deno.test("every run key reaches the test", async () => {
  const [test] = await testsOf(
    withRun("{requires: r, profile: 'a, b', render: no, timeout: 9, expect-failure: why}"),
  );
  assert.partialDeepStrictEqual(test, {
    requires: ["r"],
    profiles: ["a", "b"],
    render: false,
    timeoutSeconds: 9,
    expectFailure: "why",
    findings: [],
  });
});

Deno.test("skip, ci, os and not_os give a reason, and only where they apply", async () => {
  const skip = async (run, machine) => (await testsOf(withRun(run), { machine }))[0].skip;
  assert.equal(await skip("{skip: broken}"), "broken");
  assert.equal(await skip("{skip: True}"), "its front matter says `skip: true`");
  assert.equal(await skip("{ci: no}", { ci: true }), "it does not run in CI");
  assert.equal(await skip("{os: [darwin, windows]}"), "it runs only on darwin and windows");
  assert.equal(await skip("{not_os: linux}"), "it does not run on linux");
  for (
    const run of [
      "{skip: no}",
      "{skip: false}",
      "{ci: false}",
      "{os: linux}",
      "{not_os: [windows]}",
    ]
  ) {
    assert.equal(await skip(run), undefined, run);
  }
});

Deno.test("the project is the nearest folder with a config", async () => {
  const files = { "_quarto.yml": "", "sub/_quarto.yaml": "" };
  const [test] = await testsOf(frontMatter("_quarto: {render-project: yes}"), {
    name: "sub/deep/a.qmd",
    files,
  });
  assert.match(test.projectDir, /sub$/);
  assert.equal(test.renderProject, true);
  assert.equal((await testsOf("text"))[0].projectDir, undefined);
});

Deno.test("postRenderCleanup fills in the stem, and never leaves the project", async () => {
  const cleanup = (entry, files) =>
    testsOf(documentWith(`postRenderCleanup: ['${entry}']`), { name: "sub/a.qmd", files });
  const project = { "_quarto.yml": "" };
  assert.deepEqual((await cleanup("${input_stem}_files\\x"))[0].cleanup, ["a_files/x"]);
  assert.deepEqual((await cleanup("../out", project))[0].cleanup, ["../out"]);
  const refused = [["../out"], ["..\\out"], ["../../out", project], ["/etc"], ["C:\\x"], ["."], [
    "..",
    project,
  ], ["a.qmd"]];
  for (const [entry, files] of refused) {
    const [test] = await cleanup(entry, files);
    assert.deepEqual(test.cleanup, []);
    only(test.findings, { message: /Cannot clean up/, line: 5 });
  }
});

// Each row: the checks, the format, and the one finding that they give.
const MISTAKES = [
  ["ensureHtmlElement: [[p]]", "html", { line: 5, fix: 'Did you mean "ensureHtmlElements"?' }],
  ["skip: true", "html", { fix: /_quarto.tests.run/ }],
  ["ensureHtmlElements:\n- [p]\n- ['div[']", "html", { line: 7, message: /Invalid CSS selector/ }],
  ["ensureHtmlElements: [['p:frist-child']]", "html", { message: /frist-child/ }],
  ["ensureHtmlElements: [['div >']]", "html", { message: /combinator/ }],
  ["ensureHtmlElements: [['> p']]", "html", { message: /Invalid CSS selector/ }],
  ["ensureHtmlElements: [['p,']]", "html", { message: /Invalid CSS selector/ }],
  ["ensureHtmlElements: [[], ['div >> p']]", "html", { message: /Invalid CSS selector/ }],
  ["ensureHtmlElements: [[], ['div..note']]", "html", { message: /Invalid CSS selector/ }],
  ["ensureHtmlElements:\n- - #id", "html", { line: 6, fix: /starts a comment/ }],
  ["ensureHtmlElements: [p]", "html", {
    message: /Expected a list, but found "p"/,
    detail: /For example/,
  }],
  ["ensureHtmlElements:", "html", { message: /found nothing/ }],
  ["ensureHtmlElements: []", "html", { detail: /For example/ }],
  ["ensureFileRegexMatches:\n- - a\n  - 'b('", "html", {
    line: 7,
    message: /Invalid regular expression/,
  }],
  ["ensureFileRegexMatches: [[2024]]", "html", { fix: "Put it in quotes." }],
  [`ensureFileRegexMatches: [["\\d"]]`, "html", { line: 5, fix: /single quotes/ }],
  ["ensureDocxXpath: [['//w:p[']]", "docx", { message: /Invalid XPath/ }],
  ["ensureDocxXpath: [['//w:p[contain(., 1)]']]", "docx", { message: /contain/ }],
  ["ensurePptxXpath: [[1, [//a]], [two, [//a]]]", "pptx", { message: /found "two"/ }],
  ["printsMessage: {level: WARNING, regex: x}", "html", {
    message: /one of DEBUG, INFO, WARN, ERROR/,
  }],
  ["printsMessage:\n- level: INFO\n  regex: x\n  negated: true", "html", {
    line: 8,
    fix: /"negate"/,
  }],
  ["printsMessage: {level: INFO}", "html", { message: /"regex" is missing/ }],
  ["printsMessage: {level: INFO, regex: '('}", "html", { message: /Invalid regular expression/ }],
  ["fileExists: {outputpath: x}", "html", { fix: /"outputPath"/ }],
  ["ensureHtmlElementCount: {selectors: [a, b], counts: 1}", "html", {
    message: /2 selectors but 1 count/,
  }],
  ["noErrors: false", "html", { fix: /shouldError/ }],
  ["noErrors: maybe", "html", { message: /default, true or false, but found "maybe"/ }],
  ["ensurePdfTextPositions: [[{subject: a, relation: left-of, object: b}]]", "typst", {
    fix: /leftOf/,
  }],
  ["ensurePdfTextPositions: [[{subject: a, relation: above}]]", "typst", {
    message: /go together/,
  }],
  ["ensurePdfTextPositions: [[{subject: {role: Page}}]]", "typst", {
    message: /"page" is missing/,
  }],
  [
    "ensurePdfTextPositions: [[{subject: a, relation: above, object: b, byMin: 2, byMax: 1}]]",
    "typst",
    {},
  ],
  ["ensureHtmlElements: [[p]]", "docx", { message: /cannot apply/, fix: /ensureDocxXpath/ }],
  ["ensureHtmlElements: [[p]]", "latex-smart", { message: /cannot apply/ }],
  ["ensureHtmlElements: [[p]]", "acm-pdf+draft", { message: /cannot apply/ }],
  ["ensurePdfRegexMatches: [[p]]", "html", { message: /cannot apply/ }],
  ["ensureFileRegexMatches: [[], [p]]", "docx", { fix: /ensureDocxRegexMatches/ }],
  ["ensureTypstFileRegexMatches: [[p]]", "typst", { fix: /keep-typ: true/ }],
  ["- ensureHtmlElements: [[p]]", "html", { line: 4, fix: /no dash/ }],
  ["noErrors: default", "htlm", { line: 4, fix: 'Did you mean "html"?' }],
  ["skip: true", "runs", { fix: 'Did you mean "run"?' }],
  ["- [p]", "ensureHtmlElements", { fix: /under a format/ }],
  ["ensureHtmlElements: [[], []]", "html", { severity: "warning", rule: "empty-check" }],
  ["ensureFileRegexMatches:\n- [a]\n-\n- [b]", "html", {
    severity: "warning",
    rule: "ignored-value",
    line: 8,
  }],
  ["ensureFileRegexMatches:\n- - !important", "html", { severity: "warning", fix: /starts a tag/ }],
  ["printsMessage: {level: DEBUG, regex: x, negate: true}", "html", {
    severity: "warning",
    rule: "doubtful-spec",
  }],
  ["ensureSnapshotMatches: false", "html", { severity: "warning" }],
];

for (const [checks, format, expected] of MISTAKES) {
  Deno.test(`under ${format}, ${JSON.stringify(checks)} is reported before any render`, async () => {
    only(await findingsOf(documentWith(checks, format)), { file: "a.qmd", ...expected });
  });
}

Deno.test("a mistake in run is an error, even where it would have skipped the test", async () => {
  only(await findingsOf(withRun("{skipp: true}")), { line: 4, fix: /"skip"/ });
  only(await findingsOf(withRun("{os: macos}")), { message: /linux, darwin, windows/ });
  only(await findingsOf(withRun("{requires: [quarto, pyton]}")), { fix: /"python"/ });
  only(await findingsOf(withRun("{timeout: 2m}")), { message: /a number/ });
});

Deno.test("render: false needs a check that reads the output", async () => {
  const yaml = "_quarto:\n  tests:\n    run: {render: false}";
  only(await findingsOf(frontMatter(yaml)), { line: 4, message: /no log/ });
  only(await findingsOf(frontMatter(`${yaml}\n    html: {noErrors: default}`)), {
    message: /no log/,
  });
});

Deno.test("a check is not ruled out where an option or an extension may make it apply", async () => {
  const spec = (format, check) => `_quarto: {tests: {${format}: {${check}: [[p]]}}}`;
  const allowed = [
    spec("writer.lua", "ensureDocxXpath"),
    spec("confluence-publish", "ensureHtmlElements"),
    spec("acm-pdf", "ensureLatexFileRegexMatches"),
    spec("orange-book-typst", "ensurePdfRegexMatches"),
    `keep-tex: true\n${spec("beamer+x", "ensureLatexFileRegexMatches")}`,
    `metadata-files: [m.yml]\n${spec("pdf", "ensureLatexFileRegexMatches")}`,
    `format: {typst: {output-ext: typ}}\n${spec("typst", "ensureTypstFileRegexMatches")}`,
  ];
  for (const yaml of allowed) assert.deepEqual(await findingsOf(frontMatter(yaml)), [], yaml);
  const inProject = { files: { "_quarto.yml": "keep-typ: true" } };
  assert.deepEqual(
    await findingsOf(frontMatter(spec("typst", "ensureTypstFileRegexMatches")), inProject),
    [],
  );
});

Deno.test("a mistake under one format leaves the other's test valid", async () => {
  const tests = await testsOf(frontMatter("_quarto: {tests: {html: {nonsense: 1}, gfm: default}}"));
  assert.deepEqual(tests.map(({ findings }) => findings.length), [1, 0]);
});

Deno.test("a check of the site renders the project, and needs one", async () => {
  const document = documentWith("ensureDrafts: default");
  assert.equal((await testsOf(document, { files: { "_quarto.yml": "" } }))[0].renderProject, true);
  only(await findingsOf(document), { line: 5, message: /in no project/ });
});

Deno.test("each moment is a test of its own, and the other checks stay in the plain one", async () => {
  const schedule = "ensureSchedule:\n- {at: 2026-09-09, hidden: [b.qmd]}\n- {at: 2026-09-16}";
  const read = (checks) => testsOf(documentWith(checks), { files: { "_quarto.yml": "" } });
  const tests = await read(`${schedule}\nensureHtmlElements: [[p]]\nnoErrors: default`);
  assert.deepEqual(
    tests.map((
      { name, at, renderProject, expectations },
    ) => [name, at, renderProject, ...expectations.map(({ check }) => check)]),
    [
      ["a.qmd (html)", undefined, false, "ensureHtmlElements", "noErrors"],
      ["a.qmd (html at 2026-09-09)", "2026-09-09", true, "ensureSchedule", "noErrors"],
      ["a.qmd (html at 2026-09-16)", "2026-09-16", true, "ensureSchedule", "noErrors"],
    ],
  );
  assert.partialDeepStrictEqual(tests[2].expectations[0], {
    value: { at: "2026-09-16" },
    lines: { "": 7 },
  });
  assert.equal((await read(schedule)).length, 2);
});
