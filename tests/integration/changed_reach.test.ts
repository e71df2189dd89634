import assert from "node:assert/strict";
import { affectedTests } from "../../runner/discover/affected.ts";
import { rememberTexts } from "../../runner/discover/changed_outlines.ts";
import { foldersToWatch, watchFolders } from "../../runner/discover/file_watcher.ts";
import { findTests } from "../../runner/discover/find_tests.ts";
import { changedFiles } from "../../runner/discover/git_changes.ts";
import { scratch } from "../scratch.ts";

function git(cwd, ...args) {
  const settings = ["user.name=Test", "user.email=test@example.org", "protocol.file.allow=always"];
  const all = [...settings.flatMap((each) => ["-c", each]), ...args];
  const { success, stderr } = new Deno.Command("git", { args: all, cwd }).outputSync();
  assert.ok(success, new TextDecoder().decode(stderr));
}

function commit(dir) {
  git(dir, "init");
  git(dir, "add", "-A");
  git(dir, "commit", "-m", "Step");
}

const hostIn = (cwd) => ({ cwd, os: Deno.build.os, env: Deno.env.toObject() });

async function chosen(cwd, ref = "HEAD") {
  const [tests, files] = [
    await findTests(["t"], hostIn(cwd)),
    await changedFiles(ref, hostIn(cwd)),
  ];
  return affectedTests(tests, files, [], cwd).map(({ file }) => /(\w+)\.\w+$/.exec(file)[1]).join(
    " ",
  );
}

/** Each edit is made to a clean checkout. */
async function eachChooses(t, repo, edits) {
  for (const [what, [edit, expected]] of Object.entries(edits)) {
    await t.step(`${what} chooses ${expected || "nothing"}`, async () => {
      edit();
      const found = await chosen(repo.dir);
      git(repo.dir, "stash", "--include-untracked");
      assert.equal(found, expected);
    });
  }
}

const filter = (path) => `---\nfilters: [${path}]\n---\n`;

Deno.test("code is affected by what it may reach anywhere in the checkout", async (t) => {
  using repo = scratch({
    "t/imports.py": "# %% [markdown]\n# ---\n# title: T\n# ---\n# %%\nimport helpers\n",
    "t/reads.qmd": '```{r}\nread.csv(file.path("..", "data", name))\n```\n',
    "t/prose.qmd": "---\ndate: today\n---\n[Next](next.qmd)\n",
    "t/next.qmd": "Text\n",
    "data/x.csv": "1",
  });
  commit(repo.dir);
  const write = (name, text = "new") => () => repo.write(name, text);
  await eachChooses(t, repo, {
    "data beside its folder": [write("data/x.csv"), "imports reads"],
    "renamed data": [() => git(repo.dir, "mv", "data/x.csv", "data/y.csv"), "imports reads"],
    "a module": [write("src/helpers.py"), "imports reads"],
    "a picture elsewhere": [write("figures/a.png"), "reads"],
    "a lock file": [write("renv.lock"), "imports reads"],
    "a lock file with Quarto in it": [write("pixi.lock", "quarto"), "imports next prose reads"],
    "another page": [write("t/next.qmd"), "next"],
    "a renamed page": [() => git(repo.dir, "mv", "t/next.qmd", "t/later.qmd"), "later prose"],
    "a README": [write("README.md"), ""],
    "a workflow": [write(".github/workflows/a.yml"), ""],
  });
  const tests = await findTests(["t/imports.py"], hostIn(repo.dir));
  assert.ok(foldersToWatch(tests, [repo.path("t")], []).has(repo.path("data")));
});

Deno.test("code that imports a notebook is affected by it", async () => {
  const notebook = (cells) => JSON.stringify({ cells, metadata: {}, nbformat: 4 });
  using repo = scratch({
    "t/imports.qmd":
      "```{python}\nsys.path.append('../lib')\nfrom ipynb.fs.full.shared import f\n```\n",
    "t/sums.qmd": "```{python}\n1 + 1\n```\n",
    "lib/shared.ipynb": notebook([]),
  });
  commit(repo.dir);
  repo.write("lib/shared.ipynb", notebook([{ cell_type: "code", source: "f = 1" }]));
  assert.equal(await chosen(repo.dir), "imports");
});

Deno.test("a project's render is affected by what any of its pages uses", async (t) => {
  using repo = scratch({
    "t/_quarto.yml": "project: {}\n",
    "t/whole.qmd": "---\n_quarto: {render-project: true}\n---\n",
    "t/sub/page.qmd": filter("../../f.lua"),
    "f.lua": "",
  });
  commit(repo.dir);
  await eachChooses(t, repo, {
    "a page's filter": [() => repo.write("f.lua", "new"), "page whole"],
    "the end of the project": [() => git(repo.dir, "rm", "t/_quarto.yml"), "page whole"],
  });
});

