import assert from "node:assert/strict";
import { readSchedule, scheduleAt } from "../../../runner/project/schedule/mod.ts";
import { NOW } from "../site/sites.ts";
import { page } from "../site/small_site.ts";
import { cannot } from "../../system.ts";
import { contents, guard, siteWithDeck } from "./guarded.ts";

const DECK = "---\nformat: revealjs\n---";
const DRAFT_LIST = "scheduled-docs_files/draft-list.yml";

/** A page's name on the disk, and another spelling of it. */
const SPELLINGS = [
  ["notes/key", "Notes/key.qmd"],
  ["Notes/Key", "notes/KEY.html"],
  ["cafe\u0301", "caf\u00e9.qmd"],
  ["caf\u00e9", "cafe\u0301.qmd"],
  ["e\u0301te\u0301/key", "\u00c9t\u00e9/key.qmd"],
];

for (const [stem, written] of SPELLINGS) {
  const name = `${escape(written)} means ${escape(stem)}.qmd`;
  const schedule = {
    "_schedule.yml":
      `scheduled-docs: { timezone: UTC, docs: [{ href: ${written}, date: 2099-01-01 }] }`,
  };

  Deno.test(`in a schedule and in a draft list, ${name}`, async () => {
    const listed = { "_quarto.yml": `project: {type: website}\nwebsite: { drafts: [${written}] }` };
    for (const hiding of [schedule, listed]) {
      using site = siteWithDeck({}, { ...page(stem, DECK, ""), ...hiding });
      await guard(site);
      assert.deepEqual(Object.keys(contents(site.path("_site"))), ["index.html"]);
    }
  });

  Deno.test(`--apply gives Quarto the disk's spelling where ${name}`, () => {
    using site = siteWithDeck({}, { ...page(stem, DECK, ""), ...schedule });
    const { files } = scheduleAt(readSchedule(site.dir, { applying: true }), { now: NOW });
    assert.deepEqual(files.get(DRAFT_LIST).website.drafts, [`${stem}.qmd`]);
  });
}

Deno.test("where both spellings exist, each means its own page", {
  ignore: cannot("keep names that differ only in case"),
}, async () => {
  using site = siteWithDeck({}, {
    ...page("notes/key", DECK, ""),
    ...page("Notes/key", DECK, ""),
    "_schedule.yml": "scheduled-docs: { docs: [{ href: notes/key.qmd, date: 2099-01-01 }] }",
  });
  await guard(site);
  const left = Object.keys(contents(site.path("_site"))).sort();
  assert.deepEqual(left, ["Notes/key.html", "index.html"]);
});
