import assert from "node:assert/strict";
import { copyFileSync, existsSync, readdirSync } from "node:fs";
import { changes, contents, guard, inBoth, siteWithDeck, UNCHANGED } from "./guarded.ts";

const ADVICE = /kept for 7 days\. To get one back, copy it from (\S+) to the same path under (\S+)/;
const REMOVED = ".quarto/quarto-smoke/removed";

Deno.test("following the guard's advice gets back what it removed or changed", async () => {
  using site = siteWithDeck({ deck: '<a href="a.csv">A</a>' }, {
    ...inBoth("a.csv"),
    "_site/search.json": '[{ "href": "deck.html" }]',
  });
  const before = contents(site.dir);
  const [, from, to] = ADVICE.exec((await guard(site)).said);
  for (const name of ["a.csv", "deck.html", "search.json"]) {
    copyFileSync(site.path(from, name), site.path(to, name));
  }
  assert.deepEqual(changes(before, site.dir), UNCHANGED);
  assert.equal(site.read(`${REMOVED}/.gitignore`), "*\n");
});

Deno.test("every version is kept for seven days, and then deleted", async () => {
  using site = siteWithDeck({});
  const deck = site.read("_site/deck.html");
  const folders = [];
  for (const text of ["one", "two", "two"]) {
    site.write("_site/deck.html", deck + text);
    folders.push(ADVICE.exec((await guard(site, { now: "2026-12-01T12:00:00Z" })).said)[1]);
  }
  await guard(site, { now: "2026-12-08T11:59:00Z" });
  const kept = folders.map((folder) => site.read(`${folder}deck.html`).slice(-3));
  assert.deepEqual(kept, ["one", "two", "two"]);
  await guard(site, { now: "2026-12-08T12:01:00Z" });
  assert.deepEqual(readdirSync(site.path(REMOVED)), [".gitignore"]);
});

Deno.test("a file that cannot be kept is not removed", async () => {
  using site = siteWithDeck({}, { ".quarto/quarto-smoke": "A file is in the way" });
  await assert.rejects(guard(site), /Cannot take what is hidden out of "_site\/deck.html"/);
  assert.ok(existsSync(site.path("_site/deck.html")));
});
