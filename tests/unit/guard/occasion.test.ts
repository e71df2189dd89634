import assert from "node:assert/strict";
import { join } from "node:path";
import { occasionOf } from "../../../runner/guard/occasion.ts";
import { previewNote } from "../../../runner/guard/preview_note.ts";
import { environment, ROOT, smoke } from "../../command.ts";
import { cannot } from "../../system.ts";
import { copyOf, NOW } from "../site/sites.ts";
import {
  afterRender,
  changes,
  contents,
  draft,
  EMPTY_PAGE,
  siteWithDeck,
  UNCHANGED,
} from "./guarded.ts";

const SOME = { QUARTO_PROJECT_OUTPUT_DIR: "_site" };
const ALL = { ...SOME, QUARTO_PROJECT_RENDER_ALL: "1" };

Deno.test("the occasion follows from Quarto's variables and its command line", () => {
  const rows = [
    [{}, "", "by-hand"],
    [SOME, "render a.qmd", "partial-render"],
    [ALL, "", "whole-render"],
    [ALL, "render", "whole-render"],
    [ALL, "render my.qmd/site --metadata-file a.md", "whole-render"],
    [ALL, "render --profile preview --to all", "whole-render"],
    [ALL, "publish gh-pages", "whole-render"],
    [ALL, "render --to pdf", "one-format"],
    [ALL, "render my chapter.qmd --to pdf", "partial-render"],
    [ALL, "preview --render all", "partial-render"],
    [{ ...ALL, QUARTO_SMOKE_RENDER: "project" }, "", "test"],
    [{ ...ALL, QUARTO_SMOKE_RENDER: "document" }, "", "partial-render"],
  ];
  for (const [env, call, occasion] of rows) {
    assert.equal(occasionOf({ env }, () => call), occasion, call);
  }
});

Deno.test("after a render of one file nothing changes or fails, even with broken settings", async () => {
  using site = copyOf("blog-leaks");
  site.append("_quarto.yml", "quarto-smoke:\n  defaults: { nonsense: true }\n");
  const before = contents(site.dir);
  const { code, stdout } = await smoke(["guard"], { cwd: site.dir, env: SOME });
  assert.deepEqual([code, changes(before, site.dir)], [0, UNCHANGED]);
  assert.match(stdout, /did nothing/);
});

Deno.test("after a preview the guard counts the hidden pages that the folder holds", () => {
  using site = siteWithDeck({}, { "blank.qmd": draft(), "_site/blank.html": EMPTY_PAGE });
  const note = () => previewNote({ cwd: site.dir, env: SOME, now: () => new Date(NOW) });
  assert.match(
    note(),
    /^[^\n]* _site now holds 1 hidden page\. Run `quarto render` before you commit/,
  );
  site.write("_site/blank.html", "<p>Shown in a preview</p>");
  assert.match(note(), /holds 2 hidden pages/);
  site.write("_quarto.yml", "project: [");
  assert.match(note(), /may hold hidden pages\. Run `quarto render`/);
});

/** Starts the guard two processes below a script that has the name and arguments of Quarto's. */
function underQuarto(site, ...args) {
  const guard = `"${Deno.execPath()}" run -A --no-check "${
    join(ROOT, "runner/cli/main.ts")
  }" guard`;
  const step = JSON.stringify({ args: ["-c", `${guard}; exit $?`] });
  site.write(".bin/quarto.js", `Deno.exit(new Deno.Command("sh", ${step}).outputSync().code);`);
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", ".bin/quarto.js", ...args],
    cwd: site.dir,
    clearEnv: true,
    env: environment(afterRender(site)),
  }).outputSync().code;
}

Deno.test("a preview that renders every page, or --to, is told by the process above", {
  ignore: cannot("run shell scripts"),
}, () => {
  using site = copyOf("blog-clean");
  site.remove("_site/archive.html");
  const codes = [["preview"], ["render", "--to", "pdf"], ["publish"]].map((args) =>
    underQuarto(site, ...args)
  );
  assert.deepEqual(codes, [0, 0, 1]);
});
