import assert from "node:assert/strict";
import * as ofChecks from "../../../runner/verify/site/rules/of_checks.ts";
import { RULES } from "../../../runner/verify/site/rules/table.ts";
import { check, copyOf } from "./sites.ts";

Deno.test("only the rules that the caller chose are run and reported", async () => {
  using site = copyOf("blog-clean");
  site.remove("_site/posts/beans.html");
  site.remove("_site/search.json");
  assert.deepEqual(await site.findings({ rules: ["index-absent"] }), ["?index-absent _quarto.yml"]);
  assert.deepEqual(await site.findings({ rules: ["page-blank"] }), []);

  const { find } = RULES["page-orphaned"];
  RULES["page-orphaned"].find = () => assert.fail("a rule that nobody chose was run");
  try {
    await check(site.dir, { rules: ["page-missing"] });
  } finally {
    RULES["page-orphaned"].find = find;
  }
});

Deno.test("the site checks name only rules that exist", () => {
  assert.deepEqual(Object.values(ofChecks).flat().filter((name) => !RULES[name]), []);
});

Deno.test("output that lies elsewhere is checked in place of the project's own", async () => {
  using site = copyOf("blog-clean");
  Deno.renameSync(site.path("_site"), site.path("pages"));
  site.write("pages/notes.md", "Not a source.");
  const outputDir = site.path("pages");
  assert.deepEqual(await site.findings({ outputDir }), []);
  site.write("pages/posts/beans.html", "");
  const { findings } = await check(site.dir, { outputDir, rules: ["page-blank"] });
  assert.deepEqual(findings.map(({ file }) => file), ["pages/posts/beans.html"]);
});

Deno.test("a rule's setting gives it a severity, and `ignore` comes first", async () => {
  for (
    const [setting, expected] of [
      ["index-absent: error", ["index-absent _quarto.yml", "page-blank posts/beans.qmd"]],
      ["page-blank: warning", ["?index-absent _quarto.yml", "?page-blank posts/beans.qmd"]],
      ["page-blank: { severity: error, ignore: posts }", ["?index-absent _quarto.yml"]],
      ["page-blank: { severity: fatal }", ["site-config _quarto.yml"]],
      ["page-blank: { level: error }", ["site-config _quarto.yml"]],
    ]
  ) {
    using site = copyOf("blog-clean");
    site.write("_site/posts/beans.html", "");
    site.remove("_site/sitemap.xml");
    site.append("_quarto.yml", `quarto-smoke:\n  rules:\n    ${setting}\n`);
    assert.deepEqual(await site.findings({ rules: ["index-absent", "page-blank"] }), expected);
  }
});

Deno.test("the summary marks a published page whose hidden content is in the output", async () => {
  using site = copyOf("blog-clean");
  const answer = "The marrow weighed nineteen pounds on the vicar's old brass scales that morning.";
  site.append("posts/beans.qmd", `\n::: {.content-visible when-profile="staff"}\n${answer}\n:::\n`);
  site.inMain("_site/posts/beans.html", `<p>${answer}</p>`);
  const { pages } = (await check(site.dir)).site;
  const { places } = pages.find(({ page }) => page === "posts/beans.qmd");
  assert.deepEqual([places.page, places["hidden content"]], ["shown", "leaked"]);
});
