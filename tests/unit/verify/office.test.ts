import assert from "node:assert/strict";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { convert } from "pandoc-wasm";
import { bites, checked, only } from "./checked.ts";

const MARKDOWN =
  "---\ntitle: Report\n---\n\n# Results\n\nSales **rose**.\n\n# Costs\n\nThey fell.\n";

async function made(to) {
  const name = `a.${to === "jats" ? "xml" : to}`;
  const { files } = await convert(
    { from: "markdown", to, standalone: true, "output-file": name },
    MARKDOWN,
    {},
  );
  return { [name]: new Uint8Array(await files[name].arrayBuffer()) };
}

/** The same archive with one entry edited, or with `to` absent, removed. */
function damaged(files, entry, from, to) {
  const [[name, bytes]] = Object.entries(files);
  const entries = unzipSync(bytes);
  if (to === undefined) delete entries[entry];
  else entries[entry] = strToU8(strFromU8(entries[entry]).replace(from, to));
  return { [name]: zipSync(entries) };
}

const [docx, odt, pptx, epub, jats] = [
  await made("docx"),
  await made("odt"),
  await made("pptx"),
  await made("epub"),
  await made("jats"),
];
const word = (from, to) => damaged(docx, "word/document.xml", from, to);
const slide = (from, to) => damaged(pptx, "ppt/slides/slide2.xml", from, to);

Deno.test("ensureDocxXpath takes its prefixes from the document, and shows the nearest match", async () => {
  await bites(
    `ensureDocxXpath: [["//w:pStyle[@w:val='Title']"]]`,
    docx,
    word('"Title"', '"Titel"'),
    {
      detail: /\/\/w:pStyle gives:\n<w:pStyle w:val="Titel"/,
    },
  );
  await bites("ensureDocxXpath:\n- []\n- [//w:i]", docx, word("<w:b />", "<w:i />"), { line: 7 });
  only(await checked("ensureDocxXpath: [[], [//x:i]]", docx), { message: /prefix x/ });
});

Deno.test("an XPath that comes to false or zero is no match", async () => {
  await bites(`ensureDocxXpath: [["count(//w:b) = 1"]]`, docx, word("<w:b />", ""), {
    detail: /gives:\n0/,
  });
  await bites(`ensureDocxXpath: [["count(//w:b)"]]`, docx, word("<w:b />", ""), {});
});

Deno.test("ensureDocxRegexMatches checks both of its lists", async () => {
  await bites("ensureDocxRegexMatches: [['>rose<']]", docx, word("rose", "sank"), {});
  await bites("ensureDocxRegexMatches: [[], [sank]]", docx, word("rose", "sank"), {});
});

Deno.test("ensureOdtXpath reads an odt's own content", async () => {
  await bites(
    `ensureOdtXpath: [["//text:h[. = 'Costs']"]]`,
    odt,
    damaged(odt, "content.xml", "Costs", "Cots"),
    {},
  );
});

Deno.test("ensureJatsXpath fails on other content, and on XML that is broken", async () => {
  const edited = (from, to) => ({ "a.xml": strFromU8(jats["a.xml"]).replace(from, to) });
  await bites("ensureJatsXpath: [[//sec/p/bold]]", jats, edited(/bold/g, "italic"), {
    detail: /\/\/sec\/p gives/,
  });
  await bites("ensureJatsXpath: [[], [//table]]", jats, edited("</bold>", ""), {
    message: /as XML/,
  });
});

Deno.test("the pptx checks look at the slide that they name", async () => {
  await bites("ensurePptxRegexMatches: [[Results], 2]", pptx, slide("Results", "Other"), {
    message: /slide 2/,
  });
  await bites(`ensurePptxXpath: [2, ["//a:t[. = 'rose']"]]`, pptx, slide("rose", "sank"), {});
  await bites(
    "ensurePptxXpath:\n- [1, [//a:t]]\n- [2, [], ['//*[@i]']]",
    pptx,
    slide(' b="1"', ' i="1"'),
    { line: 7 },
  );
  await bites("ensurePptxXpath: [2, [], [//p:pic]]", pptx, slide(), {
    message: /Expected a slide 2/,
  });
});

Deno.test("ensurePptxLayout names the layout that it found", async () => {
  const moved = damaged(pptx, "ppt/slides/_rels/slide2.xml.rels", "slideLayout2", "slideLayout4");
  const expected = { message: /found "Two Content"/ };
  await bites("ensurePptxLayout: [2, Title and Content]", pptx, moved, expected);
  await bites(
    "ensurePptxLayout: [[1, Title Slide], [2, Title and Content]]",
    pptx,
    moved,
    expected,
  );
});

Deno.test("ensurePptxMaxSlides fails on more slides and on fewer", async () => {
  await bites("ensurePptxMaxSlides: [3]", pptx, damaged(pptx, "ppt/slides/slide3.xml"), {
    message: /found 2/,
  });
  only(await checked("ensurePptxMaxSlides: 2", pptx), { message: /found 3/ });
});

Deno.test("ensureEpubFileRegexMatches needs the file, even when it only forbids", async () => {
  const entry = "EPUB/text/ch001.xhtml";
  const checks = (regexes) =>
    `ensureEpubFileRegexMatches:\n- path: ./${entry}\n  regexes: ${regexes}`;
  await bites(checks("[[rose]]"), epub, damaged(epub, entry, "rose", "sank"), { line: 7 });
  await bites(checks("[[], [sank]]"), epub, damaged(epub, entry), { line: 6, fix: /ch002/ });
});

Deno.test("a docx snapshot ignores all but the content, and its diff is by element", async () => {
  const against = (files) => ({ ...docx, "a.docx.snapshot": files["a.docx"] });
  const older = damaged(docx, "docProps/core.xml", /20\d\d-/g, "1999-");
  await bites("ensureSnapshotMatches: true", against(older), against(word("rose", "sank")), {
    detail: /^-<w:t[^>]*>sank<\/w:t>\n\+<w:t[^>]*>rose<\/w:t>$/m,
  });
  const pictured = (name, descr) => ({
    [name]: word("<w:b />", `<pic:cNvPr descr="${descr}" />`)["a.docx"],
  });
  const files = {
    ...pictured("a.docx", "/tmp/1.png"),
    ...pictured("a.docx.snapshot", "/tmp/2.png"),
  };
  assert.deepEqual(await checked("ensureSnapshotMatches: true", files), []);
});

Deno.test("an archive that is cut short, or of another kind, is an error", async () => {
  const checks = "ensureDocxRegexMatches: [[], [x]]";
  only(await checked(checks, { "a.docx": docx["a.docx"].slice(0, 500) }), {
    message: /zip archive/,
  });
  only(await checked(checks, odt), { message: /no word\/document.xml/ });
});

Deno.test("an archive is refused by the size that it declares, before it is unpacked", async () => {
  const bytes = zipSync({ "word/document.xml": [strToU8("<a/>"), { level: 0 }] });
  const view = new DataView(bytes.buffer);
  const directory = view.getUint32(bytes.length - 6, true);
  view.setUint32(directory + 24, 2 ** 30, true);
  const findings = await checked("ensureDocxRegexMatches: [[], [x]]", { "a.docx": bytes });
  only(findings, { message: /1024 MB, over the limit of 256 MB/ });
});
