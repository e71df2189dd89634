import assert from "node:assert/strict";
import * as fs from "node:fs";
import { copyForR } from "../../../runner/render/toolbox/r.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";
import { contentsOf } from "../../stand_in.ts";
import { CELL, sandboxFor } from "./sandboxes.ts";

const test = (name, fn) => Deno.test(name, { ignore: cannot("make links") }, fn);
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

const VENV = {
  "pyvenv.cfg": "home = /usr/bin\n",
  "bin/python": "",
  "lib/python3.12/site-packages/a.py": "",
};
const CONDA = {
  "conda-meta/r-base-4.json": JSON.stringify({ files: ["bin/R", "lib/R/etc/Renviron"] }),
  "bin/R": "",
  "lib/R/etc/Renviron": "",
};
const R_PACKAGE = { "DESCRIPTION": "", "Meta/package.rds": "" };

/** Which of `names` are the user's real files when the sandbox of `document` opens them. */
async function realOnes(files, document, names, options) {
  using workspace = scratch();
  using home = scratch({ ".git/HEAD": "", [document]: CELL, ...files });
  const { at } = await sandboxFor(home, workspace, document, options);
  return names.filter((name) => fs.realpathSync(at(name)) === home.path(name));
}

test("a data folder is copied whatever it is called, and whatever marker lies in it", async () => {
  const folders = ["env", "venv", ".venv", "renv/library", "cache", "x_cache", "node_modules"]
    .concat("node_modules/survey", "_targets", ".pixi", "__pycache__", "data/.git");
  const markers = ["pyvenv.cfg", "conda-meta/history", "CACHEDIR.TAG", "DESCRIPTION"];
  const data = folders.flatMap((folder) => [`${folder}/x.csv`, `${folder}/lib/x.csv`]);
  for (const marker of ["none", ...markers]) {
    const names = [...data, ...folders.map((folder) => `${folder}/${marker}`)];
    const files = Object.fromEntries(names.map((name) => [name, "home = mine"]));
    const options = { env: { DATA_CACHE: "cache" } };
    assert.deepEqual(await realOnes(files, "a.qmd", names, options), [], marker);
  }
});

test("of an environment that shares a folder with the user's work, only its own parts are links", async () => {
  const data = ["x.csv", "data/x.csv", "lib/x.csv", "lib/own/x.csv", "bin/x.csv", "share/x.csv"];
  const own = Object.fromEntries(data.map((name) => [name, "mine"]));
  for (const environment of [VENV, CONDA]) {
    for (const document of ["a.qmd", "p/a.qmd", "p/lib/deep/a.qmd"]) {
      const files = under("p", { ...environment, ...own });
      const parts = Object.keys(under("p", environment)).filter((name) => name !== "p/pyvenv.cfg");
      assert.deepEqual(await realOnes(files, document, Object.keys(files)), parts, document);
    }
  }
});

test("installed R and npm packages are links, and a package's sources are not", async () => {
  const installed = {
    ...under("renv/library/R-4.4/x86_64/gt", R_PACKAGE),
    "node_modules/d3/package.json": "",
    "node_modules/@scope/name/package.json": "",
    "node_modules/.bin/tool": "",
  };
  const files = { ...installed, "pkg/DESCRIPTION": "", "web/package.json": "", "renv/x.csv": "" };
  assert.deepEqual(await realOnes(files, "a.qmd", Object.keys(files)), Object.keys(installed));
});

test("a package that holds the document, or data that it names, is copied", async () => {
  const files = under("node_modules/p", { "package.json": "", "data/x.csv": "", "lib/a.js": "" });
  const names = ["node_modules/p/data/x.csv", "node_modules/p/lib/a.js"];
  assert.deepEqual(await realOnes(files, "node_modules/p/docs/a.qmd", names), []);
  const naming = { ...files, "a.qmd": CELL.replace("1", JSON.stringify(names)) };
  assert.deepEqual(await realOnes(naming, "a.qmd", names), [names[1]]);
});

test("a workspace's package is the user's own, although npm links to it", async () => {
  using workspace = scratch();
  using home = scratch({ "a.qmd": CELL, "own/package.json": "mine", "node_modules/x": "" });
  fs.symlinkSync("../own", home.path("node_modules/own"));
  const { at } = await sandboxFor(home, workspace, "a.qmd");
  fs.writeFileSync(at("node_modules/own/package.json"), "theirs");
  assert.equal(home.read("own/package.json"), "mine");
});

test("a folder that tools find by a variable or in the home folder is there only if it is named", async () => {
  using workspace = scratch();
  using home = scratch({ "xdg/deno/db": "", ".tool/db": "", ".mine/x.csv": "mine" });
  home.write("a.qmd", CELL.replace("1", 'read.csv(".mine/x.csv")'));
  const env = { HOME: home.dir, XDG_CACHE_HOME: home.path("xdg") };
  const { at } = await sandboxFor(home, workspace, "a.qmd", { env });
  assert.deepEqual(["xdg", ".tool", ".mine"].filter((name) => fs.existsSync(at(name))), [".mine"]);
  fs.writeFileSync(at(".mine/x.csv"), "theirs");
  assert.equal(home.read(".mine/x.csv"), "mine");
});

test("a .Rprofile that runs while we look for a package writes to copies", () => {
  using temporary = scratch();
  using home = scratch({ ".Rprofile": "", "logs/start.log": "mine" });
  const before = contentsOf(home.dir);
  fs.appendFileSync(`${copyForR(home.dir, temporary.dir)}/logs/start.log`, "theirs");
  assert.deepEqual(contentsOf(home.dir), before);
});

Deno.test("what code names under ~/ is watched, but not the folders that tools keep there", async () => {
  using workspace = scratch();
  const names = ["raw/x.csv", ".mine/x.csv", ".cache/x", "Library/Caches/x", "unnamed.csv"];
  using home = scratch(Object.fromEntries(names.map((name) => [name, ""])));
  home.write("p/a.qmd", CELL.replace("1", 'c("~/raw", "~/.mine/x.csv", "~/.cache", "~/Library")'));
  const options = { cwd: "p", env: { HOME: home.dir } };
  const { stamps } = (await sandboxFor(home, workspace, "p/a.qmd", options)).watched.tree.now();
  assert.deepEqual(names.filter((name) => stamps.has(home.path(name))), names.slice(0, 2));
});
