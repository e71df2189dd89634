import assert from "node:assert/strict";
import { linkSync, lstatSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { folderIndex } from "../../../runner/render/inputs/folder_index.ts";
import { watchReads } from "../../../runner/render/inputs/observed_reads.ts";
import { USERS_TREE } from "../../../runner/render/sandbox/sandbox.ts";
import { trackWrites } from "../../../runner/render/sandbox/written.ts";
import { recordsReads, scratch } from "../../scratch.ts";
import { sandboxFor } from "./sandboxes.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: !recordsReads() });
const FILES = { "a.qmd": "Text", "x.txt": "x", "y.txt": "y" };
const watch = (sandbox) => watchReads(sandbox, folderIndex(), { computesNames: true });

test("each read is seen, also a second one, and watching does not look like writing", async () => {
  using home = scratch(FILES);
  using workspace = scratch();
  const sandbox = await sandboxFor(home, workspace, "a.qmd");
  readFileSync(sandbox.at("y.txt"));
  const timeBefore = Deno.statSync(sandbox.at("x.txt")).mtime;
  const writtenSince = trackWrites(sandbox.root);
  const watcher = watch(sandbox);
  assert.deepEqual(watcher.take(), []);
  for (let round = 0; round < 2; round++) {
    readFileSync(sandbox.at("x.txt"));
    assert.deepEqual(watcher.take(), [home.path("x.txt")]);
  }
  assert.deepEqual(Deno.statSync(sandbox.at("x.txt")).mtime, timeBefore);
  writeFileSync(sandbox.at("y.txt"), "z");
  assert.deepEqual(watcher.take(), [home.path("y.txt")]);
  assert.deepEqual(writtenSince(), [sandbox.at("y.txt")]);
});

test("the reads count as complete only once a read that must have happened was seen", async () => {
  using home = scratch(FILES);
  using workspace = scratch();
  const sandbox = await sandboxFor(home, workspace, "a.qmd");
  const watcher = watch(sandbox);
  watcher.take();
  assert.match(watcher.whyIncomplete(sandbox.at("a.qmd")), /does not record when a file is read/);
  readFileSync(sandbox.at("a.qmd"));
  watcher.take();
  assert.equal(watcher.whyIncomplete(sandbox.at("a.qmd")), undefined);
});

test("all that lies behind a followed link counts, and the user's own times stay", async () => {
  using home = scratch(FILES);
  using workspace = scratch();
  const sandbox = await sandboxFor(home, workspace, "a.qmd");
  const later = ["linked.txt", "twin.txt", "data/1.csv", "data/2.csv"];
  for (const name of later) home.write(name, name);
  for (const name of ["linked.txt", "data"]) symlinkSync(home.path(name), sandbox.at(name));
  linkSync(home.path("twin.txt"), sandbox.at("twin.txt"));
  const times = () =>
    [...Object.keys(FILES), ...later].map((name) => lstatSync(home.path(name)))
      .map(({ atimeMs, mtimeMs, ctimeMs }) => [atimeMs, mtimeMs, ctimeMs]);
  const before = times();
  const watcher = watch(sandbox);
  watcher.take();
  assert.deepEqual(times(), before);
  readFileSync(sandbox.at("linked.txt"));
  readFileSync(sandbox.at("data/1.csv"));
  assert.deepEqual(watcher.take().sort(), later.map((name) => home.path(name)).sort());
});

Deno.test("nothing is watched in the user's own tree", () => {
  using home = scratch(FILES);
  const before = lstatSync(home.path("x.txt")).atimeMs;
  assert.ok(watch({ ...USERS_TREE, root: home.dir }).whyIncomplete(home.path("a.qmd")));
  assert.equal(lstatSync(home.path("x.txt")).atimeMs, before);
});
