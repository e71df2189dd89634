import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { readDocumentTests } from "../../../runner/discover/spec.ts";
import { CHECKS } from "../../../runner/verify/table.ts";
import { only } from "../verify/checked.ts";
import { findingsOf, frontMatter, testsOf } from "./read.ts";

const SPEC = "_quarto:\n  tests:\n    html:\n      ensureFileRegexMatches: [[café]]";
const CLEAN = frontMatter(`title: x\n${SPEC}`);
const notebook = (cell_type, text, metadata = {}) =>
  JSON.stringify({ cells: [{ cell_type, source: text.split(/(?<=\n)/) }], metadata }, null, 1);

const LIKE_CLEAN = {
  "a byte-order mark": `\ufeff${CLEAN}`,
  "two byte-order marks": `\ufeff\ufeff${CLEAN}`,
  "CRLF": CLEAN.replaceAll("\n", "\r\n"),
  "CR": CLEAN.replaceAll("\n", "\r"),
  "blank lines first": `\n \n${CLEAN}`,
  "a comment first": `<!-- note -->\n${CLEAN}`,
  "spaces after the dashes": CLEAN.replaceAll("---", "---  "),
  "dots to close it": `---\n${SPEC}\n...\n`,
  "no line end at the end": `---\n${SPEC}\n---`,
  "the spec in a later block": `${frontMatter("title: x")}\n${frontMatter(SPEC)}`,
  "two blocks that touch": `---\ntitle: x\n---\n${frontMatter(SPEC)}`,
  "a quoted value that goes on at the margin": frontMatter(`abstract: "One,\ntwo"\n${SPEC}`),
  "an !expr tag": frontMatter(`date: !expr Sys.Date()\n${SPEC}`),
  "anchors and merges": frontMatter(
    "_quarto:\n  tests:\n    html:\n      <<: &all\n        ensureFileRegexMatches: [&a [café]]",
  ),
  "examples in code and comments":
    `${CLEAN}\n\`\`\`\`md\n\`\`\`\n${CLEAN}\`\`\`\n\`\`\`\`\n\n<!--\n${CLEAN}-->\n\n    _quarto:\n`,
  "rules and underlined headings": `${CLEAN}\n---\n\nHeading\n---\na: b: c\n\n---\n`,
};

for (const [how, content] of Object.entries(LIKE_CLEAN)) {
  Deno.test(`a document with ${how} gives the clean result`, async () => {
    const [test] = await testsOf(content);
    assert.deepEqual([test.findings, test.expectations[0].value], [[], [["café"]]]);
  });
}

const NAMED = {
  "UTF-16": [Buffer.from(`\ufeff${CLEAN}`, "utf16le"), { message: /UTF-16/ }],
  "UTF-16 with no mark": [Buffer.from(CLEAN, "utf16le").swap16(), { message: /UTF-16/ }],
  "Windows-1252": [Buffer.from(CLEAN, "latin1"), { severity: "warning", message: /Windows-1252/ }],
  "nothing in it": ["", { severity: "warning", message: /is empty/ }],
  "no closing line": [`---\n${SPEC}\n\nText.`, { line: 2, message: /never closed/ }],
  "no opening line": [`${SPEC}\n---\n`, { message: /no --- opens/ }],
  "a blank line after the dashes": [`---\n\n${SPEC}\n---\n`, {
    line: 3,
    message: /blank line follows/,
  }],
  "a slight indent": [CLEAN.replace(/^/gm, " "), { message: /indented/ }],
  "a deep indent": [CLEAN.replace(/^/gm, "    "), { message: /indented/ }],
  "four dashes": [CLEAN.replaceAll("---", "----"), { message: /not exactly ---/ }],
  "a word processor's dashes": [CLEAN.replaceAll("---", "—"), { message: /not exactly ---/ }],
  "text above the dashes": [`Note\n${CLEAN}`, { message: /text just above/ }],
  "the spec below the closing line": [`---\ntitle: x\n---\n${SPEC}\n`, {
    rule: "unread-spec",
    line: 4,
  }],
  "_quarto in two blocks": [`${CLEAN}\n${frontMatter("_quarto: {tests: {}}")}`, {
    line: 3,
    message: /line 12 replaces/,
  }],
  "a check named twice": [frontMatter(`${SPEC}\n      ensureFileRegexMatches: [[b]]`), {
    line: 6,
    message: /twice/,
  }],
  "a stray quote that would swallow the spec": [frontMatter(`title: "x\n${SPEC}\nauthor: y"`), {
    fix: /missing quote/,
  }],
  "tabs": [CLEAN.replace("  tests", "\ttests"), { fix: /spaces/ }],
  "quarto for _quarto": [CLEAN.replace("_quarto", "quarto"), { line: 3, fix: /"_quarto"/ }],
  "_quarto.tests as one key": [frontMatter("_quarto.tests: {html: default}"), { fix: /own line/ }],
  "test for tests": [CLEAN.replace("tests", "test"), { line: 4, fix: /"tests"/ }],
  "render_project": [frontMatter("_quarto: {render_project: true}"), { fix: /"render-project"/ }],
  "a list under tests": [frontMatter("_quarto: {tests: [html]}"), { message: /found a list/ }],
  "tests at the top": [frontMatter("tests: {html: {noErrors: default}}"), {
    severity: "warning",
    rule: "misplaced-checks",
  }],
  "no tests key": [frontMatter("_quarto: {html: {noErrors: default}}"), {
    severity: "warning",
    rule: "misplaced-checks",
  }],
  "_quarto under a format": [frontMatter(`format:\n  html:\n${SPEC.replace(/^/gm, "    ")}`), {
    severity: "warning",
    rule: "misplaced-checks",
  }],
};

