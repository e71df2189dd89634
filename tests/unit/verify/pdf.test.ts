import assert from "node:assert/strict";
import { NodeCompiler } from "@myriaddreamin/typst-ts-node-compiler";
import { pdfText } from "../../../runner/verify/pdf.ts";
import { scratch } from "../../scratch.ts";
import { bites, checked, only } from "./checked.ts";

const SOURCE =
  `#set document(title: "Annual Report", author: "Finance", keywords: ("budget", "audit"))
#set page(width: 400pt, height: 300pt, margin: 50pt, header: [Running head])
#set text(size: 10pt)
= Results
Opening words *strong words* closing words

#grid(columns: (150pt, 150pt), [Left cell], [Right cell])

#align(right)[Flush right]

Twice said

Twice said
#pagebreak()
Overleaf`;

const compiler = NodeCompiler.create();
const pdf = (from = "", to = "") => ({
  "a.pdf": new Uint8Array(compiler.pdf({ mainFileContent: SOURCE.replace(from, to) })),
});
const good = pdf();
const must = (assertion) => `ensurePdfTextPositions: [[{${assertion}}]]`;
const mustNot = (assertion) => `ensurePdfTextPositions: [[], [{${assertion}}]]`;

Deno.test("ensurePdfRegexMatches reads the text of every page", async () => {
  await bites(
    "ensurePdfRegexMatches: [['Results[^]*Overleaf']]",
    good,
    pdf("Overleaf", "Over"),
    {},
  );
  await bites("ensurePdfRegexMatches: [[], [DRAFT]]", good, pdf("Overleaf", "DRAFT"), {
    detail: /DRAFT/,
  });
});

Deno.test("without pdftotext, pdf.js gives the text by line and page", async () => {
  using folder = scratch(good);
  const text = await pdfText(folder.path("a.pdf"), "no-such-pdftotext");
  assert.match(text, /\nResults\nOpening words strong words closing words\nLeft cell Right cell\n/);
  assert.match(text, /\fRunning head\nOverleaf\n/);
});

Deno.test("a PDF that is cut short fails every PDF check", async () => {
  const broken = { "a.pdf": good["a.pdf"].slice(0, 300) };
  for (
    const checks of [
      "ensurePdfRegexMatches: [[], [x]]",
      "ensurePdfMetadata: {title: x}",
      must("subject: x"),
    ]
  ) {
    only(await checked(checks, broken), { message: /Cannot read a.pdf as a PDF/ });
  }
});

Deno.test("ensurePdfMetadata looks for each text in its field, whatever the case", async () => {
  const checks =
    "ensurePdfMetadata:\n  title: annual\n  author: Finance\n  keywords: [budget, audit]\n  creator: typst";
  await bites(checks, good, pdf("Annual", "Weekly"), { line: 6, message: /it is "Weekly Report"/ });
  await bites(checks, good, pdf('"audit"', '"tax"'), { line: 8 });
  only(await checked("ensurePdfMetadata: {subject: x}", good), { message: /has none/ });
});

Deno.test("a PDF's snapshot compares its text", async () => {
  const against = (files) => ({ ...good, "a.pdf.snapshot": files["a.pdf"] });
  await bites(
    "ensureSnapshotMatches: true",
    against(pdf("Annual", "Weekly")),
    against(pdf("Overleaf", "Over")),
    {
      detail: /^\+Overleaf$/m,
    },
  );
});

const page = (edge) => `{role: Page, page: 1, edge: ${edge}}`;

// Each row: a subject, a relation that holds, one that does not, and an object.
const RELATIONS = [
  ["Left cell", "leftOf", "rightOf", "Right cell"],
  ["Right cell", "rightOf", "leftOf", "Left cell"],
  ["Results", "above", "below", "Left cell"],
  ["Left cell", "below", "above", "Results"],
  ["Results", "leftAligned", "rightAligned", "Left cell"],
  ["Left cell", "topAligned", "leftAligned", "Right cell"],
  ["Left cell", "bottomAligned", "above", "Right cell"],
  ["Flush right", "rightAligned, tolerance: 51", "rightAligned, tolerance: 49", page("right")],
  ["Right cell", "rightOf, byMin: 199, byMax: 201", "rightOf, byMin: 201", page("left")],
  ["Right cell", "rightOf, byMax: 201", "rightOf, byMax: 199", page("left")],
  ["{text: Right cell, edge: left}", "leftAligned", "leftOf, byMin: 1", page("centerX")],
  ["{text: Results, edge: centerY}", "above", "below", page("centerY")],
  ["{text: Running head, role: Decoration}", "above", "below", "Results"],
  ["strong words", "rightOf", "leftAligned", "Opening words"],
  ["{text: strong words, granularity: P}", "leftAligned", "rightOf", "Opening words"],
];

Deno.test("each relation holds where it should, and the second list turns it round", async () => {
  for (const [subject, holds, fails, object] of RELATIONS) {
    const [yes, no] = [holds, fails].map((relation) =>
      `{subject: ${subject}, relation: ${relation}, object: ${object}}`
    );
    assert.deepEqual(await checked(`ensurePdfTextPositions: [[${yes}], [${no}]]`, good), [], yes);
    const findings = await checked(`ensurePdfTextPositions:\n- [${no}]\n- [${yes}]`, good);
    assert.deepEqual(findings.map(({ line }) => line), [6, 7], no);
    assert.match(findings[0].message, /on page 1 its \w+ is at [\d.]+ pt/);
  }
});

Deno.test("text that moves or loses its role is noticed", async () => {
  const swapped = pdf("[Left cell], [Right cell]", "[Right cell], [Left cell]");
  await bites(must("subject: Left cell, relation: leftOf, object: Right cell"), good, swapped, {});
  await bites(must("subject: {text: Results, role: H1}"), good, pdf("= Results", "== Results"), {
    message: /has H2/,
  });
});

Deno.test("texts on two pages are in no relation", async () => {
  const assertion = "subject: Results, relation: above, object: Overleaf";
  only(await checked(must(assertion), good), { message: /pages 1 and 2/ });
  assert.deepEqual(await checked(mustNot(assertion), good), []);
});

Deno.test("a text that cannot be pinned down fails, in either list", async () => {
  const cases = [
    ["Missing words", /not there/],
    ["Twice said", /2 times/],
    ["{role: Page, page: 3}", /has 2 pages/],
    ["{text: Overleaf, granularity: Table}", /inside a Table/],
  ];
  for (const [subject, message] of cases) {
    for (const list of [must, mustNot]) {
      only(await checked(list(`subject: ${subject}, relation: above, object: Results`), good), {
        message,
      });
    }
  }
  only(await checked(must("subject: Running head"), pdf("#pagebreak()")), { fix: /Decoration/ });
});
