import { damageTests } from "./sites.ts";

const ARCHIVE = "_site/archive.html";
const FEED = "_site/index.xml";
const row = (index) => new RegExp(`<tr data-index="${index}"[^]*?</tr>\\s*`);
const ITEM = /<item>[^]*?<\/item>\s*/;
const twice = (pattern) => new RegExp(`(${pattern.source})(${pattern.source})`);

damageTests("blog-clean", [
  [
    "a page must have its listing",
    (s) => s.edit(ARCHIVE, 'id="listing-by-title"', ""),
    "listing-absent archive.qmd",
  ],
  [
    "a missing row is blamed on its post",
    (s) => s.edit(ARCHIVE, row(1), ""),
    "listing-item-missing posts/beans.qmd",
  ],
  [
    "a missing entry of a default listing is found",
    (s) => s.edit("_site/index.html", ' data-index="0"', ""),
    "listing-item-missing posts/onions.qmd",
  ],
  [
    "a post that should have made the cut of `max-items` is missing",
    (s) => s.edit(ARCHIVE, 'leeks.html" class="quarto-grid', 'beans.html" class="quarto-grid'),
    "listing-item-missing posts/leeks.qmd",
  ],
  [
    "more items than `max-items` are extra",
    (s) => s.edit("archive.qmd", "max-items: 2", "max-items: 1"),
    "listing-item-extra archive.qmd",
  ],
  [
    "an item that `exclude` names is extra",
    (s) => s.edit("archive.qmd", "sort: title", 'sort: title\n    exclude: {title: "L*"}'),
    "listing-item-extra archive.qmd",
  ],
  [
    "an item that a ! pattern names is extra",
    (s) => s.edit("archive.qmd", "contents: posts", 'contents: [posts, "!posts/apples"]'),
    "listing-item-extra archive.qmd",
  ],
  [
    "a doubled row is found",
    (s) => s.edit(ARCHIVE, row(1), "$&$&"),
    "listing-item-doubled archive.qmd",
  ],
  [
    "a row that points at nothing is found",
    (s) =>
      s.edit(
        ARCHIVE,
        "</tbody>",
        '<tr data-index="4"><td><a class="title" href="gone.html">G</a></td></tr>$&',
      ),
    "listing-item-dead archive.qmd",
  ],
  [
    "swapped rows are out of order",
    (s) => s.edit(ARCHIVE, twice(row("\\d")), "$2$1"),
    "listing-order archive.qmd",
  ],
  [
    "a changed date puts a listing and its feed out of order",
    (s) => s.edit("posts/apples/index.qmd", /date: .*/, "date: 1 January 2026"),
    ["feed-order index.qmd", "listing-order index.qmd"],
  ],
  [
    "items that tie may come in any order",
    (s) => s.edit("archive.qmd", "sort: title", "sort: author"),
    [],
  ],
  ["`order` comes before the title by default", (s) => {
    s.edit("archive.qmd", "    sort: title\n", "");
    s.edit("posts/leeks.qmd", "---\n", "---\norder: 1\n");
  }, "listing-order archive.qmd"],
  [
    "`sort: false` keeps the order given",
    (s) =>
      s.edit(
        "archive.qmd",
        /contents: posts\n[^]*?sort: title/,
        "contents: [posts/leeks.qmd, posts]\n    type: table\n    sort: false",
      ),
    "listing-order archive.qmd",
  ],
  [
    "a sort that the sources cannot give is held to the page's own values",
    (s) => s.edit("archive.qmd", "sort: title", "sort: word-count"),
    "listing-order archive.qmd",
  ],
  [
    "an inline item must be shown",
    (s) => s.edit("archive.qmd", "contents: posts", "contents: [posts, {title: Zinnias}]"),
    "listing-item-missing archive.qmd",
  ],
  [
    "entries from a file of items that is not there are not extra",
    (s) => s.edit("archive.qmd", "contents: posts", "contents: made-by-code.yml"),
    [],
  ],
  ["a broken file of items is an error", (s) => {
    s.write("more.yml", "- [\n");
    s.edit("archive.qmd", "contents: posts", "contents: more.yml");
  }, "source-unreadable archive.qmd"],
  ["entries are read from Quarto 1.3, whose links have no class", (s) => {
    s.edit("_site/index.html", / class="no-external"/g, "");
    s.edit("posts/leeks.qmd", '"Leeks"', '"{{< var crop >}}"');
    s.edit("archive.qmd", "sort: title", "sort: author");
  }, []],
  ["a custom template is checked through listings.json", (s) => {
    s.edit("index.qmd", "sort:", "template: mine.ejs\n  sort:");
    s.edit("_site/listings.json", /"\/posts\/leeks.html",/g, "");
  }, "listing-item-missing posts/leeks.qmd"],
  ["a missing feed gets a warning", (s) => s.remove(FEED), "?feed-absent index.qmd"],
  [
    "a post missing from the feed is found",
    (s) => s.edit(FEED, ITEM, ""),
    "feed-item-missing posts/onions.qmd",
  ],
  ["a feed may stop at its `items`", (s) => {
    s.edit(FEED, twice(ITEM), "$1$2<!--");
    s.edit(FEED, "</channel>", "-->$&");
    s.edit("index.qmd", "feed: true", "feed: {items: 2}");
  }, []],
  [
    "an extra feed item is found",
    (s) =>
      s.edit(
        FEED,
        "</channel>",
        "<item><link>https://example.org/garden/archive.html</link></item>$&",
      ),
    "feed-item-extra index.qmd",
  ],
  [
    "a doubled feed item is found",
    (s) => s.edit(FEED, ITEM, "$&$&"),
    "feed-item-doubled index.qmd",
  ],
  [
    "a feed item that points at nothing is found",
    (s) =>
      s.edit(
        FEED,
        "</channel>",
        "<item><link>https://example.org/garden/gone.html</link></item>$&",
      ),
    ["feed-item-dead index.qmd", "withdrawn-in-index gone.html"],
  ],
  [
    "swapped feed items are out of order",
    (s) => s.edit(FEED, twice(ITEM), "$2$1"),
    "feed-order index.qmd",
  ],
]);
