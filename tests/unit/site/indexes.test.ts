// The reader of indexes, against JSON.parse and slimdom.
import assert from "node:assert/strict";
import fc from "fast-check";
import { parseXmlDocument, serializeToWellFormedString } from "slimdom";
import { NO_URL, readIndex } from "../../../runner/verify/site/output/indexes.ts";

const SEEDED = { seed: Number(Deno.env.get("TESTS_SEED") ?? 1), numRuns: 200 };
const PIECES = [..."a\"'\\[]{},:<>&é🐸 \n", "items", '"href":', "</item>", "<url>"];
const text = fc.string({ unit: fc.constantFrom(...PIECES) });
const indent = fc.constantFrom(0, 2, "\t");
const slice = (whole, { start, end }) => whole.slice(start, end);

function assertLines(whole, entries) {
  for (const { start, line } of entries) {
    assert.equal(line, whole.slice(0, start).split("\n").length);
  }
}

Deno.test("each entry of search.json has the URL and the value that JSON.parse gives", () => {
  const entry = fc.oneof(fc.record({ text, more: fc.jsonValue(), href: text }), fc.jsonValue());
  const property = fc.property(fc.array(entry), indent, (list, indent) => {
    const json = JSON.stringify(list, null, indent);
    const entries = readIndex("search.json", json);
    assert.deepEqual(entries.map((entry) => JSON.parse(slice(json, entry))), JSON.parse(json));
    assert.deepEqual(entries.map(({ url }) => url), list.map((each) => each?.href ?? NO_URL));
    assertLines(json, entries.filter(({ url }) => url === NO_URL));
    for (const { url, line } of entries.filter(({ url }) => url !== NO_URL)) {
      assert.ok(json.split("\n")[line - 1].includes(JSON.stringify(url)));
    }
  });
  fc.assert(property, SEEDED);
});

Deno.test("so has each item of listings.json, whatever else its listing holds", () => {
  const others = fc.oneof(fc.constant("items"), fc.record({ items: fc.array(text) }));
  const listing = fc.record({ a: others, listing: text, items: fc.array(text), z: others });
  const property = fc.property(fc.array(listing), indent, (list, indent) => {
    const json = JSON.stringify(list, null, indent);
    const entries = readIndex("listings.json", json);
    assert.deepEqual(
      entries.map(({ url, items }) => [url, items.map((item) => JSON.parse(slice(json, item)))]),
      list.map(({ listing, items }) => [listing, items]),
    );
    const items = entries.flatMap(({ items }) => items);
    assert.deepEqual(items.map(({ url }) => url), list.flatMap(({ items }) => items));
    assertLines(json, items);
  });
  fc.assert(property, SEEDED);
});

Deno.test("the entries of a feed or a sitemap are those that slimdom finds", () => {
  const escaped = text.map((each) => each.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`));
  const content = fc.oneof(escaped, text.map((each) => `<![CDATA[${each.replaceAll("]]", "")}]]>`));
  const gap = fc.constantFrom("", "\n  ", "<!-- <item><url> -->");
  const entry = fc.record({ gap, url: content, other: content, space: fc.constantFrom("", " ") });
  const property = fc.property(fc.boolean(), fc.array(entry), (isFeed, list) => {
    const [tag, link] = isFeed ? ["item", "link"] : ["url", "loc"];
    const body = list.map(({ gap, url, other, space }) =>
      `${gap}<${tag}${space}><x>${other}</x><${link}>${url}</${link}></${tag}${space}>`
    ).join("");
    const xml = isFeed
      ? `<rss><channel><image><url>a.png</url></image>${body}</channel></rss>`
      : `<urlset>${body}</urlset>`;
    const entries = readIndex(isFeed ? "index.xml" : "sitemap.xml", xml);
    const judged = parseXmlDocument(xml).getElementsByTagName(tag);
    assert.deepEqual(
      entries.map((each) => serializeToWellFormedString(parseXmlDocument(slice(xml, each)))),
      judged.map(serializeToWellFormedString),
    );
    const urls = judged.map((each) => each.lastChild.textContent.trim());
    assert.deepEqual(entries.map(({ url }) => url), urls);
    assertLines(xml, entries);
  });
  fc.assert(property, SEEDED);
});

Deno.test("an entry of llms.txt is a line of a list, without its line end", () => {
  const llms = "# [Site](a.md)\r\n\r\n- [A [1]](a (1).llms.md): more\r\n- No link\n* [B](b.html)";
  assert.deepEqual(
    readIndex("llms.txt", llms).map((entry) => [entry.url, entry.line, slice(llms, entry)]),
    [["a (1).llms.md", 3, "- [A [1]](a (1).llms.md): more"], ["b.html", 5, "* [B](b.html)"]],
  );
});
