import assert from "node:assert/strict";
import { load } from "cheerio";
import { parse } from "css-what";
import fc from "fast-check";
import { stringify } from "yaml";
import { tableCheck } from "../../../runner/library/table_check.ts";
import { pageOf } from "../../../runner/verify/html.ts";
import { closed, selectorError } from "../../../runner/verify/selector_syntax.ts";
import { WITHOUT_ADDED_METADATA } from "../../../runner/verify/snapshots/added_metadata.ts";
import { savedPartText } from "../../../runner/verify/snapshots/page_part.ts";
import { withoutPaths } from "../../../runner/verify/snapshots/paths.ts";
import { scratch } from "../../scratch.ts";
import { forAll, textOf } from "./property.ts";

const compound = fc.tuple(
  fc.constantFrom("", "p", "div", "a", "*"),
  fc.subarray([".a", "#b", "[href]", `[title="a]'#"]`, "[href$='.html']", ":not(.a)", ".a\\.b"]),
  fc.constantFrom("", ":first-child", ":nth-child(2n+1)", ":has(> a)"),
).map(([tag, parts, pseudo]) => tag + parts.slice(0, 2).join("") + pseudo || "p");
const combinator = fc.constantFrom(" ", " > ", "+", " ~ ", ", ");
const selector = fc.tuple(fc.array(fc.tuple(compound, combinator), { maxLength: 2 }), compound)
  .map((parts) => parts.flat(2).join(""));

Deno.test("a valid selector is accepted, and selects what cheerio selects", () => {
  const html = `<div class=a n=1><p id=b n=2><a href=x.html title="a]'#" n=3></a></p>
    <p class="a a.b" n=4></p><div n=5><a n=6></a><a class=a href=y n=7></a></div></div>`;
  using home = scratch({ "a.html": html });
  const page = pageOf({ file: home.path("a.html") });
  const numbers = (elements) => elements.map(({ name, attribs }) => attribs.n ?? name);
  forAll(selector, (text) => {
    assert.equal(selectorError(text), undefined);
    assert.equal(closed(text), text);
    assert.deepEqual(numbers(page.select(text)), numbers(load(html)(text).toArray()));
  });
});

Deno.test("a selector that ends inside a quoted value is read as the whole selector", () => {
  const value = textOf([..."a .#[]>", "é"], 1);
  forAll(
    selector,
    fc.constantFrom('"', "'"),
    value,
    fc.constantFrom(1, 2),
    (start, quote, text, lost) => {
      const whole = `${start} a[href=${quote}${text}${quote}]`;
      assert.deepEqual(parse(closed(whole.slice(0, -lost))), parse(whole));
    },
  );
});

Deno.test("a selector that ends in a combinator, a dot or a hash is refused", () => {
  forAll(selector, fc.constantFrom(" >", "+ ", "~", ".", " #"), (text, end) => {
    assert.ok(selectorError(text + end));
  });
});

Deno.test("a suite's RegExp matches the same texts once its flags are moved into its source", () => {
  const source = textOf(
    ["a", "B", ".", "^", "$", "\\^", "\\$", "[^a]", "[$]", "\\[", "\\\\", "\\n"],
    1,
    4,
  );
  const flags = fc.subarray([..."ims"]).map((chosen) => chosen.join(""));
  const texts = fc.array(textOf([..."aAbB\n^$[\\"], 0, 5), { minLength: 30, maxLength: 30 });
  forAll(source, flags, texts, (pattern, chosen, all) => {
    const given = new RegExp(pattern, chosen);
    const { value } = tableCheck("ensureFileRegexMatches", given);
    // Some checks compile their patterns with the flag m, and some without.
    for (const moved of [new RegExp(value), new RegExp(value, "m")]) {
      assert.deepEqual(
        all.filter((text) => moved.test(text)),
        all.filter((text) => given.test(text)),
      );
    }
  });
});

