import assert from "node:assert/strict";
import { elementsOf } from "../../../runner/document/element.ts";
import { readWithIncludes } from "../../../runner/document/includes.ts";
import { readPageSource, readSourceDocument } from "../../../runner/document/source.ts";
import { scratch } from "../../scratch.ts";

const include = (path) => `{{< include ${path} >}}\n`;

function includedBy(files, document = "a.qmd") {
  using tree = scratch(files);
  return readWithIncludes(tree.path(document), tree.dir).includes.map(({ file }) => file);
}

Deno.test("an include's path starts at the rendered document at any depth, and / at the project", () => {
  const files = {
    "posts/a.qmd": include("parts/_b.txt"),
    "posts/parts/_b.txt": include("_c.qmd") + include('"/shared/d e.py"'),
    "posts/_c.qmd": "",
    "posts/parts/_c.qmd": "",
    "shared/d e.py": "# %% [markdown]\n# a",
  };
  const expected = ["posts/parts/_b.txt", "posts/_c.qmd", "shared/d e.py"];
  assert.deepEqual(includedBy(files, "posts/a.qmd"), expected);
});

Deno.test("an include counts on a line of its own, in code and comments too", () => {
  const follows = (text) => includedBy({ "a.qmd": text, "b.md": "" }).length === 1;
  const line = include("b.md");
  for (const text of [`  ${line}`, `\`\`\`r\n${line}\`\`\``, `<!--\n${line}-->`]) {
    assert.equal(follows(text), true, text);
  }
  const literal = `\`\`\`{shortcodes=false}\n${line}\`\`\``;
  for (
    const text of [`See ${line}`, "{{{< include b.md >}}}", "{{</* include b.md */>}}", literal]
  ) {
    assert.equal(follows(text), false, text);
  }
});

Deno.test("a circle of includes ends, and a missing file is named", () => {
  using tree = scratch({
    "a.qmd": include("b.qmd"),
    "b.qmd": include("a.qmd") + include("b.qmd") + include("none.qmd"),
  });
  const { includes, missing } = readWithIncludes(tree.path("a.qmd"));
  assert.deepEqual(includes.map(({ path }) => path), [tree.path("b.qmd")]);
  assert.deepEqual(missing, [tree.path("none.qmd")]);
});

Deno.test("an element may run over files, and each of its lines knows its place", () => {
  using tree = scratch({
    "a.qmd": `---\ntitle: [\n---\n\n::: a\n${include("b.qmd")}:::`,
    "b.qmd": "\ufeffOne\r\nTwo",
  });
  const { markdown, lines } = readWithIncludes(tree.path("a.qmd"));
  const places = lines(elementsOf(markdown, "div")[0]).map(({ file, line }) => `${file}:${line}`);
  assert.deepEqual(places, ["a.qmd:5", "b.qmd:1", "b.qmd:2", "a.qmd:6", "a.qmd:7"]);
});

Deno.test("a source is parsed once under any name, and again after an edit of the same size", () => {
  using tree = scratch({ "a.qmd": "---\nn: 1\n---\n" });
  const first = readSourceDocument(tree.path("a.qmd"), "one");
  const second = readPageSource(tree.path("a.qmd"), "two");
  assert.equal(second.markdown, first.markdown);
  assert.deepEqual([first.file, second.file, second.blocks[0].file], ["one", "two", "two"]);
  tree.write("a.qmd", "---\nn: 2\n---\n");
  assert.deepEqual(readSourceDocument(tree.path("a.qmd")).data, { n: 2 });
});

Deno.test("a source that has been at rest is not read again until it is edited", () => {
  using tree = scratch({ "a.qmd": "one" });
  const { now } = Date;
  const { readFileSync } = Deno;
  let reads = 0;
  Date.now = () => now() + 60_000;
  Deno.readFileSync = (path) => (reads++, readFileSync(path));
  try {
    const read = () => readSourceDocument(tree.path("a.qmd")).body;
    assert.deepEqual([read(), read(), reads], ["one", "one", 1]);
    tree.write("a.qmd", "three");
    assert.deepEqual([read(), reads], ["three", 2]);
  } finally {
    Date.now = now;
    Deno.readFileSync = readFileSync;
  }
});
