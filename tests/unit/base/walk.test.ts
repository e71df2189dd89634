import assert from "node:assert/strict";
import { relativePosix } from "../../../runner/base/paths.ts";
import * as up from "../../../runner/base/search_up.ts";
import { entriesUnder, namesIn } from "../../../runner/base/walk.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";

Deno.test("a walk is sorted, leaves out skipped folders whole, and follows no link", {
  ignore: cannot("make links"),
}, () => {
  using home = scratch({ "b/2": "", "b/1": "", "a": "", "skipped/x": "" });
  Deno.symlinkSync(home.dir, home.path("loop"));
  const entries = entriesUnder(home.dir, ({ name }) => name === "skipped");
  const paths = entries.map(({ path }) => relativePosix(home.dir, path));
  assert.deepEqual(paths, ["a", "b", "b/1", "b/2", "loop"]);
  assert.deepEqual([namesIn(home.path("missing")), namesIn(home.path("a"))], [[], []]);
});

Deno.test("a search upwards finds the nearest first", () => {
  using home = scratch({
    ".git/HEAD": "",
    "mark": "",
    "a/.git": "",
    "a/b/mark": "",
    "a/b/c/x": "",
  });
  const start = home.path("a/b/c");
  assert.deepEqual(up.findAbove(start, "mark"), [home.path("a/b/mark"), home.path("mark")]);
  assert.equal(up.repositoryOf(start), home.path("a"));
  assert.equal(up.folderWith(start, "no such name"), undefined);
  assert.equal(up.folderAround(start, [home.path("a/b/x"), home.path("a/y")]), home.path("a"));
  assert.deepEqual(up.foldersUpTo(start, home.path("a/b")), [start, home.path("a/b")]);
});
