import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { posix, win32 } from "node:path";
import {
  excessLength,
  pathMapping,
  withoutRoot,
} from "../../../runner/render/sandbox/path_mapping.ts";
import { link, linkTypesFor } from "../../../runner/render/sandbox/placing.ts";
import { discard } from "../../../runner/render/workspace.ts";
import { scratch } from "../../scratch.ts";
import { sandboxFor } from "./sandboxes.ts";

const raw = String.raw;
const ROOT = raw`C:\t\r`;
const { inside, outside } = pathMapping(ROOT, win32);

Deno.test("a drive or a share becomes one short folder, with nothing that Pandoc would unescape", () => {
  const places = {
    [raw`D:\site\a.qmd`]: raw`D\site\a.qmd`,
    [raw`\\files.example\my share\a.qmd`]: raw`files.example+my share\a.qmd`,
    [raw`\\wsl$\Ubuntu\a.qmd`]: raw`wsl$+Ubuntu\a.qmd`,
    [raw`\\d\c\a.qmd`]: raw`d+c\a.qmd`,
    [raw`\\?\Volume{12-ab}\a.qmd`]: raw`+Volume{12-ab}\a.qmd`,
  };
  for (const [path, place] of Object.entries(places)) {
    assert.equal(inside(path), win32.join(ROOT, place));
    assert.equal(outside(inside(path)), path);
    assert.equal(withoutRoot(`at ${inside(path)}:3`, ROOT, win32), `at ${path}:3`);
  }
});

Deno.test("the long form of a Windows path means the same as the usual one", () => {
  const forms = [
    [raw`\\?\D:\site\a.qmd`, raw`D:\site\a.qmd`],
    [raw`\\.\D:\site\a.qmd`, raw`D:\site\a.qmd`],
    ["//?/D:/site/a.qmd", raw`D:\site\a.qmd`],
    [raw`\\?\UNC\server\share\a.qmd`, raw`\\server\share\a.qmd`],
  ];
  for (const [long, usual] of forms) {
    assert.equal(inside(long), inside(usual));
    const longInSandbox = win32.toNamespacedPath(inside(usual));
    assert.equal(outside(longInSandbox), usual);
    assert.equal(withoutRoot(`in ${longInSandbox}`, ROOT, win32), `in ${usual}`);
  }
});

Deno.test("only Windows limits the length of the folder in which a render starts", () => {
  const folder = (length) => ROOT.padEnd(length, "x");
  assert.deepEqual([258, 261].map((length) => excessLength(folder(length), win32)), [0, 3]);
  assert.equal(excessLength(folder(300), posix), 0);
});

Deno.test("a sandbox too deep for Windows is refused, with a remedy", {
  ignore: Deno.build.os !== "windows",
}, async () => {
  using workspace = scratch();
  using home = scratch();
  const name = `${"x".repeat(240 - home.dir.length)}/a.qmd`;
  home.write(name, "");
  await assert.rejects(sandboxFor(home, workspace, name), { message: /too long/, fix: /TMPDIR/ });
});

Deno.test("no junction is made to a network share", () => {
  const targets = [raw`C:\a`, raw`\\?\C:\a`, raw`\\server\share\a`, raw`\\?\UNC\server\share\a`];
  const usesJunction = targets.map((target) => linkTypesFor(target).includes("junction"));
  assert.deepEqual(usesJunction, [true, true, false, false]);
});

Deno.test("a linked folder can be read, and outlives its link, even where it had to be copied", () => {
  using home = scratch({ "real/deep/x": "mine", "sandbox/other": "" });
  link(home.path("real"), home.path("sandbox/real"), true);
  assert.equal(readFileSync(home.path("sandbox/real/deep/x"), "utf8"), "mine");
  discard(home.path("sandbox"));
  assert.equal(home.read("real/deep/x"), "mine");
});
