import assert from "node:assert/strict";
import { check } from "../site/sites.ts";
import { html, page } from "../site/small_site.ts";
import { changes, contents, guard, siteWithDeck, UNCHANGED } from "./guarded.ts";

Deno.test("--unlink takes out a link's tags, and keeps every other byte", async () => {
  const home = (open, close) =>
    `\ufeff${
      html(
        `<p>é🐸\r\n${open}the <em>deck</em>${close}, <a href="index.html">home</a></p>` +
          '<!-- <a href="deck.html"> -->',
        { navbar: `<li>${open}Deck${close}</li>` },
      )
    }`;
  using site = siteWithDeck({}, {
    "_site/index.html": home('<A class="a>b"\nHREF=./d%65ck.html#/2>', "</a >"),
  });
  const before = contents(site.dir);
  const listed = await guard(site, { unlink: true, dryRun: true });
  assert.match(listed.said, /Would remove 2 links from _site\/index.html/);
  assert.deepEqual(changes(before, site.dir), UNCHANGED);
  assert.deepEqual((await guard(site, { unlink: true })).found, []);
  assert.deepEqual(
    Deno.readFileSync(site.path("_site/index.html")),
    new TextEncoder().encode(home("", "")),
  );
});

Deno.test("--unlink keeps a page's feed item and its text for LLMs in step", async () => {
  const item = (path, text) =>
    `<item><link>https://a.org/${path}</link><description><![CDATA[${text}]]></description></item>`;
  const feed = (...items) =>
    `<rss><channel><generator>quarto-1.9.38</generator>${items.join("")}</channel></rss>`;
  const link = '<a href="../deck.html">deck</a>';
  using site = siteWithDeck({}, {
    ...page("posts/a", "Words.", link),
    "_site/posts/a.llms.md": "The [*deck*](../deck.html) and `[code](../deck.html)`.",
    "_site/index.xml": feed(item("posts/a.html", link), item("deck.html", "")),
  });
  await guard(site, { unlink: true });
  assert.equal(site.read("_site/posts/a.llms.md"), "The *deck* and `[code](../deck.html)`.");
  assert.equal(site.read("_site/index.xml"), feed(item("posts/a.html", "deck")));
});

Deno.test("--unlink frees a redirect that only a link kept", async () => {
  using site = siteWithDeck({ home: '<a href="old.html">Old</a>' }, {
    "_site/old.html": '<title>Redirect</title><script>var redirects = {"":"deck.html"};</script>',
  });
  assert.deepEqual((await guard(site, { unlink: true })).found, []);
  assert.deepEqual(contents(site.path("_site")), { "index.html": html("Old") });
});

for (const tag of ["<iframe src", "<img src", "<iframe data-src", "<p data-background-iframe"]) {
  Deno.test(`--unlink still fails on ${tag}`, async () => {
    using site = siteWithDeck({ home: `${tag}="deck.html">` });
    const { code, findings } = await guard(site, { unlink: true });
    const { fix, line } = findings.find(({ rule }) => rule === "draft-linked");
    assert.deepEqual([code, line], [1, 3]);
    assert.match(fix, /cannot be turned into text/);
  });
}

Deno.test("--unlink edits no hand-kept page, and obeys a rule that is off", async () => {
  const link = '<p><a href="deck.html">Deck</a></p>';
  using kept = siteWithDeck({}, { "_site/mine.html": link });
  assert.deepEqual((await guard(kept, { unlink: true })).found, ["draft-linked deck.qmd"]);
  assert.equal(kept.read("_site/mine.html"), link);
  using off = siteWithDeck({
    home: link,
    config: "quarto-smoke: { rules: { draft-linked: off } }",
  });
  await guard(off, { unlink: true });
  assert.equal(off.read("_site/index.html"), html(link));
});

const CLOSES = "date: 2020-01-06, until: 2060-01-06";
const STEP = "quarto-smoke guard";

/** Each row: a name, the link in the source and in the output, more settings, and whether it warns. */
const CLOSING = [
  ["a link to a closing page's PDF warns", "exam.pdf", '<a href="exam.pdf">', {}, true],
  ["so does one written to its HTML", "exam.html", '<a href="exam.html">', {}, true],
  ["a link to its source does not", "exam.qmd", '<a href="./exam.html">', {}, false],
  ["nor does a link under --unlink", "exam.pdf", '<a href="exam.pdf">', {
    step: `${STEP} --unlink`,
  }, false],
  ["a frame warns even then", "exam.pdf", '<embed src="exam.pdf">', {
    step: `${STEP} --unlink`,
  }, true],
  ["a page that never closes is no risk", "exam.pdf", '<a href="exam.pdf">', {
    exam: "date: 2020-01-06",
  }, false],
  ["nor is a link on a page that closes with it", "exam.pdf", '<a href="exam.pdf">', {
    home: CLOSES,
  }, false],
];

for (const [name, url, tag, { step = STEP, exam = CLOSES, home }, warns] of CLOSING) {
  Deno.test(name, async () => {
    const docs = `{ href: exam.qmd, ${exam} }, { href: index.qmd, ${home ?? "date: 2020-01-06"} }`;
    using site = siteWithDeck({}, {
      "_quarto.yml": `project: { type: website, post-render: ${step} }`,
      "_schedule.yml": `scheduled-docs: { timezone: UTC, docs: [${docs}] }`,
      ...page("index", `Take the\n[exam](${url}).`, tag),
      ...page("exam", "---\nformat: { html: default, pdf: default }\n---", ""),
      "_site/exam.pdf": "%PDF",
    });
    const { findings } = await check(site.dir, { rules: ["schedule-closing-link"] });
    const places = findings.map(({ severity, file, line }) => `${severity} ${file}:${line}`);
    assert.deepEqual(places, warns ? ["warning index.qmd:2"] : []);
    if (warns) assert.match(findings[0].message, /will fail the build from 2060-01-0/);
  });
}
