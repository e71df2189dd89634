// The reader of links in output, against parse5 and JavaScript itself.
import assert from "node:assert/strict";
import fc from "fast-check";
import { parse } from "parse5";
import { linksIn } from "../../../runner/verify/site/output/links.ts";
import { COMPUTED, scriptStrings } from "../../../runner/verify/site/output/script_strings.ts";

const SEEDED = { seed: Number(Deno.env.get("TESTS_SEED") ?? 1), numRuns: 300 };
const PIECES = [..."a\"'\\/*()<>&=é🐸 #%", "//", "/*", "*/", "&amp;", "&copy", "<!--"];
const text = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1 });

const PLACES = ["a href", "img src", "iframe src", "video poster", "object data"];
const QUOTINGS = [
  (url) => `"${url.replaceAll('"', "&quot;")}"`,
  (url) => `'${url.replaceAll("'", "&#x27;")}'`,
  (url) => url.replace(/[ "'<>=]/g, (sign) => `&#${sign.charCodeAt(0)};`),
];
const WRAPPERS = ["%", "<p>%</p >", "<!-- % -->", "<textarea>%</textarea>", "<div>\r\né%</div>"];

const tag = fc.record({
  place: fc.constantFrom(...PLACES),
  url: text,
  quote: fc.constantFrom(...QUOTINGS),
  wrapper: fc.constantFrom(...WRAPPERS),
  isUpper: fc.boolean(),
}).map(({ place, url, quote, wrapper, isUpper }) => {
  const [name, key] = (isUpper ? place.toUpperCase() : place).split(" ");
  const rest = /img/i.test(name) ? "" : `x</${name}${isUpper ? " " : ""}>`;
  return wrapper.replace("%", () => `<${name} class="a>b" ${key}=${quote(url)}>${rest}`);
});

const elementsUnder = (node) => [node, ...(node.childNodes ?? []).flatMap(elementsUnder)];

Deno.test("a page's URLs, and the tags of its links, are those that parse5 finds", () => {
  const property = fc.property(fc.array(tag), (tags) => {
    const html = `<!DOCTYPE html><body>${tags.join("")}`;
    const range = ({ startOffset, endOffset }) => ({ start: startOffset, end: endOffset });
    const judged = elementsUnder(parse(html, { sourceCodeLocationInfo: true }))
      .flatMap(({ tagName, attrs = [], sourceCodeLocation: at }) =>
        attrs.filter(({ name }) => name !== "class").map(({ name, value }) => ({
          place: `${tagName} ${name}`,
          url: value,
          markup: tagName === "a" ? [range(at.startTag), range(at.endTag)] : undefined,
        }))
      );
    const found = linksIn("a.html", html).map(({ place, url, markup }) => ({ place, url, markup }));
    assert.deepEqual(found, judged);
  });
  fc.assert(property, SEEDED);
});

Deno.test("a script's strings are those that running it gives, whatever its comments hold", () => {
  const quoted = (quote) => text.map((each) => quote + each.replace(/["'\\]/g, "\\$&") + quote);
  const statement = fc.oneof(
    fc.oneof(text.map(JSON.stringify), quoted("'")).map((string) => `load(${string});`),
    text.map((each) => `// load("${each}")\n`),
    text.map((each) => `/* load('${each.replaceAll("/", "")}') */`),
    fc.constantFrom(
      String.raw`x = /["'\/]\/\*/;`,
      "x = 4 / 2 / 1;",
      String.raw`load("\u00e9\x41");`,
    ),
  );
  const property = fc.property(fc.array(statement), (statements) => {
    const script = statements.join(" ");
    const loaded = [];
    new Function("load", "x", script)((string) => loaded.push(string));
    assert.deepEqual(scriptStrings(script), loaded);
  });
  fc.assert(property, SEEDED);
});

const ROWS = [
  [
    "a.css",
    String.raw`/* url(no) */ @import 'a b.css'; p { top: URL( c\(1\).png ) url("\e9 .png") }`,
    [
      "a b.css",
      "c(1).png",
      "é.png",
    ],
  ],
  ["a.html", '<img srcset="a,b.png 1x,c.png, d.png 2x">', ["a,b.png", "c.png", "d.png"]],
  ["a.html", '<base href="up/"><a href="a.csv"></a><a href="/b.csv"></a>', ["up/a.csv", "/b.csv"]],
  ["a.svg", '<svg><image xlink:href="a.png"/></svg>', ["a.png"]],
  ["a.md", "[![x](a(1).png)](<b c.csv>) `[x](no)` <!-- [x](no) -->\n\n[d]: d.csv\n", [
    "b c.csv",
    "a(1).png",
    "d.csv",
  ]],
  ["a.js", "get(`years/${year}.csv`)", [`years/${COMPUTED}.csv`]],
  ["a.js", 'get("years/" + year + ".csv")', [".csv", `years/${COMPUTED}.csv`]],
];

for (const [path, text, urls] of ROWS) {
  Deno.test(`the links of ${text.split("\n")[0]}`, () => {
    assert.deepEqual(linksIn(path, text).map(({ url }) => url), urls);
  });
}

Deno.test("markup inside a script's strings, as in a widget's data, names files too", () => {
  const cell = JSON.stringify({ popup: '<img src="a b.png">' });
  const urls = linksIn("a.html", `<script type="application/json">${cell}</script>`);
  assert.ok(urls.some(({ url }) => url === "a b.png"));
});
