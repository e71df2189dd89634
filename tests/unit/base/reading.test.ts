import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { stringify } from "yaml";
import { closest } from "../../../runner/base/did_you_mean.ts";
import { UserError } from "../../../runner/base/errors.ts";
import { decodeText, readText } from "../../../runner/base/text_file.ts";
import { parseYaml } from "../../../runner/base/yaml_source.ts";
import { parseSourceDocument } from "../../../runner/document/source.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";

const refuses = (read, message) =>
  assert.throws(read, (error) => error instanceof UserError && message.test(error.message));

Deno.test("any text decodes to itself from UTF-8 and UTF-16, with any line ends", () => {
  const line = fc.string({ unit: "grapheme" }).filter((text) => !/[\r\n\0\ufeff]/.test(text));
  fc.assert(
    fc.property(fc.array(line), fc.constantFrom("\n", "\r\n", "\r"), (lines, end) => {
      const saved = `\ufeff${["a", ...lines].join(end)}`;
      for (
        const bytes of [
          Buffer.from(saved),
          Buffer.from(saved, "utf16le"),
          Buffer.from(saved, "utf16le").swap16(),
        ]
      ) {
        assert.equal(decodeText(bytes).text, ["a", ...lines].join("\n"));
      }
    }),
    { seed: 1 },
  );
});

Deno.test("bytes that are not UTF-8 are read as Windows-1252, even after a UTF-8 mark", () => {
  const expected = { text: "“é”", encoding: "windows-1252" };
  assert.deepEqual(decodeText(Uint8Array.of(0x93, 0xe9, 0x94)), expected);
  assert.deepEqual(decodeText(Uint8Array.of(0xef, 0xbb, 0xbf, 0x93, 0xe9, 0x94)), expected);
});

Deno.test("a file that cannot be read is refused with the cause", () => {
  using folder = scratch({ "big.qmd": "" });
  Deno.truncateSync(folder.path("big.qmd"), 2 ** 28 + 1);
  refuses(() => readText(folder.path("none")), /does not exist/);
  refuses(() => readText(folder.dir), /is a folder/);
  refuses(() => readText(folder.path("big.qmd")), /limit of 256 MB/);
});

Deno.test("so is a link that leads to itself", { ignore: cannot("make links") }, () => {
  using folder = scratch();
  Deno.symlinkSync(folder.path("loop"), folder.path("loop"), { type: "file" });
  refuses(() => readText(folder.path("loop")), /leads to itself/);
});

Deno.test("YAML knows the line of each key and item, through aliases too", () => {
  const { data, lineOf } = parseYaml("a: &x\n  - 1\n  - b: 2026-01-02\nc: *x\n", "f.yml");
  assert.deepEqual(data.c, [1, { b: "2026-01-02" }]);
  assert.deepEqual([["c"], ["a", 1, "b"], ["c", 0], ["c", 9], ["z"]].map(lineOf), [4, 3, 2, 4, 1]);
});

Deno.test("YAML that is too deep, too large or endless is refused", () => {
  const levels = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`);
  const merges = Array.from(
    { length: 30 },
    (_, n) => `a${n + 1}: &a${n + 1} {<<: [*a${n}, *a${n}]}`,
  );
  refuses(() => parseYaml(["a0: &a0 x", ...levels].join("\n"), "f.yml"), /alias|expands/);
  refuses(() => parseYaml(["a0: &a0 {x: 1}", ...merges].join("\n"), "f.yml"), /alias|expands/);
  refuses(() => parseYaml("a: &a [*a]", "f.yml"), /deeper than 100/);
  for (const depth of [200, 3000, 50_000]) {
    refuses(
      () => parseYaml(`${"[".repeat(depth)}${"]".repeat(depth)}`, "f.yml"),
      /deeper than 100/,
    );
  }
  refuses(() => parseSourceDocument(`---\na: ${"x".repeat(2 ** 20)}\n---\n`, "a.qmd"), /over 1 MB/);
});

Deno.test("a later block's key wins, and the body keeps its line numbers", () => {
  const { data, body, lineOf } = parseSourceDocument(
    "---\na: 1\nb: 1\n---\nText\n\n---\nb: 2\n---\n",
    "a.qmd",
  );
  assert.deepEqual([data, lineOf(["a"]), lineOf(["b"])], [{ a: 1, b: 2 }, 2, 8]);
  assert.equal(body, "\n\n\n\nText\n\n\n\n\n");
});

Deno.test("a notebook's lines are found past escapes, outputs and other keys named source", () => {
  const cells = [
    { cell_type: "code", outputs: [{ source: ["other"], text: ["é\n"] }], source: ["x\n", "y"] },
    { cell_type: "markdown", source: [] },
    { cell_type: "markdown", source: "one\nstring" },
    { cell_type: "markdown", source: ["é\n", "last"] },
  ];
  const json = JSON.stringify({ cells }, null, 1).replaceAll("é", "\\u00e9");
  const { body, fileLine } = parseSourceDocument(json, "a.ipynb");
  for (const word of ["y", "string", "last"]) {
    assert.ok(
      json.split("\n")[fileLine(body.split("\n").indexOf(word) + 1) - 1].includes(`${word}"`),
      word,
    );
  }
});

Deno.test("any metadata comes back from front matter as it went in", () => {
  const metadata = fc.dictionary(fc.stringMatching(/^[a-z]{1,8}$/), fc.jsonValue({ maxDepth: 2 }), {
    minKeys: 1,
  });
  fc.assert(
    fc.property(metadata, (data) => {
      const read = parseSourceDocument(`---\n${stringify(data)}---\n\nText`, "a.qmd").data;
      assert.equal(JSON.stringify(read), JSON.stringify(data));
    }),
    { seed: 1 },
  );
});

Deno.test("any jumble of lines is read with its line count kept, or refused with a line", () => {
  const line = fc.constantFrom(
    "---",
    "...",
    "",
    "```",
    "````",
    "~~~",
    "<!--",
    "-->",
    "a: 1",
    "b: [",
    "  - *x",
    "c: &x",
    "\t",
    "text",
    "<<: 1",
    "? [a]",
  );
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 20, size: "max" }), (lines) => {
      try {
        assert.equal(
          parseSourceDocument(lines.join("\n"), "a.qmd").body.split("\n").length,
          lines.length,
        );
      } catch (error) {
        if (!(error instanceof UserError && error.line >= 1 && error.line <= lines.length)) {
          throw error;
        }
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

Deno.test("did-you-mean mends slips, and offers nothing for another word", () => {
  const known = ["html", "docx", "os", "ensureHtmlElements"];
  assert.deepEqual(
    ["htlm", "HTML", "ensure-html-elements", "ci", "text"].map((word) => closest(word, known)),
    [
      "html",
      "html",
      "ensureHtmlElements",
      undefined,
      undefined,
    ],
  );
});
