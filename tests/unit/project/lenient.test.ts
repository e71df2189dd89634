import assert from "node:assert/strict";
import fc from "fast-check";
import { parse, stringify } from "yaml";
import { indentContinuations } from "../../../runner/base/yaml_continuations.ts";
import { parseSourceDocument } from "../../../runner/document/source.ts";

const parseLenientDocument = (text, file) => parseSourceDocument(text, file, { lastKeyWins: true });
const read = (yaml) => parseLenientDocument(`---\n${yaml}\n---\nText.\n`, "a.qmd");

for (
  const [name, yaml, data] of [
    ["a quoted value may go on at the margin", 'a: "one\ntwo: \\" x"', { a: 'one two: " x' }],
    ["so may one in single quotes", "a: 'it''s\n\nlate'", { a: "it's\nlate" }],
    ["so may one in a list of mappings", 'a:\n  - b: "x\n  y"', { a: [{ b: "x y" }] }],
    ["so may a list in brackets", 'a: [it\'s, # ]\n"]",\nz]', { a: ["it's", "]", "z"] }],
    ["the last of a repeated key counts", "a:\n  - 1\n  - 2\nb: 1\na: 3", { a: 3, b: 1 }],
    ["it does so in a list's item too", "a:\n  - b: 1\n    b: 2", { a: [{ b: 2 }] }],
    ["a quote in a block of text opens nothing", 'a: |\n  "x\nb: "y\nz"', { a: '"x\n', b: "y z" }],
  ]
) {
  Deno.test(name, () => {
    const document = read(`${yaml}\ndraft: true`);
    assert.deepEqual(document.data, { ...data, draft: true });
    assert.equal(document.lineOf(["draft"]), yaml.split("\n").length + 2);
    assert.equal(document.file, "a.qmd");
  });
}

Deno.test("YAML that Quarto cannot read either is refused with its file and line", () => {
  assert.throws(() => read('a: 1\nb: "open'), { file: "a.qmd", message: /Missing closing/ });
});

Deno.test("a notebook's front matter is read as leniently, and keeps its lines", () => {
  const source = ["---\n", "a: 1\n", "a: 2\n", "---"];
  const json = JSON.stringify({ cells: [{ cell_type: "raw", source }] }, null, 1);
  const document = parseLenientDocument(json, "a.ipynb");
  assert.deepEqual(document.data, { a: 2 });
  assert.match(json.split("\n")[document.lineOf(["a"]) - 1], /a: 2/);
});

Deno.test("mending leaves the meaning of standard YAML alone", () => {
  const text = fc.array(fc.constantFrom(..."ab \n\"'[]#:-|"), { maxLength: 60 })
    .map((characters) => `a${characters.join("")}`);
  const value = fc.oneof(text, fc.array(text), fc.array(fc.record({ k: text })));
  fc.assert(
    fc.property(fc.record({ a: value, b: value }), (data) => {
      const yaml = stringify(data, { lineWidth: 0 });
      assert.deepEqual(parse(indentContinuations(yaml)), parse(yaml));
    }),
    { seed: 1 },
  );
});
