import assert from "node:assert/strict";
import { only } from "../verify/checked.ts";
import { findingsOf, frontMatter, testsOf } from "./read.ts";

const spec = (tests) => `_quarto:\n  tests: {${tests}}`;
const SHARED = "html: {ensureHtmlElements: [[main]], noErrors: true, ensureSnapshotMatches: true}";

/** Each test's format, with its checks and the files that they come from. */
async function checksOf(own, files = { "tests/_metadata.yml": spec(SHARED) }) {
  const tests = await testsOf(frontMatter(own), { name: "tests/deep/a.qmd", files });
  assert.deepEqual(tests.flatMap(({ findings }) => findings), []);
  return Object.fromEntries(tests.map(({ format, expectations }) => [
    format,
    expectations.filter(({ implicit }) => !implicit)
      .map(({ check, file }) => `${check} ${file.endsWith(".qmd") ? "own" : "shared"}`),
  ]));
}

Deno.test("a folder's checks apply below it, beside a document's own formats", async () => {
  const html = ["ensureHtmlElements shared", "noErrors shared", "ensureSnapshotMatches shared"];
  assert.deepEqual(await checksOf("title: A"), { html });
  assert.deepEqual(await checksOf("format: revealjs"), { html, revealjs: [] });
  assert.deepEqual(await checksOf(spec("docx: default")), { html, docx: [] });
});

Deno.test("a document's checks add to its folder's, unless they would clash", async () => {
  const own = "ensureHtmlElements: [[p]], shouldError: true, ensureSnapshotMatches: {of: log}";
  assert.deepEqual((await checksOf(spec(`html: {${own}}`))).html, [
    "ensureHtmlElements shared",
    "ensureHtmlElements own",
    "shouldError own",
    "ensureSnapshotMatches own",
  ]);
});

Deno.test("false leaves out a shared check or format", async () => {
  const off = "html: {ensureHtmlElements: false, ensureSnapshotMatches: false}";
  assert.deepEqual(await checksOf(spec(off)), { html: ["noErrors shared"] });
  assert.deepEqual(await checksOf(spec("html: false, gfm: default")), { gfm: [] });
});

Deno.test("nothing is shared from above a project or a checkout", async () => {
  for (const top of ["tests/deep/_quarto.yml", "tests/deep/.git"]) {
    const files = { "tests/_metadata.yml": spec(SHARED), [top]: "" };
    assert.deepEqual(await checksOf("title: A", files), { html: [] });
  }
});

Deno.test("of the keys of run, the nearest wins", async () => {
  const files = { "_metadata.yml": `\ufeff${spec("run: {timeout: 5, quarto: '>=1.6'}")}\r\n` };
  const [test] = await testsOf(frontMatter(spec("run: {timeout: 9}")), { files });
  assert.deepEqual([test.timeoutSeconds, test.quartoRanges], [9, [">=1.6"]]);
});

Deno.test("a mistake in a folder's spec fails its documents, and is shown where it is", async () => {
  const mistakes = [
    [spec("html: {ensureHtmlElement: [[p]]}"), /Unknown check/],
    [spec("html: [}"), /./],
    [spec("run: {quarto: newer}"), /not a range/],
    [spec("html: {quarto: 1.10}"), /Expected text/],
    ["_quarto:\n  test: {html: default}", /Unknown key/],
  ];
  for (const [text, message] of mistakes) {
    const findings = await findingsOf(frontMatter("title: A"), {
      files: { "_metadata.yml": text },
    });
    only(findings, { message, file: "_metadata.yml", line: 2 });
  }
});
