import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join, normalize, resolve } from "node:path";
import { currentVariables } from "../../../runner/base/host.ts";
import { isInside } from "../../../runner/base/paths.ts";
import { asksForChange } from "../../../runner/render/sandbox/evidence.ts";
import { refuseIfTooLarge } from "../../../runner/render/sandbox/size_limit.ts";
import { trackWrites } from "../../../runner/render/sandbox/written.ts";
import { createWorkspace, discard } from "../../../runner/render/workspace.ts";
import { scratch } from "../../scratch.ts";
import { contentsOf } from "../../stand_in.ts";
import { cannot } from "../../system.ts";
import { CELL, sandboxFor } from "./sandboxes.ts";

const withLinks = (name, fn) => Deno.test(name, { ignore: cannot("make links") }, fn);
const isLink = (path) => fs.lstatSync(path).isSymbolicLink();

withLinks("code gets no link to data, wherever the user's own links lead", async () => {
  using workspace = scratch();
  using home = scratch({
    "repo/.git/HEAD": "",
    "repo/py/pyvenv.cfg": "home = /usr/bin",
    "repo/py/bin/python": "",
    "repo/py/lib/python3.12/site-packages/a.py": "",
    "repo/a.qmd": CELL,
    "repo/own/x.csv": "mine",
    "share/x.csv": "mine",
    "further/x.csv": "mine",
    "one.csv": "mine",
  });
  const links = {
    "repo/data": "../share",
    "repo/alias": home.path("repo/own"),
    "repo/one.csv": "../one.csv",
    "repo/up": "..",
    "repo/dangling.csv": "../new.csv",
    "share/on": "../further",
    "share/back": "../repo/own",
  };
  for (const [path, target] of Object.entries(links)) fs.symlinkSync(target, home.path(path));
  fs.linkSync(home.path("one.csv"), home.path("repo/hard.csv"));
  fs.chmodSync(home.path("share/x.csv"), 0o444);
  const before = contentsOf(home.dir);
  const { at } = await sandboxFor(home, workspace, "repo/a.qmd");
  for (const path of ["data/x.csv", "data/on/x.csv", "alias/x.csv", "one.csv", "hard.csv"]) {
    assert.equal(fs.readFileSync(at(`repo/${path}`), "utf8"), "mine");
    fs.appendFileSync(at(`repo/${path}`), "!");
  }
  assert.equal(fs.readFileSync(at("repo/data/back/x.csv"), "utf8"), "mine!");
  for (const path of ["dangling.csv", "up/one.csv"]) fs.writeFileSync(at(`repo/${path}`), "theirs");
  assert.deepEqual(contentsOf(home.dir), before);
  assert.ok(isLink(at("repo/.git")) && isLink(at("repo/py/lib/python3.12/site-packages")));
});

async function reusesTheCopy(isOnlyRendered) {
  using workspace = scratch();
  const names = ["same", "rewritten", "removed", "swapped", "edited", "deleted", "dir/x", "shut/x"];
  using home = scratch({ "a.qmd": CELL, ...Object.fromEntries(names.map((n) => [n, "mine"])) });
  const first = await sandboxFor(home, workspace, "a.qmd", { isOnlyRendered });
  const written = trackWrites(first.root, first.memory);
  const [{ ino }, { mode }] = [fs.statSync(first.at("same")), fs.statSync(first.at("shut"))];
  fs.writeFileSync(first.at("rewritten"), "ours");
  fs.rmSync(first.at("removed"));
  fs.renameSync(first.at("dir"), first.at("moved"));
  fs.symlinkSync(home.path("dir"), first.at("dir"));
  fs.rmSync(first.at("swapped"));
  fs.mkdirSync(first.at("swapped"));
  fs.chmodSync(first.at("shut"), 0o500);
  fs.writeFileSync(first.at("../stray"), "");
  fs.mkdirSync(first.at(".quarto/idx"), { recursive: true });
  assert.deepEqual(written(), ["dir", "moved/x", "rewritten", "../stray"].map(first.at).sort());
  if (!isOnlyRendered) fs.writeFileSync(first.at("by a check"), "");
  first.remove();
  home.write("edited", "anew");
  home.write("added", "anew");
  fs.rmSync(home.path("deleted"));
  const second = await sandboxFor(home, workspace, "a.qmd");
  assert.deepEqual(contentsOf(second.at(".")), contentsOf(home.dir));
  assert.deepEqual([home.read("dir/x"), fs.existsSync(second.at("../stray"))], ["mine", false]);
  assert.equal(fs.statSync(second.at("same")).ino, ino);
  assert.equal(fs.statSync(second.at("shut")).mode, mode);
  assert.notEqual(fs.statSync((await sandboxFor(home, workspace, "a.qmd")).at("same")).ino, ino);
}