for (const [how, [content, expected]] of Object.entries(NAMED)) {
  Deno.test(`a document with ${how} gets a message that names the cause`, async () => {
    only(await findingsOf(content), { file: "a.qmd", ...expected });
  });
}

Deno.test("indents of no-break spaces, as pasted from a web page, are an error", async () => {
  const findings = await findingsOf(CLEAN.replaceAll("  ", "\u00a0\u00a0"));
  only(findings.filter(({ severity }) => severity === "error"), { line: 4, message: /no-break/ });
});

Deno.test("a notebook's spec is read from a raw or markdown cell, with the lines of its JSON", async () => {
  for (const type of ["raw", "markdown"]) {
    const json = notebook(type, CLEAN);
    const [{ expectations: [{ lines }] }] = await testsOf(json, { name: "a.ipynb" });
    assert.match(json.split("\n")[lines[""] - 1], /ensureFileRegexMatches/);
  }
});

Deno.test("a notebook whose spec cannot be read says why", async () => {
  const findings = (json) => findingsOf(json, { name: "a.ipynb" });
  only(await findings(notebook("raw", "x", { _quarto: { tests: {} } })), { message: /metadata/ });
  only(await findings(notebook("code", CLEAN)), { message: /code cell/ });
  only(await findings(notebook("raw", SPEC)), { message: /no --- opens/ });
  only(await findings(notebook("raw", CLEAN).slice(0, 80)), { message: /as a notebook/ });
});

Deno.test("a document that cannot be read is a failing test", async () => {
  const [test] = await readDocumentTests("missing.qmd", {
    cwd: import.meta.dirname,
    os: "linux",
    ci: false,
  });
  only(test.findings, { file: "missing.qmd", message: /does not exist/ });
});

Deno.test("no slip of one character loses a check in silence", async () => {
  const slips = fc.tuple(
    fc.nat(CLEAN.indexOf("\n\n")),
    fc.nat(1),
    fc.constantFrom("", " ", "\n", "\t", "-", ":", "x", "'", "\u00a0"),
  );
  await fc.assert(
    fc.asyncProperty(slips, async ([at, cut, added]) => {
      const tests = await testsOf(CLEAN.slice(0, at) + added + CLEAN.slice(at + cut));
      return tests.some(({ findings, expectations }) =>
        findings.length > 0 || !expectations[0].implicit
      );
    }),
    { seed: 1, numRuns: 600 },
  );
});

Deno.test("any value of any check is accepted, or refused on its line", async () => {
  const value = fc.jsonValue({ maxDepth: 3 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...CHECKS), value, async ({ name }, value) => {
      const findings = await findingsOf(
        frontMatter(`_quarto:\n  tests:\n    x-y:\n      ${name}: ${JSON.stringify(value)}`),
      );
      return findings.every(({ line }) => line === 5);
    }),
    { seed: 1, numRuns: 400 },
  );
});

Deno.test("a spec in metadata that the document inherits is pointed out", async () => {
  const named = frontMatter("metadata-files: [m.yml]");
  for (const file of ["_quarto.yml", "sub/m.yml"]) {
    const files = { "_quarto.yml": "", [file]: SPEC };
    only(await findingsOf(named, { name: "sub/a.qmd", files }), {
      severity: "warning",
      file,
      line: 2,
    });
  }
});

Deno.test("render-project with no project is pointed out", async () => {
  const [test] = await testsOf(frontMatter("_quarto:\n  render-project: true"));
  only(test.findings, { severity: "warning", line: 3 });
  assert.equal(test.renderProject, false);
});
