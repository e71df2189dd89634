import assert from "node:assert/strict";
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { affectedTests } from "../../runner/discover/affected.ts";
import { foldersToWatch } from "../../runner/discover/file_watcher.ts";
import { readDocumentTests } from "../../runner/discover/spec.ts";
import { outOfReach } from "../../runner/render/extensions/out_of_reach.ts";
import { folderIndex } from "../../runner/render/inputs/folder_index.ts";
import { smoke } from "../command.ts";
import { stamper, usingFilter } from "../extensions.ts";
import { scratch } from "../scratch.ts";

const statuses = async (tree, ...args) =>
  (await smoke([...args, "--reporter=json"], { cwd: tree.dir })).json().tests;
const everything = ({ dir }) => readdirSync(dir, { recursive: true }).sort();

Deno.test("a test uses its repository's extensions by name, and nothing is written there", async () => {
  using tree = scratch({
    ...stamper("_extensions/red"),
    ...stamper("_extensions/acme/blue"),
    ...stamper("green/_extensions/green"),
    ...stamper("vendor/grey"),
    "tests/a/b.qmd": usingFilter("acme/blue"),
    "tests/green.qmd": usingFilter("green"),
    "tests/linked/grey.qmd": usingFilter("grey"),
    "tests/linked/red.qmd": usingFilter("red"),
    "talks/red.qmd": usingFilter("red"),
    "red.test.ts": `import * as q from "quarto-smoke";
q.testRender("talks/red.qmd", "html", true, [
  q.ensureHtmlElements("talks/red.html", ["div.red-stamp"]),
]);`,
  });
  symlinkSync("../../vendor", tree.path("tests/linked/_extensions"), "dir");
  const before = everything(tree);
  const results = await statuses(tree, ".");
  assert.deepEqual(results.map(({ status }) => status), Array(6).fill("passed"));
  assert.deepEqual(results.filter(({ reason }) => reason).map(({ file }) => file), [
    "talks/red.qmd",
  ]);
  assert.deepEqual(everything(tree), before);
});

Deno.test("the manifest is really read, and its change is seen through the cache", async () => {
  using tree = scratch({ ...stamper("_extensions/red"), "tests/a.qmd": usingFilter("red") });
  assert.equal((await statuses(tree, "--cache"))[0].status, "passed");
  assert.equal((await statuses(tree, "--cache"))[0].cached, true);
  tree.write("_extensions/red/_extension.yml", "contributes:\n  filters: [gone.lua]\n");
  const [{ status, findings }] = await statuses(tree, "--cache");
  assert.equal(status, "failed");
  assert.ok(findings[0].message.includes(tree.path("_extensions/red/gone.lua")));
});

Deno.test("--changed and --watch follow a test to the extensions that it gets", async () => {
  using tree = scratch({
    ...stamper("_extensions/red"),
    ...stamper("repo/_extensions/blue"),
    ...stamper("repo/green/_extensions/green"),
    "repo/.git/HEAD": "",
    "repo/tests/a.qmd": usingFilter("blue"),
  });
  const cwd = tree.path("repo");
  const tests = await readDocumentTests("tests/a.qmd", { cwd, os: "linux", ci: false });
  const isAffected = (file) => affectedTests(tests, [join(cwd, file)], [], cwd).length > 0;
  assert.ok(foldersToWatch(tests, [], []).has(join(cwd, "_extensions/blue")));
  assert.equal(isAffected("_extensions/blue/blue.lua"), true);
  assert.equal(isAffected("green/_extensions/green/green.lua"), false);
  assert.equal(isAffected("../_extensions/red/red.lua"), false);
  Deno.removeSync(join(cwd, "_extensions/blue/_extension.yml"));
  assert.equal(isAffected("_extensions/blue/_extension.yml"), true);
});

Deno.test("a document with no format says that its project has one, which a flag takes", async () => {
  using tree = scratch({
    "tests/_quarto.yml": "format: revealjs\n",
    "tests/a.qmd": "Text\n",
    "tests/b/_metadata.yml": "format: { gfm: default, docx: default }\n",
    "tests/b/b.qmd": "Text\n",
    "tests/c.qmd": "---\nformat: html\n---\n",
  });
  const [a, , c] = await statuses(tree, "list");
  assert.deepEqual([a.name, c.reason], ["tests/a.qmd (html)", undefined]);
  assert.match(a.reason, /project says revealjs.*--project-formats/);
  const taken = (await smoke(["list", "--project-formats"], { cwd: tree.dir })).stdout;
  assert.deepEqual(taken.match(/(?<=qmd \()\w+/g), ["revealjs", "gfm", "docx", "html"]);
});

Deno.test("only its own tests get an extension that they do not use", () => {
  using tree = scratch({
    ...stamper("_extensions/red"),
    ...stamper("tests/_extensions/fixture"),
    "_extensions/hi/_extension.yml": "contributes: {shortcodes: [hi.lua]}",
    "_extensions/hi/hi.lua": "return {ahoy = function() return 'Ahoy' end}",
    "tests/a/plain.qmd": "Text",
    "talks/plain.qmd": "Text in red",
    "talks/including.qmd": "{{< include _part.qmd >}}",
    "talks/_part.qmd": "{{< ahoy >}}",
    "notes/_metadata.yml": "filters: [red]",
    "notes/a.qmd": "Text",
  });
  const given = (file) =>
    outOfReach(folderIndex()).ofDocument(tree.path(file), undefined).map(({ name }) => name);
  assert.deepEqual(given("tests/a/plain.qmd"), ["hi", "red"]);
  assert.deepEqual(given("talks/plain.qmd"), []);
  assert.deepEqual(given("talks/including.qmd"), ["hi"]);
  assert.deepEqual(given("notes/a.qmd"), ["red"]);
});
