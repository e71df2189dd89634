import assert from "node:assert/strict";
import { scratch } from "../../scratch.ts";
import { check } from "./sites.ts";

const RULES = [
  ...["listing-contents-ignored", "listing-contents-wider", "listing-setting-ignored"],
  "listing-empty",
];
const page = (more = "") => `---\ntitle: A\n${more}\n---\n`;
const ITEMS = "- title: Elm\n  path: https://example.com/elm\n";

/** A site whose staff/list.qmd has `listing`, and shows the pages in `shown`, as Quarto would. */
async function adviceOn(listing, shown, files = {}) {
  const entries = shown.map((href, at) =>
    `<div data-index="${at}"><h3 class="listing-title"><a href="${href}">A</a></h3></div>`
  );
  using site = scratch({
    "_quarto.yml": "project: { type: website }\n",
    "staff/list.qmd": page(`listing: ${listing}`),
    "staff/own/a.qmd": page("date: 2020-01-01\ncategories: [tree]"),
    "common/b.qmd": page(),
    "_site/staff/list.html": `<div id="listing-listing" class="quarto-listing">${entries}</div>`,
    ...files,
  });
  const { findings } = await check(site.dir, { rules: RULES });
  return findings.map(({ rule, message, fix }) => `${rule}: ${message}. ${fix}`).join("\n");
}

const OWN = ["own/a.html"];
const GERMAN = { "staff/de/own/a.qmd": page("lang: de") };
const BOTH = [...OWN, "de/own/a.html"];

for (
  const [name, call, expected] of [
    [
      "a sibling folder that Quarto omits",
      ["{ contents: [own, ../common] }", OWN],
      /ignored: .* leaves out common\/b\.qmd.*"\.\/own\/\*\*\/\*\.qmd" for "own" and "\.\.\/common\/\*/,
    ],
    [
      "a folder written from the top, as the cause of an empty listing",
      ["{ contents: /common }", []],
      /^listing-empty: .*write "\.\.\/common\/\*\*\/\*\.qmd" for "\/common"[^\n]*$/,
    ],
    [
      "YAML items beside a folder",
      ["{ contents: [own, items.yml] }", OWN, { "staff/items.yml": ITEMS }],
      /names "items\.yml", but Quarto leaves out "Elm"/,
    ],
    [
      "YAML items in a file that starts with an underscore",
      ["{ contents: [own/a.qmd, _items.yml] }", OWN, { "staff/_items.yml": ITEMS }],
      /Rename staff\/_items\.yml/,
    ],
    [
      "a YAML item with no dash",
      ["{ contents: [own/a.qmd, i.yml] }", OWN, { "staff/i.yml": `${ITEMS}  title: Fir\n` }],
      /i\.yml has `title` twice/,
    ],
    [
      "a name that is only like another entry",
      ["{ contents: [own/a.qmd, own/aa.qmd] }", OWN],
      /does not exist\. Take it out/,
    ],
    [
      "a name that is misspelt",
      ["{ contents: [own/a.qmd, ../comon/b.qmd] }", OWN],
      /does not exist\. Did you mean "\.\.\/common\/b\.qmd"/,
    ],
    [
      "a pattern that takes a namesake folder",
      ['{ contents: "own/*.qmd" }', BOTH, GERMAN],
      /wider: .* also takes staff\/de\/own\/a\.qmd.*"!de\/own\/\*\.qmd"/,
    ],
    [
      "a pattern that takes a translation with a listing of its own",
      ['{ contents: "*.qmd" }', BOTH, {
        ...GERMAN,
        "staff/de/list.qmd": page("lang: de\nlisting: default"),
      }],
      /Add "!de\/\*\*"/,
    ],
    [
      "a direction that Quarto misreads",
      ['{ contents: own, sort: ["date desc, order", title ASC] }', OWN],
      /"date", ascending.*\n.*"title", descending.*`sort: \[date desc, order, title asc\]`/,
    ],
    [
      "a filter on a misspelt field",
      ["{ contents: own, exclude: { category: old } }", OWN],
      /`category`, which no item has\. Write `categories`/,
    ],
    [
      "a `date-modified` that Quarto does not read",
      ["{ contents: own, sort: date-modified }", OWN, {
        "staff/own/a.qmd": page("date-modified: 2020-01-01"),
      }],
      /Give a `date` to each page/,
    ],
    [
      "a feed that an earlier listing forbids",
      ["[{ id: one, feed: false }, { id: listing, contents: own, feed: true }]", OWN],
      /Take `feed: false` out of "one"/,
    ],
  ]
) {
  Deno.test(`a listing's slip is reported: ${name}`, async () => {
    assert.match(await adviceOn(...call), expected);
  });
}

Deno.test("listings that only look like those are sound", async () => {
  for (
    const call of [
      ["{ contents: own, sort: [date DESC, title] }", OWN, { "staff/own/a.png": "" }],
      ['{ contents: [own/*.qmd, "*.ipynb"] }', OWN, { "staff/own/deep/c.qmd": page() }],
      ["{ contents: [own, ../common] }", [...OWN, "../common/b.html"]],
      ["{ contents: [own, ../common], include: { categories: tree } }", OWN],
      ["{ contents: [own, ../common], max-items: 1 }", OWN],
      ["{ contents: [own, ../common] }", OWN, { "common/b.qmd": page("draft: true") }],
      ['{ contents: "*.qmd" }', BOTH, GERMAN],
      ["{ contents: [own, de/own] }", BOTH, GERMAN],
      ['{ contents: [own, "!de/own/**"] }', OWN, GERMAN],
      ["{ contents: a.qmd }", BOTH, GERMAN],
      ["{ contents: own, exclude: { data: true } }", OWN, {
        "staff/own/c.qmd": page("data: true"),
      }],
    ]
  ) assert.equal(await adviceOn(...call), "", call[0]);
});