withLinks(
  "the next test gets the same copy, as the source is now, whatever the last one did",
  async () => {
    for (const isOnlyRendered of [true, false]) await reusesTheCopy(isOnlyRendered);
  },
);

Deno.test("scripts, filter programs and Lua that writes count as code; a date and plain Lua do not", async () => {
  const filter = (lua) => ({ "a.qmd": "---\nfilters: [f.lua]\n---\n", "f.lua": lua });
  const cases = [
    [true, { "a.qmd": "", "_quarto.yml": "project:\n  post-render: tidy.sh" }],
    [true, { "a.qmd": "---\ndate: today\nfilters: [f.py]\n---\n" }],
    [true, filter('io.open("out.txt", "a")')],
    [true, filter("io.open(name(doc), mode)")],
    [true, filter("os.remove(name)")],
    [true, filter("pandoc.pipe('sh', {}, '')")],
    [false, filter('io.open(name(doc), "r") io.open("in.txt")')],
    [false, { "a.qmd": "---\ndate: today\n---\n" }],
  ];
  for (const [isCode, files] of cases) {
    using workspace = scratch();
    using home = scratch(files);
    const { original } = await sandboxFor(home, workspace, "a.qmd");
    assert.equal(Boolean(original), isCode, JSON.stringify(files));
  }
});

Deno.test("code sees data that is named like its document, and no old output or cache", async () => {
  using workspace = scratch();
  const hash = "0123456789abcdef".repeat(2);
  const seen = ["a.json", "a.txt", "a.pdf", "a_files/logo.png", "b.html", "cache/x.rds"];
  const hidden = ["a.html", "a.csv", "a_files/old.png", "a_cache/x", `cache/fit_${hash}.rdb`];
  using home = scratch({
    ...Object.fromEntries([...seen, ...hidden].map((name) => [name, ""])),
    "a.qmd": `![](a_files/logo.png)\n\n${CELL}`,
  });
  const expectations = [{ check: "fileExists", value: { outputPath: "a.csv" } }];
  const { at } = await sandboxFor(home, workspace, "a.qmd", { expectations });
  assert.deepEqual([...seen, ...hidden].filter((name) => fs.existsSync(at(name))), seen);
});

Deno.test("code sees its data in an output or support folder that it names, and no old output", async () => {
  const seen = ["out/fit.rds", "out/tables/old.csv", "r/a_files/jan.csv"];
  const hidden = ["out/r/a.pdf", "out/r/sums.csv", "out/b.html", "r/a_files/figure-pdf/1.pdf"];
  const expectations = [{ check: "fileExists", value: { outputPath: "sums.csv" } }];
  const visible = async (type, code, link) => {
    using workspace = scratch();
    using home = scratch({
      ...Object.fromEntries([...seen, ...hidden].map((name) => [name, ""])),
      "_quarto.yml": `project: { type: ${type}, output-dir: "out" }`,
      "r/a.qmd": CELL.replace("1", code),
    });
    const { at } = await sandboxFor(home, workspace, "r/a.qmd", {
      format: "pdf",
      expectations,
      link,
    });
    return [...seen, ...hidden].filter((name) => fs.existsSync(at(name)));
  };
  const code = 'readRDS(here("out", name)); list.files("a_files")';
  assert.deepEqual(await visible("default", code), seen);
  assert.deepEqual(await visible("website", code), ["r/a_files/jan.csv"]);
  assert.deepEqual(await visible("default", "1"), []);
  await assert.rejects(visible("default", code, ["out"]), /its output there/);
});

Deno.test("code sees the tree up to its marker, and not the user's whole home", async () => {
  for (const marker of ["study.Rproj", ".here", "pyproject.toml", ".git/HEAD"]) {
    using workspace = scratch();
    const files = { "s/data/x.csv": "", "s/r/a.qmd": CELL, "other/y": "", ".git/HEAD": "" };
    using home = scratch({ ...files, [`s/${marker}`]: "" });
    for (const cwd of ["s/r", "."]) {
      const { at } = await sandboxFor(home, workspace, "s/r/a.qmd", {
        cwd,
        env: { HOME: home.dir },
      });
      const there = ["s/data/x.csv", `s/${marker}`, "other/y"].map((n) => fs.existsSync(at(n)));
      assert.deepEqual(there, [true, true, false], marker);
    }
  }
});

