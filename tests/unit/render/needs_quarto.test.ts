import assert from "node:assert/strict";
import { parseSourceDocument } from "../../../runner/document/source.ts";
import { quartoFeature } from "../../../runner/render/pandoc/needs_quarto.ts";

const feature = (text, format = "html") =>
  quartoFeature("/none/a.qmd", format, parseSourceDocument(text, "a.qmd"));

Deno.test("each of Quarto's own features is named, with its line", () => {
  const cases = [
    ["Text\n\n```{python}\n1\n```", "code cells", 3],
    ["```{mermaid}\na\n```", "code cells", 1],
    ["\n{{< meta title >}}", "shortcodes", 2],
    ["::: {.callout-note}\n:::", "callouts", 1],
    ["```\nx\n```\nSee @fig-a.", "cross-references", 4],
    ["$$\na\n$$ {#eq-a}", "cross-references", 3],
    ["```{#lst-a .r}\n1\n```", "cross-references", 1],
    ["![A](a.png){#fig-a}", "cross-references", 1],
    ['::: {.content-hidden when-format="html"}\n:::', "conditional content", 1],
    ["::: panel-tabset\n:::", "page layout", 1],
    ["---\nformat:\n  html:\n    theme: cosmo\n---", 'the option "theme"', 4],
    ["---\ntitle: T\nfilters: [lightbox]\n---", 'the filter "lightbox"', 3],
  ];
  for (const [text, what, line] of cases) assert.deepEqual(feature(text), { what, line });
  for (const format of ["pdf", "typst", "revealjs", "acm-html"]) {
    assert.equal(feature("Text", format).what, `the format "${format}"`);
  }
});

Deno.test("plain markdown, and code that only mentions a feature, need no Quarto", () => {
  const text =
    "---\nformat:\n  revealjs: {theme: dark}\n---\n# A {#sec-a}\n\nme@fig-tree.org `@fig-a`\n\n" +
    "```{.python}\n1\n```\n\n```\n::: callout-note\n```\n";
  assert.equal(feature(text, "gfm+emoji"), undefined);
});
