import assert from "node:assert/strict";
import { SECTIONS } from "../../../runner/verify/site/rules/table.ts";
import { scratch } from "../../scratch.ts";
import { check } from "./sites.ts";

/** A page as Quarto writes it, around `main`. */
export function html(main, { head = "", navbar = "", footer = "" } = {}) {
  return `<!DOCTYPE html><html><head><meta name="generator" content="quarto-1.9.38">${head}</head>
<body><header id="quarto-header">${navbar}</header>
<main><p>Words.</p>${main}</main>
<footer class="footer">${footer}</footer></body></html>`;
}

/** A source, and the page that it became. */
export function page(stem, markdown, main, parts = {}) {
  return { [`${stem}.qmd`]: `${markdown}\n`, [`_site/${stem}.html`]: html(main, parts) };
}

export const settings = (more = "") => ({ "_quarto.yml": `project: {type: website}\n${more}\n` });

/** The breakage in a website of `files`. */
export async function breakageIn(files, options = {}) {
  using site = scratch({ ...settings(), ...page("index", "Words.", ""), ...files });
  const rules = Object.keys(SECTIONS.breakage);
  return (await check(site.dir, { rules, ...options })).findings;
}

export const placed = (findings) =>
  findings.map(({ rule, file, line }) => `${rule} ${file}${line ? `:${line}` : ""}`).sort();

/** One test for each row: a name, a site's files, each "rule file:line", and what the first says. */
export function breakageTests(rows) {
  for (const [name, files, expected, says] of rows) {
    Deno.test(name, async () => {
      const findings = await breakageIn(files);
      assert.deepEqual(placed(findings), [expected].flat().sort());
      if (says) {
        assert.match(`${findings[0].message} ${findings[0].fix} ${findings[0].detail}`, says);
      }
    });
  }
}