Deno.test("code sees the same tree when TMPDIR or HOME lies inside it", async () => {
  const cases = [[".here", "r", "TMPDIR"], [".git/HEAD", "r", "HOME"], ["README", ".", "TMPDIR"]];
  for (const [marker, cwd, variable] of cases) {
    using workspace = scratch();
    using home = scratch({ [marker]: "", "data/x.csv": "", "r/a.qmd": CELL, ".own/x": "" });
    const env = { [variable]: home.path(".own") };
    assert.ok(
      fs.existsSync((await sandboxFor(home, workspace, "r/a.qmd", { cwd, env })).at("data/x.csv")),
      marker,
    );
  }
});

withLinks(
  "a tree past the limit is refused with the folder to link, and linking it works",
  async () => {
    using workspace = scratch();
    using home = scratch({ "a.qmd": CELL, "data/small.csv": "", "data/raw/huge.bin": "" });
    fs.truncateSync(home.path("data/raw/huge.bin"), 6 * 2 ** 30);
    await assert.rejects(sandboxFor(home, workspace, "a.qmd"), {
      message: /over 5 GB.* data\/raw$/,
      fix: /--link=data\/raw\b/,
    });
    const { at } = await sandboxFor(home, workspace, "a.qmd", { link: ["data/raw"] });
    assert.deepEqual([isLink(at("data/raw")), isLink(at("data"))], [true, false]);
    await assert.rejects(sandboxFor(home, workspace, "a.qmd", { link: ["."] }), /its output there/);
  },
);

Deno.test("too many files are refused like too many bytes", () => {
  const [root, top, tiles] = ["/", "/p", "/p/tiles"].map((path) => resolve(path));
  const entries = new Map([root, top, tiles].map((path) => [path, { kind: "folder" }]));
  entries.set(join(top, "film.mp4"), { kind: "file", bytes: 1e9 });
  for (let n = 0; n < 200_000; n++) entries.set(join(tiles, `${n}`), { kind: "file", bytes: 1 });
  assert.throws(() => refuseIfTooLarge({ entries }, [top], top), /200,000 files.* tiles$/);
});

Deno.test("sandboxes leave a TMPDIR whose surroundings a render would notice", () => {
  const places = { "plain/t": true, ".hidden/t": false, "project/t": false, "repo/t": false };
  using home = scratch({ "project/_quarto.yml": "", "repo/.git/HEAD": "" });
  for (const [name, isUsed] of Object.entries(places)) {
    fs.mkdirSync(home.path(name), { recursive: true });
    const workspace = createWorkspace({ ...currentVariables(), TMPDIR: home.path(name) });
    discard(workspace);
    assert.equal(isInside(home.dir, workspace), isUsed, name);
  }
});

Deno.test(
  "code asks for a change when it writes to the file by a path that may be absolute",
  () => {
    const asks = (how, code) => asksForChange(code)({ path: normalize("/p/data/x.csv"), how });
    const asking = [
      ["changed", 'write.csv(d,\n  "/p/data/x.csv")'],
      ["changed", '(DATA / "x.csv").write_text("0")'],
      ["created", 'f <- file.path(Sys.getenv("P"), "x.csv")\nif (!file.exists(f)) saveRDS(d, f)'],
      ["changed", 'with open(f"{root}/x.csv", "a") as f:'],
      ["changed", 'con = sqlite3.connect(DATA / "x.csv")\ncon.execute("drop table t")'],
      ["removed", 'p = DATA / "x.csv"\nif p.exists(): p.unlink()'],
      ["removed", 'unlink("/p/data", recursive = TRUE)'],
      ["removed", 'for f in DATA.glob("*.csv"):\n  f.unlink()'],
      ["removed", 'unlink(file.path(Sys.getenv("DATA"), paste0(name, ".csv")))'],
      ["removed", 'old = DATA / f"{name}.csv"\nos.rename(old, new)'],
    ];
    const innocent = [
      ["changed", 'write.csv(read.csv("/p/data/x.csv"), "out.csv")'],
      ["changed", 'd <- fromJSON("/p/data/x.csv")\nwrite.csv(d, "out.csv")'],
      ["changed", 'if (!file.exists("data/x.csv")) download.file(url, "data/x.csv")'],
      ["changed", '# write.csv(d, "/p/data/x.csv")'],
      ["changed", 'write.csv(d, "/p/data/max.csv")'],
      ["removed", "d |> rename(a = b)\nunlink(tempfile())"],
      ["removed", 'f <- file.path(root, "a")\nunlink("figures", recursive = TRUE)'],
      ["removed", "f <- tempfile()\nfile.copy(file.path(root, name), f)\nunlink(f)"],
      ["removed", 'unlink(file.path(root, "other.csv"))'],
    ];
    assert.deepEqual(asking.filter((each) => !asks(...each)), []);
    assert.deepEqual(innocent.filter((each) => asks(...each)), []);
  },
);
