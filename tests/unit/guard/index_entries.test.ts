import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { withoutEntries } from "../../../runner/guard/index_entries.ts";

const without = (path, text, positions, total) => {
  const rest = withoutEntries(path, Buffer.from(text), new Set(positions), total);
  return rest && Buffer.from(rest).toString();
};

const text = fc.string({ unit: fc.constantFrom(...'a"\\[]{},é \n🐸') });
const marked = (item) => fc.array(fc.tuple(item, fc.boolean()), { maxLength: 5 });
const kept = (items) => items.filter(([, goes]) => !goes).map(([item]) => item);
const positionsIn = (items) => items.flatMap(([, goes], at) => goes ? [at] : []);

Deno.test("a search index keeps its other entries byte for byte, however it is laid out", () => {
  const entry = fc.record({ href: text, crumbs: fc.array(text) });
  fc.assert(
    fc.property(marked(entry), fc.constantFrom(0, 2), (items, indent) => {
      const spelt = (list) =>
        `\ufeff${JSON.stringify(list, null, indent).replaceAll("\n", "\r\n")}`;
      const rest = without(
        "search.json",
        spelt(items.map(([item]) => item)),
        positionsIn(items),
        items.length,
      );
      if (kept(items).length > 0) assert.equal(rest, spelt(kept(items)));
      else assert.deepEqual(JSON.parse(rest.slice(1)), []);
    }),
    { seed: 1 },
  );
});

Deno.test("the items of listings.json are counted through all its listings", () => {
  fc.assert(
    fc.property(fc.array(marked(text), { maxLength: 3 }), (listings) => {
      const record = (items) => ({ listing: "/index.html", items });
      const all = listings.map((items) => record(items.map(([item]) => item)));
      const items = listings.flat();
      const rest = without(
        "listings.json",
        JSON.stringify(all, null, 2),
        positionsIn(items),
        items.length,
      );
      assert.deepEqual(JSON.parse(rest), listings.map((each) => record(kept(each))));
    }),
    { seed: 1 },
  );
});

Deno.test("a feed loses whole items, whatever their text holds", () => {
  const item = (name) => `\r\n<item>\r\n<title>${name}</title><![CDATA[ é </item> ]]></item>`;
  const feed = (...names) =>
    `<rss><channel><image><url>a.png</url></image>${names.map(item).join("")}\r\n</channel></rss>`;
  assert.equal(without("index.xml", feed("a", "b", "c"), [0, 2], 3), feed("b"));
});

Deno.test("llms.txt loses whole lines", () => {
  const text = "# Café\r\n\r\n- [A](a.llms.md)\r\n- [Voilà](b.llms.md)\r\n- [C](c.llms.md)";
  assert.equal(without("llms.txt", text, [1], 3), text.replace("- [Voilà](b.llms.md)\r\n", ""));
});

Deno.test("an index whose entries are not those that were read is left alone", () => {
  assert.equal(without("search.json", '[{ "href": "a.html" }]', [0], 2), undefined);
});
