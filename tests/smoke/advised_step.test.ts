import assert from "node:assert/strict";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { environment, QUARTO, ROOT, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const SETTINGS = "format: {html: {theme: none}}\nproject:\n  type: website\n";

Deno.test("the guard step that init advises for a copy in node_modules works, in a sandbox too", {
  ignore: lacks("quarto"),
}, async () => {
  using home = scratch({
    "site/_quarto.yml": SETTINGS,
    "site/index.qmd": "---\ntitle: Home\n---\n\nWelcome.\n",
    "site/exam.qmd":
      "---\ntitle: Exam\ndraft: true\nformat: gfm\n---\n\nThe moon pulls the tide.\n",
  });
  mkdirSync(home.path("node_modules"));
  symlinkSync(ROOT, home.path("node_modules/quarto-smoke"), "junction");
  const options = { cwd: home.path("site"), env: { QUARTO_PATH: QUARTO } };
  const [, step] = /`post-render: ([^`]+)`/.exec((await smoke(["init"], options)).stdout);
  home.write("site/_quarto.yml", `${SETTINGS}  post-render: ${step}\n`);

  const inSandbox = await smoke(["site"], options);
  assert.equal(inSandbox.code, 0, inSandbox.stdout);
  const render = { ...options, args: ["render"], env: environment(options.env) };
  assert.ok((await new Deno.Command(QUARTO, render).output()).success);
  const published = ["index.html", "exam.md"].map((name) =>
    existsSync(home.path("site/_site", name))
  );
  assert.deepEqual(published, [true, false]);
});
