import assert from "node:assert/strict";
import { existsSync, lstatSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { mainOutput } from "../../../runner/render/main_output.ts";
import { cleanUp } from "../../../runner/render/sandbox/outputs.ts";
import { changesBetween } from "../../../runner/render/sandbox/real_tree.ts";
import { scratch } from "../../scratch.ts";
import { contentsOf } from "../../stand_in.ts";
import { cannot } from "../../system.ts";
import { CELL, sandboxFor } from "./sandboxes.ts";

const many = (folder, count) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`${folder}/${n}/x.png`, ""]));

Deno.test("a sandbox shows the checkout around a project, without its old output", async () => {
  using workspace = scratch();
  using home = scratch({
    ".git/HEAD": "ref",
    ".Rprofile": "r",
    ".venv/bin/python": "",
    "refs.bib": "refs",
    "site/_quarto.yml": "project: {type: website}",
    "site/_extensions/x/x.lua": "lua",
    "site/_site/a.html": "old",
    "site/.quarto/idx": "",
    "site/posts/a.qmd": "---\nbibliography: ../../refs.bib\n---\n",
    "site/posts/a.tex": "old",
    "site/posts/a_files/f.png": "old",
  });
  const { at, cwd } = await sandboxFor(home, workspace, "site/posts/a.qmd");
  for (const path of [".git/HEAD", ".venv/bin/python", "refs.bib", "site/_extensions/x/x.lua"]) {
    assert.ok(existsSync(at(path)), path);
  }
  for (const path of ["_site", ".quarto", "posts/a.tex", "posts/a_files"]) {
    assert.ok(!existsSync(at(`site/${path}`)), path);
  }
  assert.equal(cwd, at("."));
});

Deno.test("in a large tree the far parts are links, and what a render may write is still a copy", {
  ignore: cannot("make links"),
}, async () => {
  using workspace = scratch();
  using home = scratch({
    ...many("big", 300),
    "a.qmd": "---\noutput-file: out\n---\n![](big/299/x.png) `big/298/new.csv`",
    "out.html": "mine",
    "style.cls": "mine",
    ".gitignore": "mine",
  });
  const before = contentsOf(home.dir);
  const { at, remove } = await sandboxFor(home, workspace, "a.qmd");
  const links = Array.from({ length: 300 }, (_, n) => lstatSync(at(`big/${n}`)).isSymbolicLink());
  assert.ok(links.filter(Boolean).length > 200);
  for (
    const path of [
      "out.html",
      "style.cls",
      ".gitignore",
      "big/299/x.png",
      "big/298/new.csv",
      "new.txt",
    ]
  ) {
    writeFileSync(at(path), "theirs");
  }
  remove();
  assert.deepEqual(contentsOf(home.dir), before);
  assert.deepEqual(contentsOf(workspace.dir), {});
});

Deno.test("a project's script documents are copies in a large tree, so that Quarto finds them", {
  ignore: cannot("make links"),
}, async () => {
  using workspace = scratch();
  const script = `# %% [markdown]\n# ---\n# title: T\n# ---\n`;
  using home = scratch({ "_quarto.yml": "", "a.qmd": "", "far/away/b.py": script });
  // Spends the budget, so that what lies further off would be a link.
  for (let n = 0; n < 2000; n++) home.write(`far/${n}.bin`, "");
  const { at } = await sandboxFor(home, workspace, "a.qmd");
  assert.deepEqual(["far/away", "far/away/b.py"].map((p) => lstatSync(at(p)).isSymbolicLink()), [
    false,
    false,
  ]);
});

Deno.test("little is copied of what lies around a project, but its output has a real place", {
  ignore: cannot("make links"),
}, async () => {
  using workspace = scratch();
  using home = scratch({
    ...many("site/pictures", 100),
    ...many("other", 100),
    ".git/HEAD": "",
    "site/_quarto.yml": "project: {output-dir: ../other/99/out}",
    "site/a.qmd": "",
  });
  const { at } = await sandboxFor(home, workspace, "site/a.qmd");
  const isCopy = (path) => realpathSync(at(path)) === at(path);
  const copiesIn = (folder) => Object.keys(many(folder, 100)).filter(isCopy).length;
  assert.equal(copiesIn("site/pictures"), 100);
  assert.ok(copiesIn("other") <= 50);
  assert.ok(isCopy("other/99"));
});

