import assert from "node:assert/strict";
import { join } from "node:path";
import { QUARTO, ROOT, smoke } from "../command.ts";
import { lacks } from "../tools.ts";
import { course, docs, WIRED } from "../unit/schedule/course.ts";

const APPLY = [Deno.execPath(), "run", "-A", "--no-check", join(ROOT, "runner/cli/main.ts")]
  .map((word) => `"${word}"`).join(" ") + " schedule --apply";

Deno.test("as a pre-render step, --apply schedules a first build under a bare `quarto render`", {
  ignore: lacks("quarto"),
}, async () => {
  const entries = docs(
    "href: a.qmd, date: 2026-09-09 09:00",
    "href: ./b.html, date: 2026-09-09 09:01",
    "href: c.qmd, date: 2026-09-01, until: 2026-09-09 09:00",
  );
  using site = course(`autonav: { sidebar: { type: index } }\ntype: index\n${entries}`, {
    zone: "America/Denver",
    files: {
      "_quarto.yml": WIRED.replace("website", `website\n  pre-render: '${APPLY}'`),
      "index.qmd":
        "---\ntitle: Notes\nlisting:\n  contents: scheduled-docs_files/index-listing.yml\n---\n",
    },
  });
  const at = "2026-09-09T15:00:00Z";
  const env = { QUARTO_SMOKE_AT: at };
  const render = await new Deno.Command(QUARTO, { args: ["render"], cwd: site.dir, env }).output();
  assert.equal(render.code, 0, new TextDecoder().decode(render.stderr));

  const isWhole = (page) => site.read(`_site/${page}.html`).includes("<body");
  assert.deepEqual(["a", "b", "c"].map(isWhole), [true, false, false]);
  assert.deepEqual(JSON.parse(site.read("_site/listings.json"))[0].items, ["/a.html"]);
  const sidebar = [
    ...site.read("_site/a.html").matchAll(/href="([^"]*)" class="sidebar-item-text/g),
  ];
  assert.deepEqual(sidebar.map(([, href]) => href), ["./index.html", "./a.html"]);

  const check = (moment) => smoke(["site", "--no-render", `--at=${moment}`], { cwd: site.dir });
  assert.equal((await check(at)).code, 0);
  assert.match((await check("2026-09-09T09:01")).stdout, /schedule-overdue/);
});
