import assert from "node:assert/strict";
import { bites, checked, only } from "./checked.ts";

const PAGE = `<!DOCTYPE html><html><head><link rel="stylesheet" href="a_files/my%20style.css?v=2">
<link rel="stylesheet" href="https://example.org/far.css"></head><body>
<div class="callout callout-note" id="first"><p>Mind the <em>gap</em></p></div>
<table><tr><td>1</td><td>2</td></tr></table><svg viewBox="0 0 1 1"><foreignObject/></svg><template><video></video></template></body></html>`;
const good = { "a.html": PAGE, "a_files/my style.css": "h1 { color: teal }" };
const damaged = (from, to) => ({ ...good, "a.html": PAGE.replace(from, to) });

Deno.test("ensureHtmlElements names the class that stands in a missing one's place", async () => {
  const checks = "ensureHtmlElements:\n  - - table\n    - div.callout-note > p";
  await bites(checks, good, damaged("callout-note", "callout-notes"), {
    line: 7,
    detail: /"div.callout-notes > p", with 1 element:\n<p>Mind the gap/,
  });
  await bites(checks, good, damaged(/<\/?p>/g, ""), { detail: /"div.callout-note"/ });
});

Deno.test("ensureHtmlElements shows a forbidden element", async () => {
  await bites("ensureHtmlElements:\n  - []\n  - [img]", good, damaged("<em>", "<img src=x><em>"), {
    line: 7,
    detail: '<img src="x">',
  });
});

Deno.test("selectors see the tree that a browser builds", async () => {
  const checks =
    `ensureHtmlElements: [["table > tbody > tr", "DIV:has(em)", ":root > body", "[viewBox] foreignObject"], [video]]`;
  assert.deepEqual(await checked(checks, good), []);
});

Deno.test("selectors know languages, directions and any namespace", async () => {
  const page = (attributes) => damaged("<html>", `<html ${attributes}>`);
  const [british, other] = [page('lang="en-GB" dir="rtl"'), page('lang="eng"')];
  for (const selector of ["p:lang(EN)", "em:dir(rtl)", "*|p:not(:lang(fr, eng))"]) {
    await bites(`ensureHtmlElements: [["${selector}"]]`, british, other, {});
  }
  await bites('ensureHtmlElements: [["*|svg[*|viewBox]"]]', good, damaged("viewBox", "x"), {});
  const [open, shut] = ["<input>", "<input readonly>"].map((input) => damaged("<em>", input));
  await bites('ensureHtmlElements: [["input:read-write"]]', open, shut, {});
});

Deno.test("a selector for what only a browser shows matches nothing, with a warning", async () => {
  const { lintSelectors } = await import("../../../runner/verify/selectors.ts");
  for (const item of ["p::before", "p:after", "p:is(:focus)"]) {
    const [{ severity, message }] = await lintSelectors([{ item, path: [] }], {});
    assert.deepEqual([severity, /^Nothing in a file matches :/.test(message)], ["warning", true]);
    assert.deepEqual(await checked(`ensureHtmlElements: [[], ["${item}"]]`, good), []);
  }
});

Deno.test("a selector cut off in a quoted value is closed, as in a browser", async () => {
  await bites(`ensureHtmlElements: [['div[id="first']]`, good, damaged("first", "second"), {});
});

Deno.test("every miss is reported, not only the first", async () => {
  const checks = "ensureHtmlElements: [[h1, h2], [p]]\nensureFileRegexMatches: [[absent]]";
  assert.deepEqual((await checked(checks, good)).map(({ line }) => line), [5, 5, 5, 6]);
});

Deno.test("selectors cannot pass on a file that is not markup", async () => {
  only(await checked("ensureHtmlElements: [[], [p]]", { "a.pdf": "%PDF-1.7" }), {
    message: /binary/,
  });
});

Deno.test("ensureHtmlElementContents reads the first element's text, and needs an element", async () => {
  const checks =
    "ensureHtmlElementContents:\n  selectors: [p]\n  matches: [the gap$]\n  noMatches: [Never]";
  await bites(checks, good, damaged("gap", "step"), { line: 7, detail: /Mind the step/ });
  await bites(checks, good, damaged("Mind", "Never mind"), { line: 8 });
  await bites(checks, good, damaged(/<\/?p>/g, ""), { line: 6, message: /found none/ });
});

Deno.test("ensureHtmlElementCount gives the actual count", async () => {
  const extra = damaged("<td>", "<td>0<td>");
  const expected = { message: /Expected 2 elements matching "td" in a.html, but found 3/ };
  await bites("ensureHtmlElementCount: {selectors: td, counts: 2}", good, extra, expected);
  await bites(
    "ensureHtmlElementCount: {selectors: [h1, td], counts: [0, 2]}",
    good,
    extra,
    expected,
  );
});

Deno.test("ensureCssRegexMatches reads linked and embedded style sheets", async () => {
  const checks = "ensureCssRegexMatches: [['color: teal']]";
  await bites(checks, good, { ...good, "a_files/my style.css": "h1 { color: red }" }, {
    detail: /red/,
  });
  const embedded = (css) => ({
    "a.html": `<link rel="stylesheet" href="data:text/css,${encodeURIComponent(css)}">`,
  });
  await bites(checks, embedded("color: teal"), embedded("color: red"), {});
});

Deno.test("ensureCssRegexMatches says when a style sheet was not there to read", async () => {
  const checks = "ensureCssRegexMatches: [[], [teal]]";
  only(await checked(checks, { "a.html": PAGE }), {
    severity: "warning",
    message: /does not exist/,
  });
  only(await checked(checks, { "a.html": "<p>" }), { severity: "warning", message: /no local/ });
});

Deno.test("an embedded style sheet is read as UTF-8", async () => {
  const embedding = (css) => {
    const href = `data:text/css;base64,${new TextEncoder().encode(css).toBase64()}`;
    return { "a.html": `<link rel="stylesheet" href="${href}">` };
  };
  const [good, bad] = ['a{content:"→"}', 'a{content:"←"}'].map(embedding);
  await bites("ensureCssRegexMatches: [[→]]", good, bad, {});
});
