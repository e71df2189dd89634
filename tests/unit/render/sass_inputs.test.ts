import assert from "node:assert/strict";
import fc from "fast-check";
import { digestOfSass, namesLoadedBy } from "../../../runner/render/quarto/sass_inputs.ts";
import { compiledName } from "../../../runner/render/quarto/themes.ts";
import { scratch } from "../../scratch.ts";

const digestIn = (home) =>
  digestOfSass(home.path("in/main.scss"), ["a", "b"].map((n) => home.path(n)));

const LOADS = [
  ['@import "part";', "a/_part.scss"],
  ["@import 'part.scss';", "b/part.scss"],
  ['@import "Part";', "a/part.import.scss"],
  ['@use "part" as p with ($x: 1);', "a/part/_index.scss"],
  ['@forward "deep/part";', "b/deep/part.css"],
  ['@import "../part";', "_part.scss"],
  ['@import"part"', "in/part.scss"],
  [
    '@import "https://example.org/?w=4;7", url(//example.org/a;b), // it\'s; here\n "part";',
    "a/part.scss",
  ],
  ['// Don\'t @import this\n@import /* ; */ "part";', "a/part.scss"],
  ['@import "first";', "a/folder/_second.scss"],
];

for (const [rule, file] of LOADS) {
  Deno.test(`a theme's digest follows ${file}, for ${JSON.stringify(rule)}`, () => {
    using home = scratch({
      "in/main.scss": rule,
      "a/first.scss": '@import "folder/one";',
      "a/folder/one.scss": '@import "second", "../first";',
    });
    const absent = digestIn(home);
    home.write(file, "$c: red;");
    const red = digestIn(home);
    home.write(file, "$c: blue;");
    assert.equal(new Set([undefined, absent, red, digestIn(home)]).size, 4);
  });
}

Deno.test("a theme has one digest in every sandbox, whatever lies beside it", () => {
  const files = { "in/main.scss": '@use "sass:map";\n@import "part";', "a/part.scss": "$c: red;" };
  using one = scratch(files);
  using other = scratch({ ...files, "a/part.qmd": "", "a/particle.scss": "" });
  assert.match(digestIn(one), /^\w{64}$/);
  assert.equal(digestIn(one), digestIn(other));
});

Deno.test("it matters which load path has which file", () => {
  const main = { "in/main.scss": '@import "part";' };
  using one = scratch({ ...main, "a/part.scss": "$c: red;", "b/part.scss": "$c: blue;" });
  using other = scratch({ ...main, "a/part.scss": "$c: blue;", "b/part.scss": "$c: red;" });
  assert.notEqual(digestIn(one), digestIn(other));
});

Deno.test("a theme whose files cannot be told has no digest", () => {
  for (
    const rule of ["@include meta.load-css($x);", '@use "pkg:a";', '@use "a%20b";', '@use "old";']
  ) {
    using home = scratch({ "in/main.scss": rule, "a/old.sass": "@import part" });
    assert.equal(digestIn(home), undefined, rule);
  }
});

Deno.test("only Quarto's own call of Sass is kept, and for that Quarto and style alone", () => {
  using home = scratch({ "a.scss": "p { top: 0 }" });
  const call = (
    style,
    ...more
  ) => [home.path("a.scss"), "a.css", "--style", style, "--quiet", ...more];
  const names = [
    compiledName("sass", call("expanded"), "1.9"),
    compiledName("sass", call("expanded"), "1.8"),
    compiledName("sass", call("compressed"), "1.9"),
    compiledName("other/sass", call("expanded"), "1.9"),
    compiledName("dart.exe", [String.raw`C:\q\src\sass.snapshot`, ...call("expanded")], "1.9"),
  ];
  assert.equal(new Set([undefined, ...names]).size, 6);
  assert.equal(compiledName("sass", call("expanded", "--embed-sources"), "1.9"), undefined);
  assert.equal(compiledName("pandoc", ["--version"], "1.9"), undefined);
});

const name = fc.stringMatching(/^[a-z_][\w ;,()@/*.-]{0,8}$/);
const quoted = (text) => fc.constantFrom(`"${text}"`, `'${text}'`);
const noise = fc.array(fc.constantFrom(";", "'", '"', "url(", ")", "//", "/*", "{", " ", "a"))
  .map((parts) => parts.join(" "));
const gap = fc.oneof(
  fc.constantFrom("", " ", "\n", "\r\n\t"),
  noise.map((text) => `/* ${text} */`),
  noise.map((text) => `// ${text}\n`),
);
/** One argument of a rule, and the name of the file that it loads, if any. */
const argument = fc.oneof(
  name.chain((file) => quoted(file).map((text) => ({ text, file }))),
  name.chain(quoted).map((text) => ({ text: `url(${text})` })),
  fc.constantFrom("url(//example.org/a;b)", '"https://example.org/a;b"').map((text) => ({ text })),
);
const statement = fc.record({
  before: fc.oneof(gap, fc.constant('a { content: ";"; top: url(a//b) }')),
  keyword: fc.constantFrom("@import", "@use", "@forward"),
  parts: fc.array(fc.tuple(gap, argument, gap), { minLength: 1, maxLength: 4 }),
});

Deno.test("the names that Sass loads are found among any comments, strings and URLs", () => {
  const findsAll = (statements) => {
    const text = statements.map(({ before, keyword, parts }) => {
      const list = parts.map(([left, { text }, right]) => left + text + right);
      return `${before}${keyword}${list.join(",")};`;
    }).join("");
    const files = statements.flatMap(({ parts }) => parts.flatMap(([, { file }]) => file ?? []));
    assert.deepEqual(namesLoadedBy(text), files);
  };
  fc.assert(fc.property(fc.array(statement), findsAll), { seed: 1, numRuns: 500 });
});