Deno.test("a write by code lands in the copy however far away, and one by full path is noticed", async () => {
  using workspace = scratch();
  using home = scratch({ ...many("big", 1100), "a.qmd": CELL });
  const { at, original: { tree } } = await sandboxFor(home, workspace, "a.qmd");
  const before = tree.now();
  for (const n of [0, 999, 1099]) writeFileSync(at(`big/${n}/x.png`), "theirs");
  assert.deepEqual(changesBetween(before, tree.now()), []);
  home.write("big/1099/new.txt", "");
  assert.deepEqual(changesBetween(before, tree.now()), [
    { path: home.path("big/1099/new.txt"), how: "created" },
  ]);
});

Deno.test("the user's own links, loops included, lead to the sandbox's copies", {
  ignore: cannot("make links"),
}, async () => {
  using workspace = scratch();
  using home = scratch({ "t/a.qmd": "", "_extensions/x/x.lua": "mine", "real.txt": "mine" });
  Deno.symlinkSync("../_extensions", home.path("t/_extensions"));
  Deno.symlinkSync(home.path("real.txt"), home.path("t/alias.txt"));
  Deno.symlinkSync("..", home.path("t/up"));
  Deno.symlinkSync("self", home.path("t/self"));
  const before = contentsOf(home.dir);
  const { at } = await sandboxFor(home, workspace, "t/a.qmd");
  for (const path of ["t/_extensions/x/x.lua", "t/alias.txt", "t/up/real.txt"]) {
    assert.equal(readFileSync(at(path), "utf8"), "mine");
    writeFileSync(at(path), "theirs");
  }
  assert.deepEqual(contentsOf(home.dir), before);
});

Deno.test("an output folder that leads out of the sandbox is refused", async () => {
  using workspace = scratch();
  using home = scratch({ "p/a.qmd": "", "docs/a.html": "mine" });
  for (const dir of [home.path("docs"), `${"../".repeat(40)}x`]) {
    home.write("p/_quarto.yml", `project:\n  output-dir: ${dir}`);
    await assert.rejects(sandboxFor(home, workspace, "p/a.qmd"), { line: 2, message: /leads out/ });
  }
  home.write("p/_quarto.yml", "project:\n  output-dir: ../docs");
  assert.ok(!existsSync((await sandboxFor(home, workspace, "p/a.qmd")).at("docs")));
});

Deno.test("postRenderCleanup does not delete through a link", {
  ignore: cannot("make links"),
}, () => {
  using home = scratch({ "p/junk.txt": "", "outside/keep.txt": "" });
  Deno.symlinkSync(home.path("outside"), home.path("p/link"), { type: "junction" });
  cleanUp({ path: home.path("p/a.qmd"), cleanup: ["junk.txt", "link/keep.txt"] }, {
    inside: (p) => p,
  });
  assert.deepEqual(
    [existsSync(home.path("p/junk.txt")), existsSync(home.path("outside/keep.txt"))],
    [false, true],
  );
});

Deno.test("the output is a file that the render really wrote", () => {
  const chapter = () => "/b/two.html";
  assert.equal(mainOutput("/a.qmd", ["/a.tex", "/x.pdf"], "/x.pdf", chapter), "/x.pdf");
  assert.equal(mainOutput("/a.qmd", [], "/a.html", chapter), undefined);
  assert.equal(
    mainOutput("/two.qmd", ["/b/index.html", "/b/two.html"], "/b/index.html", chapter),
    "/b/two.html",
  );
});

Deno.test("a link to a folder in a project stays a link, so Quarto finds no pages behind it", {
  ignore: cannot("make links"),
}, async () => {
  using workspace = scratch();
  using home = scratch({ "p/_quarto.yml": "", "p/a.qmd": "", "notes/private.qmd": "" });
  Deno.symlinkSync(home.path("notes"), home.path("p/notes"), { type: "junction" });
  assert.ok(
    lstatSync((await sandboxFor(home, workspace, "p/a.qmd")).at("p/notes")).isSymbolicLink(),
  );
});
