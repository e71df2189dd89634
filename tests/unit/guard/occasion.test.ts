import assert from "node:assert/strict";
import { join } from "node:path";
import { occasionOf } from "../../../runner/guard/occasion.ts";
import { environment, ROOT, smoke } from "../../command.ts";
import { copyOf } from "../site/sites.ts";
import { afterRender, changes, contents, UNCHANGED } from "./guarded.ts";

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
  ignore: Deno.build.os === "windows",
}, () => {
  using site = copyOf("blog-clean");
  site.remove("_site/archive.html");
  const codes = [["preview"], ["render", "--to", "pdf"], ["publish"]].map((args) =>
    underQuarto(site, ...args)
  );
  assert.deepEqual(codes, [0, 0, 1]);
});
