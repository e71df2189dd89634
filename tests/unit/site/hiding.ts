import assert from "node:assert/strict";
import { SECTIONS } from "../../../runner/verify/site/rules/table.ts";
import { scratch } from "../../scratch.ts";
import { brief, check } from "./sites.ts";

export const LONG =
  "The heron waits beside the frozen weir until seventeen minnows gather at dawn.";
export const CONFIG = "project: {type: website}\nprofile: {group: [student, teacher]}\n";
export const TEACHER = '.content-visible when-profile="teacher"';

export const div = (attributes, text) => `\n::: {${attributes}}\n${text}\n:::\n\n`;
export const html = (body) =>
  `<html><head><meta name="generator" content="quarto-1.9.38"></head><body><main>${body}</main></body></html>`;

/** A sheet with `markdown` after its question, and `shown` there in the output. */
export function sheet(markdown, shown = "", matter = "") {
  return {
    "sheet.qmd": `---\ntitle: Sheet\n${matter}\n---\n\nWhat is six times seven?\n\n${markdown}`,
    "_site/sheet.html": html(`<p>What is six times seven?</p>\n${shown}`),
  };
}

/**
 * One test for each row: a name, the files that differ from a small sound site, all that the rules
 * for hidden content and slips must find, and a pattern for the findings as JSON.
 */
export function hidingTests(rows) {
  const own = Object.keys({ ...SECTIONS.hidden, ...SECTIONS.slips });
  for (const [name, files, expected, { says, profiles = [], rules = own } = {}] of rows) {
    Deno.test(name, async () => {
      using site = scratch({
        "_quarto.yml": CONFIG,
        "index.qmd": "Welcome.\n",
        "_site/index.html": html("<p>Welcome.</p>"),
        ...files,
      });
      const { findings } = await check(site.dir, { rules, profiles });
      assert.deepEqual(brief(findings), [expected].flat().sort());
      if (says) assert.match(JSON.stringify(findings), says);
    });
  }
}