Deno.test("a snapshot of a page's part ignores its layout, and keeps all its words", () => {
  const { block } = fc.letrec((next) => ({
    block: fc.oneof(
      { maxDepth: 3 },
      fc.record({ tag: fc.constant("p"), words: fc.subarray(["a", "&lt;b", "<em>c</em>", "é"]) }),
      fc.record({
        tag: fc.constantFrom("div", "section"),
        inside: fc.array(next("block"), { maxLength: 3 }),
      }),
    ),
  }));
  const write = ({ tag, words, inside }, gap, attributes) => {
    const content = words?.join(gap || " ") ??
      inside.map((each) => write(each, gap, attributes)).join(gap);
    return `<${tag} ${attributes}>${gap}${content}${gap}</${tag}>`;
  };
  const wordsOf = (html) => load(html).text().replace(/\s/g, "");
  forAll(block, textOf([" ", "\n", "\t"], 1, 3), (tree, gap) => {
    const html = write(tree, "", 'class="x y" id="z"');
    const snapshot = savedPartText(html);
    assert.equal(savedPartText(write(tree, gap, "id=z class='y  x'")), snapshot);
    assert.equal(savedPartText(snapshot), snapshot);
    assert.equal(wordsOf(snapshot), wordsOf(html));
  });
});

Deno.test("a snapshot hides the document's folder, written plainly, as JSON or as a URL", () => {
  using home = scratch();
  const name = textOf([..."ab é&%(+", "_"], 0, 6).map((text) => `x${text}y`);
  forAll(name, fc.constantFrom(String, JSON.stringify, encodeURI), (folder, write) => {
    const source = home.path(folder, "a.qmd");
    const path = home.path(folder, "b.png").replaceAll("\\", "/");
    const hidden = withoutPaths(`see ${write(path)} here`, { source, input: source });
    assert.match(hidden, /^see "?\{folder\}\/b\.png"? here$/);
  });
});

/** Metadata as each format prints it. A value is a text, a list of engines, or an empty mapping. */
const METADATA_WRITERS = {
  ".md": (data) =>
    `${
      Object.keys(data).length > 0 ? `---\n${stringify(data, { indentSeq: false })}---\n\n` : ""
    }Text\n`,
  ".json": (data) => {
    const meta = Object.entries(data).map(([key, c]) => [key, { c }]);
    return JSON.stringify({ "pandoc-api-version": [1], meta: Object.fromEntries(meta) });
  },
  ".native": (data) => {
    const map = (mapping) =>
      `fromList [ ${
        Object.entries(mapping).map(([key, item]) => `( "${key}" , ${value(item)} )`).join("\n , ")
      } ]`;
    const value = (item) => {
      if (typeof item === "string") return `MetaInlines [ Str ${JSON.stringify(item)} ]`;
      return Array.isArray(item)
        ? `MetaList [ ${item.map(value).join(" , ")} ]`
        : `MetaMap (${map(item)})`;
    };
    return `Pandoc Meta { unMeta = ${map(data)} } []`;
  },
};

Deno.test("a snapshot drops the metadata that Quarto adds, and keeps the author's", () => {
  const text = textOf(["a", " ", "]", '"', ",", "engines"], 1, 4);
  const keys = fc.dictionary(fc.constantFrom("author", "title"), text);
  const engines = fc.array(text.map((name) => ({ path: `own/${name}.js` })), { maxLength: 2 });
  const kind = fc.constantFrom(...Object.keys(METADATA_WRITERS));
  forAll(kind, keys, engines, fc.nat(2), fc.boolean(), (ending, data, own, at, hasSpec) => {
    const write = METADATA_WRITERS[ending];
    const clean = (metadata) => WITHOUT_ADDED_METADATA[ending](write(metadata));
    const written = { ...data, ...own.length > 0 && { engines: own } };
    const all = own.toSpliced(at, 0, { path: "/q/extension-subtrees/julia.js" });
    const rendered = { ...hasSpec && { _quarto: {} }, ...data, engines: all };
    const withoutSpaces = (output) => output.replace(/\s/g, "");
    assert.equal(withoutSpaces(clean(rendered)), withoutSpaces(clean(written)));
    assert.equal(clean(rendered).split("own/").length - 1, own.length);
    for (const key of Object.keys(data)) assert.ok(clean(rendered).includes(key));
  });
});
