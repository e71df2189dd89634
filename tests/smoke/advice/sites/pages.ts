import { page } from "../editing.ts";
import { PLAIN_WEBSITE, THEMED, WEBSITE } from "./common.ts";

const withoutMark = (file) => (site) => site.edit(file, "\ufeff", "");

export const PAGE_SITES = [{
  name: "pages and indexes that a whole render loses",
  config: WEBSITE,
  rows: [{
    rule: ["page-missing", "page-orphaned"],
    cause: "a byte-order mark before a format",
    files: { "marked.qmd": `\ufeff${page("Marked", "format: gfm")}` },
    on: /marked/,
    fix: /no byte-order mark/,
    follow: withoutMark("marked.qmd"),
  }, {
    rule: "listing-absent",
    cause: "a byte-order mark before a listing",
    files: { "list.qmd": `\ufeff${page("List", "listing: { contents: index.qmd }")}` },
    fix: /no byte-order mark/,
    follow: withoutMark("list.qmd"),
  }, {
    rule: "page-not-in-sitemap",
    cause: 'a "#" in a name',
    files: { "no#1.qmd": page("First") },
    fix: /^Take "(.)" out of the file's name/,
    follow: (site, sign) => site.rename("no#1.qmd", "no#1.qmd".replace(sign, "")),
  }, {
    rule: "page-blank",
    cause: "an alias that replaces a further format",
    files: {
      "talk.qmd": page("Talk", "format: { html: default, revealjs: { output-file: deck.html } }"),
      "moved.qmd": page("Moved", "aliases: [deck.html]"),
    },
    fix: /^Take "(.+)" out of the `aliases` of (\S+):/,
    follow: (site, alias, file) => site.edit(file, `aliases: [${alias}]\n`, ""),
  }, {
    rule: "page-future-date",
    cause: "a date to come",
    files: { "later.qmd": page("Later", "date: 2999-01-01") },
    fix: /^Add `(.+?)` until then/,
    follow: (site, line) => site.front("later.qmd", line),
  }, {
    rule: "index-malformed",
    cause: "a control character",
    files: {
      "index.qmd": page("News", "listing: { contents: red.qmd, feed: true }"),
      "red.qmd": page("Red", THEMED, "\x1b[31mRed"),
    },
    on: /index\.xml/,
    fix: /^Take the control character/,
    follow: (site) => site.edit("red.qmd", "\x1b[31m", ""),
  }],
}, {
  name: "a site with no address",
  config: { ...PLAIN_WEBSITE, website: { title: "Garden" } },
  rows: [{
    rule: "feed-absent",
    cause: "no `site-url`",
    files: {
      "index.qmd": page("Home", "listing: { contents: post.qmd, feed: true }"),
      "post.qmd": page("Post"),
    },
    fix: /^Set `(website.site-url)`/,
    follow: (site, key) => site.set(key, "https://example.org"),
  }],
}, {
  name: "a site with no title",
  config: { ...PLAIN_WEBSITE, website: { "site-url": "example.org" } },
  rows: [{
    rule: "feed-absent",
    cause: "no title",
    files: {
      "index.qmd": page("Home", "listing: { contents: post.qmd, feed: true }"),
      "post.qmd": page("Post"),
    },
    fix: /^Set `(website.title)`/,
    follow: (site, key) => site.set(key, "Garden"),
  }, {
    rule: "index-malformed",
    cause: "a `site-url` with no scheme",
    fix: /^Write the whole address, from "(.+)"/,
    follow: (site, start) => site.edit("_quarto.yml", "example.org", `${start}example.org`),
  }],
}, {
  name: "a project that is no website",
  config: { ...PLAIN_WEBSITE, project: { "output-dir": "_site" } },
  rows: [{
    rule: "listing-absent",
    cause: "no `type`",
    files: {
      "index.qmd": page("Home", "listing: { contents: post.qmd }"),
      "post.qmd": page("Post"),
    },
    fix: /^Set `(.+?)` to `(.+?)`/,
    follow: (site, key, value) => site.set(key, value),
  }],
}, {
  name: "a book",
  config: {
    ...PLAIN_WEBSITE,
    project: { type: "book" },
    book: { title: "Knots", chapters: ["index.qmd"] },
  },
  files: { "index.qmd": "# Preface\n\nText.\n" },
  rows: [{
    rule: "draft-page",
    cause: "a draft chapter",
    files: { "bends.qmd": page("Bends", "draft: true") },
    config: { book: { chapters: ["bends.qmd"] } },
    fix: /Take the chapter out of `book.chapters`/,
    follow: (site) => site.edit("_quarto.yml", /^ *- bends.qmd\n/m, ""),
  }, {
    rule: "index-absent",
    cause: "a book's address under `website`",
    config: { website: { "site-url": "https://example.org" } },
    fix: /^Write `(book.site-url)`/,
    follow: (site, key) => site.set(key, site.take("website.site-url")),
  }, {
    rule: "page-missing",
    cause: "a `post-render` step that deletes a page",
    config: { project: { "post-render": "rm _book/index.html" } },
    fix: /another render will not mend this. See what `(.+?)` \(rm/,
    follow: (site, key) => site.take(key),
  }],
}, {
  name: "a book that Quarto can no longer render",
  isOld: true,
  config: { ...PLAIN_WEBSITE, project: { type: "book" }, book: { chapters: ["index.qmd"] } },
  files: { "index.qmd": "# Preface\n\nText.\n", "bends.qmd": page("Bends") },
  rows: [{
    rule: "chapter-absent",
    cause: "a misspelt path",
    make: (site) => site.set("book.chapters", ["bneds.qmd"]),
    fix: /^Did you mean "(.+)"/,
    follow: (site, meant) => site.edit("_quarto.yml", "bneds.qmd", meant),
  }],
}];
