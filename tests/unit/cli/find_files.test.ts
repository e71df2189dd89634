import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { resolve, toNamespacedPath } from "node:path";
import { diskSpelling } from "../../../runner/base/letter_case.ts";
import { relativePosix } from "../../../runner/base/paths.ts";
import { findFiles } from "../../../runner/discover/find_files.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));
const found = async (home, ...paths) =>
  (await findFiles(paths, home.dir)).map((path) => relativePosix(home.dir, path));

Deno.test("a search leaves out partials, output, extensions, the manual and excluded folders", async () => {
  using home = scratch({
    ...empty("a.qmd", "b.md", "c.ipynb", "d.test.ts", "helper.ts", "_part.qmd", "a.llms.md"),
    ...empty("_extensions/x/t.qmd", "node_modules/x/README.md", ".git/x.md", "a_files/x.md"),
    ...empty(
      "site/i.qmd",
      "site/public/i.md",
      "docs/manual.md",
      "docs/smoke-all/e.md",
      "data/f.qmd",
    ),
    "site/_quarto.yml": "project: {output-dir: public}",
    "deno.json": '{"test": {"exclude": ["data"]}}',
  });
  if (!cannot("make links")) Deno.symlinkSync(home.dir, home.path("site/loop"), { type: "dir" });
  assert.deepEqual(await found(home, "."), [
    "a.qmd",
    "b.md",
    "c.ipynb",
    "d.test.ts",
    "docs/smoke-all/e.md",
    "site/i.qmd",
  ]);
  assert.deepEqual(await found(home), ["docs/smoke-all/e.md"]);
  assert.deepEqual(await found(home, "_part.qmd", "data"), ["_part.qmd", "data/f.qmd"]);
});

Deno.test("files, folders, globs and quarto-cli's wrapper mix, and each file comes once", async () => {
  using home = scratch(empty("t/a.qmd", "t/a[1].qmd", "t/x/b.qmd", "t/x/c.md"));
  assert.deepEqual(await found(home, "t/a[1].qmd"), ["t/a[1].qmd"]);
  assert.deepEqual(await found(home, "t/**/{a,b}.qmd", "t\\a.qmd"), ["t/a.qmd", "t/x/b.qmd"]);
  assert.deepEqual(await found(home, "*/x"), ["t/x/b.qmd", "t/x/c.md"]);
  assert.deepEqual(await found(home, "smoke/smoke-all.test.ts", "t/a.qmd"), ["t/a.qmd"]);
  assert.deepEqual(await found(home, "./smoke/smoke-all.test.ts -- t/a.qmd"), ["t/a.qmd"]);
});

Deno.test("a file that is named in two cases is one test, spelt as on the disk", async () => {
  using home = scratch(empty("Posts/a.qmd"));
  assert.equal(diskSpelling(home.dir)(home.path("posts/A.QMD")), home.path("Posts/a.qmd"));
  // Only a disk that ignores case, as on Windows and macOS, has the other spellings.
  const spellings = ["Posts/a.qmd", "posts/A.qmd", "POSTS", home.path("Posts").toUpperCase()]
    .filter((path) => existsSync(resolve(home.dir, path)));
  assert.deepEqual(await found(home, ...spellings), ["Posts/a.qmd"]);
});

Deno.test("Windows's long form of a path names the same file, and its ? is no wildcard", async () => {
  using home = scratch(empty("posts/a.qmd"));
  const long = (name) => toNamespacedPath(home.path(name));
  assert.deepEqual(await found(home, "posts", long("posts/a.qmd"), long("p*/*.qmd")), [
    "posts/a.qmd",
  ]);
});
