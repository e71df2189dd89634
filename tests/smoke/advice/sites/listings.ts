import { page } from "../editing.ts";
import { WEBSITE } from "./common.ts";

const REWRITE = /^In `contents`, write "(.+?)" for "(.+?)"/;

/** A fault in the listing `id`, which is one line of its page. `mend` gives the settings to have. */
const inListing = (rule, cause, [file, id, settings], fix, mend, more) => ({
  rule,
  cause,
  make: (site) => site.edit(file, "listing:\n", `listing:\n- { id: ${id}, ${settings} }\n`),
  on: new RegExp(`"${id}"`),
  fix,
  follow: (site, ...words) =>
    site.edit(file, `${id}, ${settings}`, `${id}, ${mend(settings, ...words)}`),
  ...more,
});
const home = (id, settings) => ["index.qmd", id, settings];
const shelf = (id, settings) => ["shelf/index.qmd", id, settings];
const respell = (settings, meant, written) => settings.replace(written, JSON.stringify(meant));
const addEntry = (settings, entry) => settings.replace("]", `, "${entry}"]`);
/** A fault that is mended outside the listing's settings. */
const elsewhere = (follow, more) => [undefined, { follow, ...more }];

export const LISTINGS = {
  name: "listings",
  config: { ...WEBSITE, project: { type: "website", render: ["**/*.qmd", "!raw/plan.qmd"] } },
  files: {
    "index.qmd": page("Home", "listing:"),
    "shelf/index.qmd": page("Shelf", "listing:"),
    "shelf/own.qmd": page("Own"),
    "posts/a.qmd": page("Apples", "date: 2020-01-02\nauthor: Ann\ncategories: [fruit]"),
    "posts/b.qmd": page("Beans", "date: 2020-01-01\nauthor: Bo Li\ncategories: [pulse]"),
  },
  rows: [
    inListing(
      "listing-empty",
      "a sibling folder",
      shelf("sibling", "contents: ../posts"),
      REWRITE,
      respell,
    ),
    inListing(
      "listing-contents-ignored",
      "a path from the top",
      shelf("top", "contents: [own.qmd, /posts/a.qmd]"),
      REWRITE,
      respell,
    ),
    inListing(
      "listing-empty",
      "a filter that nothing passes",
      home("none", "contents: posts/*.qmd, include: { categories: nuts }"),
      /^Check `contents` and its filters/,
      (settings) => settings.replace("nuts", "fruit"),
    ),
    inListing(
      "listing-contents-ignored",
      "a misspelt name",
      home("typo", "contents: [posts/a.qmd, posts/bb.qmd]"),
      /^Did you mean "(.+?)"/,
      (settings, meant) => settings.replace("posts/bb.qmd", meant),
    ),
    inListing(
      "listing-contents-ignored",
      "a name that is nowhere",
      home("lost", "contents: [posts/a.qmd, encyclopedia]"),
      /^Take it out of `contents`/,
      (settings) => settings.replace(", encyclopedia", ""),
    ),
    inListing(
      "listing-contents-ignored",
      'a file that starts with "_"',
      home("under", "contents: [posts/a.qmd, _more.yml]"),
      /^Rename (\S+), here too/,
      ...elsewhere((site, file) => {
        site.rename(file, file.slice(1));
        site.edit("index.qmd", file, file.slice(1));
      }, { files: { "_more.yml": "- { title: More, path: posts/b.qmd }\n" } }),
    ),
    inListing(
      "listing-contents-wider",
      "a folder of the same name further down",
      home("wide", "contents: [notes]"),
      /^Add "(.+)" to `contents`/,
      addEntry,
      { files: { "notes/n.qmd": page("Note"), "de/notes/n.qmd": page("Notiz") } },
    ),
    inListing(
      "listing-item-extra",
      "a source that is not rendered",
      home("raw", "contents: [posts/a.qmd, raw/*.qmd]"),
      /^Add "(.+)" to `contents`/,
      addEntry,
      { files: { "raw/plan.qmd": page("Plan") } },
    ),
    inListing(
      "listing-item-missing",
      "an author of one word",
      home("ann", "contents: posts/*.qmd, include: { author: Ann }"),
      /^Write (".+") in the filter/,
      (settings, name) => settings.replace("Ann", name),
    ),
    inListing(
      "listing-item-doubled",
      "a page and an item for it",
      home("twice", "contents: [posts/a.qmd, { title: Apples, path: posts/a.qmd }]"),
      /^Name it once in `contents`/,
      () => "contents: [posts/a.qmd]",
    ),
    inListing(
      "listing-item-dead",
      "a misspelt `path`",
      home("dead", "contents: [{ title: Kale, path: posts/kale.html }]"),
      /^Correct the item's `path`/,
      (settings) => settings.replace("kale", "a"),
    ),
    inListing(
      "listing-order",
      "an item with no date",
      home("dated", "contents: [posts/a.qmd, misc/m.qmd, posts/b.qmd], sort: date"),
      /^Give every item a valid `(.+?)`/,
      ...elsewhere((site, key) => site.edit("misc/m.qmd", "date: soon", `${key}: 2020-01-03`), {
        files: { "misc/m.qmd": page("Asparagus", "date: soon") },
      }),
    ),
    inListing(
      "listing-setting-ignored",
      "two sort keys in one string",
      home("keys", 'contents: posts/*.qmd, sort: "date desc, title"'),
      /^Write `(sort: .+)`/,
      (settings, sort) => settings.replace(/sort:.*/, sort),
    ),
    inListing(
      "listing-setting-ignored",
      "a misspelt field",
      home("field", "contents: posts/*.qmd, exclude: { category: fruit }"),
      /^Write `(\w+)`/,
      (settings, field) => settings.replace("category", field),
    ),
    inListing(
      "listing-setting-ignored",
      "`date-modified` with no `date`",
      home("edited", "contents: edited.qmd, sort: date-modified"),
      /^Give a `(.+?)` to each page/,
      ...elsewhere((site, key) => site.front("edited.qmd", `${key}: 2020-01-01`), {
        files: { "edited.qmd": page("Edited", "date-modified: 2020-02-01") },
      }),
    ),
    inListing(
      "listing-contents-ignored",
      "an item with no dash",
      home("dash", "contents: dash.yml"),
      /^Start each item with "(- )"/,
      ...elsewhere((site, dash) => site.edit("dash.yml", "  title: B", `${dash}title: B`), {
        files: { "dash.yml": "- title: A\n  path: posts/a.qmd\n  title: B\n  path: posts/b.qmd\n" },
        on: /dash\.yml/,
      }),
    ),
    inListing(
      "card-link-empty",
      "`href` for `path`",
      home("href", "contents: [{ title: Far, href: 'https://example.com' }]"),
      /^Write `(\w+)` in place of `(\w+)`/,
      (settings, meant, key) => settings.replace(key, meant),
      { on: /"Far"/ },
    ),
    inListing(
      "card-link-empty",
      "no `path`",
      home("bare", "contents: [{ title: Bare }]"),
      /or the listing `(.+?)`/,
      (settings, type) => `${settings}, ${type}`,
      { on: /"Bare"/ },
    ),
    {
      rule: "listing-setting-ignored",
      cause: "a feed that another listing forbids",
      files: {
        "both.qmd": page(
          "Both",
          "listing:\n- { id: x, contents: posts/a.qmd, feed: false }\n- { id: y, contents: posts/b.qmd, feed: true }",
        ),
      },
      fix: /^Take `(.+)` out of "x"/,
      follow: (site, setting) => site.edit("both.qmd", `, ${setting}`, ""),
    },
    {
      rule: "feed-absent",
      cause: "an `output-file`",
      files: {
        "feed.qmd": page(
          "Feed",
          "output-file: news.html\nlisting: { contents: posts/a.qmd, feed: true }",
        ),
      },
      fix: /^Rename the source to (\S+), and drop its `(.+?)`/,
      follow(site, name, key) {
        site.edit("feed.qmd", new RegExp(`${key}.*\n`), "");
        site.rename("feed.qmd", name);
      },
    },
    {
      rule: "feed-item-home",
      cause: "an item that is no page",
      files: {
        "links.qmd": page("Links", "listing: { contents: links.yml, feed: true }"),
        "links.yml":
          "- { title: Seeds, path: 'https://example.com/seeds' }\n- { title: Named, path: untitled.qmd }\n",
      },
      fix: /write a page that links to it/,
      follow: (site) => site.edit("links.yml", "https://example.com/seeds", "shelf/own.qmd"),
    },
    {
      rule: "feed-item-untitled",
      cause: "a page with no title",
      files: { "untitled.qmd": "---\ndate: 2020-01-01\n---\n\nText.\n" },
      on: /untitled\.qmd/,
      fix: /^Give (\S+) a `(.+)`/,
      follow: (site, file, key) => site.front(file, `${key}: Named`),
    },
    {
      rule: "feed-item-untitled",
      cause: "a deck",
      files: { "deck.qmd": page("Deck", "format: revealjs") },
      make: (site) => site.append("links.yml", "- { title: Deck, path: deck.qmd }\n"),
      on: /deck\.qmd/,
      fix: /End the page with `(.+)`/,
      follow: (site, block) => site.append("deck.qmd", `\n${block}\n`),
    },
  ],
};
