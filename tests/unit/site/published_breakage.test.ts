import { createHash } from "node:crypto";
import { breakageTests, page, settings } from "./small_site.ts";
import { damageTests } from "./sites.ts";

const SOURCE = "{{< include _part.qmd >}}\n\n```{r}\n1\n```";
const PART =
  "Fire to cone nine.\n\nIt takes `r 4 + 4` hours.\nCool slowly.\n\n```{r}\nfire(9)\n```\n";
const FROZEN =
  "Fire to cone nine.\n\nIt takes 8 hours.\nCool slowly.\n\n::: {.cell}\nfire(9)\n:::\n";
const frozen = ({ source = SOURCE, part = PART, freeze = true } = {}) => ({
  ...settings(`execute: {freeze: ${freeze}}`),
  ...page("index", source, ""),
  "_part.qmd": part,
  "_freeze/index/execute-results/html.json": JSON.stringify({
    hash: createHash("md5").update(`${SOURCE}\n`).digest("hex"),
    result: { markdown: FROZEN },
  }),
});
const aliased = (stem, aliases) => page(stem, `---\naliases:\n- ${aliases.join("\n- ")}\n---`, "");
const sitemap = (url) => ({
  "_site/sitemap.xml": `<urlset>\n<url><loc>${url}</loc></url></urlset>`,
});
const listed = (item, href, link, title = "Alder") => ({
  ...settings("website: {site-url: https://example.org}"),
  ...page("alder", "", ""),
  "items.yml": `# Trees\n- {title: Alder, ${item}}`,
  ...page(
    "index",
    "---\nlisting: {contents: items.yml, feed: true}\n---",
    '<div id="listing-listing" class="quarto-listing"><div data-index="0">' +
      `<h3 class="listing-title"><a href="${href}">Alder</a></h3></div></div>`,
  ),
  "_site/index.xml":
    `<rss><item><title>${title}</title><link>https://example.org/${link}</link></item></rss>`,
});

breakageTests([
  ["frozen results of the same text are no finding", frozen(), []],
  [
    "nor are they when git has changed the line ends",
    frozen({ source: `${SOURCE.replaceAll("\n", "\r\n")}\r` }),
    [],
  ],
  [
    "a source that has changed since it was frozen is found",
    frozen({ source: `New.\n\n${SOURCE}` }),
    "freeze-stale index.qmd",
    /quarto render index\.qmd/,
  ],
  [
    "so is an include's text, under `auto` too",
    frozen({ part: PART.replace("slowly", "fast"), freeze: "auto" }),
    "freeze-stale _part.qmd:4",
  ],
  ["and its code", frozen({ part: PART.replace("(9)", "(6)") }), "freeze-stale _part.qmd:7"],
  [
    "results that nothing uses do not count",
    frozen({ source: `New.\n\n${SOURCE}`, freeze: false }),
    [],
  ],
  ["nor do those of a page that has no code any more", frozen({ source: "Only words." }), []],
  [
    "two pages cannot have one alias",
    { ...aliased("a", ["/old/"]), ...aliased("b", ["/b2", "old"]) },
    "alias-clash b.qmd:4",
    /a\.qmd/,
  ],
  ["an alias cannot be a page", aliased("a", ["/index.html"]), "alias-clash a.qmd:3"],
  ["pages may share a redirect by its fragments", {
    ...aliased("a", ["/old.html#a", "a.html"]),
    ...aliased("b", ["/old.html#b"]),
  }, []],
  [
    "an item that names a source is sound",
    listed("path: alder.qmd", "alder.html", "alder.html"),
    [],
  ],
  [
    "a feed item that leads home is found",
    listed("path: /alder", "alder", ""),
    "feed-item-home items.yml:2",
  ],
  [
    "so is one with no title",
    listed("path: alder.qmd", "alder.html", "alder.html", ""),
    "feed-item-untitled items.yml:2",
  ],
  [
    "a page that has a title is not told to get one",
    {
      ...listed("path: alder.qmd", "alder.html", "alder.html", ""),
      "alder.qmd": "---\ntitle: Alder\n---\n",
    },
    "feed-item-untitled items.yml:2",
    /title block/,
  ],
  [
    "a card with an empty link is found",
    { ...listed("href: alder.qmd", "", ""), "_site/index.xml": "<rss/>" },
    "card-link-empty items.yml:2",
    /in place of `href`/,
  ],
  [
    "a sitemap must be well-formed",
    sitemap("https://example.org/q&a.html"),
    "index-malformed _site/sitemap.xml:2",
    /"&"/,
  ],
  ["its URLs must be whole", {
    ...settings("website: {site-url: example.org}"),
    ...sitemap("example.org/index.html"),
  }, "index-malformed _quarto.yml:2"],
  [
    "a search entry must lead somewhere",
    { "_site/search.json": '[{"title": "A"}]' },
    "index-malformed _site/search.json:1",
  ],
]);

damageTests("blog-clean", [[
  "a feed that was cut short is malformed",
  (s) => s.edit("_site/index.xml", "</rss>", ""),
  "?index-malformed _site/index.xml",
]]);
