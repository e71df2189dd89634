import assert from "node:assert/strict";
import { ensureDrafts } from "../../../runner/verify/checks/ensure_drafts.ts";
import { ensureListing } from "../../../runner/verify/checks/ensure_listing.ts";
import { copyOf, NOW } from "./sites.ts";

async function problems(check, value, site, page = "archive.qmd") {
  const output = {
    format: "html",
    projectDir: site.dir,
    input: site.path(page),
    profiles: [],
    now: NOW,
  };
  const found = await check.run(check.schema.parse(value), output, {});
  return found.map(({ rule, message, fix = "" }) => `${rule ?? ""} ${message} ${fix}`).join("\n");
}

Deno.test("ensureDrafts passes when each page is on its side", async () => {
  using site = copyOf("blog-clean");
  const value = { hidden: ["quince.qmd", "/posts/slugs.qmd"], published: "posts/beans.qmd" };
  assert.equal(await problems(ensureDrafts, value, site, "posts/leeks.qmd"), "");
});

Deno.test("ensureDrafts fails for a page on the wrong side, and for one that does not exist", async () => {
  using site = copyOf("blog-clean");
  const run = (value) => problems(ensureDrafts, value, site);
  assert.match(await run({ hidden: "posts/beans.qmd" }), /nothing hides it[^]*draft-in-search/);
  assert.match(await run({ published: "posts/quince.qmd" }), /should be published/);
  assert.match(await run({ hidden: "posts/quinc.qmd" }), /Did you mean "posts\/quince.qmd"/);
});

Deno.test("`default` applies the built-in rules, and fails with no output", async () => {
  using site = copyOf("blog-leaks");
  assert.match(await problems(ensureDrafts, "default", site, "index.qmd"), /draft-format/);
  assert.match(await problems(ensureListing, "default", site, "index.qmd"), /draft-in-listing/);
  site.remove("_site");
  for (const check of [ensureDrafts, ensureListing]) {
    assert.match(await problems(check, "default", site, "index.qmd"), /site-output/);
  }
});

Deno.test("ensureListing holds a listing to its items, their order and their number", async () => {
  using site = copyOf("blog-clean");
  const run = (value) => problems(ensureListing, { id: "latest-veg", ...value }, site);
  const [onions, leeks] = ["posts/onions.qmd", "posts/leeks.qmd"];
  assert.equal(
    await run({ items: [onions, "Leeks"], count: 2, contains: leeks, excludes: "posts/beans.qmd" }),
    "",
  );
  assert.equal(await run({ page: "index.qmd", id: undefined, count: 4 }), "");
  assert.match(await run({ items: [leeks, onions] }), /exactly, in this order/);
  assert.match(await run({ items: [onions] }), /exactly, in this order/);
  assert.match(await run({ count: 3 }), /should have 3 items, but has 2/);
  assert.match(await run({ contains: "posts/beans.qmd" }), /lacks posts\/beans/);
  assert.match(await run({ excludes: leeks }), /should not have/);
  assert.match(await run({ excludes: "posts/leek.qmd" }), /is no page/);
  assert.match(await run({ id: "latest-vg" }), /Did you mean "latest-veg"/);
  assert.match(await run({ id: undefined }), /several listings/);
});

Deno.test("ensureListing fails on a site with no listing, and both checks outside a project", async () => {
  using site = copyOf("book-draft");
  assert.match(await problems(ensureListing, "default", site, "index.qmd"), /no listing to check/);
  for (const check of [ensureDrafts, ensureListing]) {
    await assert.rejects(async () => await check.run("default", {}, {}), /in no project/);
  }
});