Deno.test("under --watch, a save affects the pages that link to it only if its outline changed", async () => {
  using home = scratch({
    "_quarto.yml": "project: {type: website}\n",
    "a.qmd": "[Next](b.qmd)\n",
    "b.qmd": "# Title\n\nText\n",
  });
  const tests = await findTests(["."], hostIn(home.dir));
  const textsBefore = rememberTexts(tests);
  const afterSaving = (text) => {
    home.write("b.qmd", text);
    const files = [home.path("b.qmd")];
    const earlierText = textsBefore(files);
    return affectedTests(tests, files, [], home.dir, { earlierText }).map(({ file }) => file);
  };
  assert.deepEqual(afterSaving("# Title\n\nMore text\n"), ["b.qmd"]);
  assert.deepEqual(afterSaving("# New title\n\nMore text\n"), ["a.qmd", "b.qmd"]);
  assert.deepEqual(afterSaving("# New title\n\nText\n"), ["b.qmd"]);
});

Deno.test("changes are seen through links", { ignore: Deno.build.os === "windows" }, async (t) => {
  using repo = scratch({
    "t/byfile.qmd": filter("f.lua"),
    "t/other.qmd": "Text\n",
    "t/x/byfolder.qmd": filter("../../lib/g.lua"),
    "v1/f.lua": "",
    "v1/g.lua": "",
    "v2/h.lua": "",
    "real.qmd": "Text\n",
  });
  const link = (target, name) => Deno.symlinkSync(target, repo.path(name));
  const remove = (name) => Deno.removeSync(repo.path(name));
  link("../v1/f.lua", "t/f.lua");
  link("v1", "lib");
  link("../real.qmd", "t/linked.qmd");
  link("loop", "t/loop");
  commit(repo.dir);
  await eachChooses(t, repo, {
    "a linked file": [() => repo.write("v1/f.lua", "new"), "byfile"],
    "a file in a linked folder": [() => repo.write("v1/g.lua", "new"), "byfolder"],
    "a linked document": [() => repo.write("real.qmd", "new"), "linked"],
    "the end of a linked file": [() => remove("v1/f.lua"), "byfile"],
    "the end of a file in a linked folder": [() => remove("v1/g.lua"), "byfolder"],
    "the end of a link": [() => remove("lib"), "byfolder"],
    "a link's new target": [() => [remove("lib"), link("v2", "lib")], "byfolder"],
  });
});

Deno.test("a submodule counts by its files, or whole when its history is not here", async () => {
  using origin = scratch({ "f.lua": "", "g.lua": "" });
  using repo = scratch({
    "t/f.qmd": filter("../ext/f.lua"),
    "t/g.qmd": filter("../ext/g.lua"),
    "t/other.qmd": "Text\n",
  });
  commit(origin.dir);
  commit(repo.dir);
  git(repo.dir, "submodule", "add", origin.dir, "ext");
  git(repo.dir, "config", "submodule.ext.ignore", "dirty");
  assert.equal(await chosen(repo.dir), "f g");
  commit(repo.dir);
  repo.write("ext/f.lua", "new");
  assert.equal(await chosen(repo.dir), "f");
  Deno.removeSync(repo.path("ext/f.lua"));
  commit(repo.path("ext"));
  commit(repo.dir);
  assert.equal(await chosen(repo.dir), "");
  assert.equal(await chosen(repo.dir, "HEAD~"), "f");
  git(repo.dir, "submodule", "deinit", "--force", "ext");
  assert.equal(await chosen(repo.dir, "HEAD~"), "f g");
});

Deno.test({
  name: "a watch tells of a folder that is moved, under both its names",
  sanitizeResources: false,
  sanitizeOps: false,
  async fn() {
    using home = scratch({ "t/a.qmd": filter("../lib/f.lua"), "lib/f.lua": "" });
    const tests = await findTests(["t"], hostIn(home.dir));
    const watcher = watchFolders(AbortSignal.timeout(30_000), () => false);
    watcher.cover(foldersToWatch(tests, [home.dir], []));
    Deno.renameSync(home.path("lib"), home.path("moved"));
    const files = await watcher.next();
    assert.deepEqual(files.toSorted(), [`${home.path("lib")}/`, home.path("moved/f.lua")]);
    assert.equal(affectedTests(tests, files, [], home.dir).length, 1);
  },
});
