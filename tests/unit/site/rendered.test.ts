// Sites as Quarto 1.10.18 rendered them, less their scripts and styles.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { brief, check, SITES } from "./sites.ts";

for (const { name } of Deno.readDirSync(SITES)) {
  const answers = join(SITES, name, "expected.json");
  if (!existsSync(answers)) continue;
  for (const { args, errors, may = {} } of JSON.parse(Deno.readTextFileSync(answers))) {
    Deno.test(`${[name, ...args].join(" ")} gets errors on the pages at fault alone`, async () => {
      const flag = (key) => args.find((arg) => arg.startsWith(`--${key}=`))?.split("=")[1];
      const profiles = flag("profile")?.split(",") ?? [];
      const { findings } = await check(join(SITES, name), { profiles, at: flag("at") });
      const pages = findings.filter((f) => f.severity === "error").map((f) => f.page);
      assert.deepEqual(
        [...new Set(pages)].filter((page) => !(page in may)).sort(),
        Object.keys(errors).sort(),
      );
    });
  }
}

Deno.test("each way in which Quarto lets a draft out is found, and no other draft is blamed", async () => {
  const { findings } = await check(join(SITES, "wreck"));
  const rules = Object.groupBy(brief(findings), (text) => text.split(" ")[1]);
  const of = (page) => rules[page].map((text) => text.split(" ")[0]).join(" ");
  assert.deepEqual(Object.fromEntries(Object.keys(rules).map((page) => [page, of(page)])), {
    "inner/secret.qmd": "draft-in-search draft-in-sitemap draft-page",
    "later/plan.qmd": "draft-in-search draft-in-sitemap draft-page",
    "posts/absolute.qmd": "draft-linked",
    "posts/alias.qmd": "draft-redirect",
    "posts/copied.qmd": "draft-text",
    "posts/dotted.qmd":
      "draft-in-feed draft-in-listing draft-in-search draft-in-sitemap draft-page",
    "posts/incl.qmd": "draft-in-feed draft-in-listing",
    "posts/meta.qmd": "draft-category draft-in-feed draft-in-listing",
    "posts/next.qmd": "draft-linked",
    "posts/section.qmd": "draft-linked",
    "posts/skipped.qmd": "draft-in-listing draft-source",
  });
});

Deno.test("of seventeen listings, only those that Quarto gets wrong are faulted", async () => {
  const { findings, site } = await check(join(SITES, "harbour"));
  const faulted = findings.filter(({ rule }) => /^(listing|feed)/.test(rule))
    .map(({ rule, message }) => `${/"(\w+)"/.exec(message)?.[1]} ${rule}`);
  assert.deepEqual([...new Set(faulted)].sort(), [
    "by listing-item-missing",
    "mod listing-item-extra",
    "not listing-item-extra",
    "root listing-empty",
    "rootglob listing-empty",
    "under listing-empty",
    "up listing-empty",
    "upglob listing-item-extra",
  ]);
  assert.deepEqual(brief(findings.filter(({ rule }) => !/^listing/.test(rule))), [
    "?card-link-empty lists/index.qmd",
    "?page-not-in-llms logs/anchor.qmd",
    "?source-published logs/_note.qmd",
    "draft-linked logs/fog.qmd",
  ]);
  assert.match(site.unchecked.join("\n"), /"custom".*custom template/);
  assert.match(site.unchecked.join("\n"), /"mod".*file-modified/);
});

Deno.test("a draft chapter is found inside the book's Word file", async () => {
  const { findings } = await check(join(SITES, "manual"));
  assert.deepEqual([...new Set(findings.map(({ page }) => page))], ["gates/flood.qmd"]);
  assert.equal(findings.find((f) => f.rule === "draft-text").file, "_book/Lock--a-manual.docx");
});

Deno.test("a finding names the place, the line, the cause and its fix", async () => {
  const { findings, site } = await check(join(SITES, "blog-leaks"));
  const found = findings.find((f) => f.page === "posts/rye.qmd" && f.rule === "draft-in-sitemap");
  const lines = Deno.readTextFileSync(join(SITES, "blog-leaks", found.file)).split("\n");
  assert.match(lines.slice(found.line - 1, found.line + 1).join(), /posts\/rye\.html/);
  assert.match(found.message, /_quarto\.yml:9/);
  assert.match(found.fix, /Write "posts\/rye\.qmd"/);
  const places = (page) => site.pages.find((row) => row.page === page).places;
  assert.deepEqual(places("posts/stock.qmd"), { listing: "leaked", feed: "leaked" });
  assert.deepEqual(places("posts/tart.qmd"), {});
  assert.equal(places("posts/soup.qmd").search, "shown");
});
