import { page } from "../editing.ts";
import { RENDER_AGAIN, THEMED, WEBSITE } from "./common.ts";

const post = (name, day) => ({ [`posts/${name}.qmd`]: page(name, `date: 2020-01-0${day}`) });
const lister = (name, settings) => ({
  [`${name}.qmd`]: page(name, `listing: { contents: [${settings}], sort: date, feed: true }`),
});
const DELETE_THEM = /^Delete (.+), and render the whole site again/;

/** Sources that changed after the render, and files that were damaged. */
export const OLD_OUTPUT = {
  name: "old and damaged output",
  isOld: true,
  config: WEBSITE,
  files: { ...post("a", 1), ...post("b", 2), "index.qmd": page("Home") },
  rows: [{
    rule: ["listing-order", "feed-order"],
    cause: "a date that has changed",
    files: lister("sorted", "posts/a.qmd, posts/b.qmd"),
    make: (site) => site.edit("posts/a.qmd", "01-01", "01-09"),
    fix: RENDER_AGAIN,
  }, {
    rule: ["listing-item-missing", "feed-item-missing", "listing-item-extra", "feed-item-extra"],
    cause: "`contents` that have changed",
    files: lister("changed", "posts/a.qmd"),
    make: (site) => site.edit("changed.qmd", "a.qmd", "b.qmd"),
    on: /changed/,
    fix: RENDER_AGAIN,
  }, {
    rule: "feed-item-doubled",
    cause: "a feed that was merged badly",
    make: (site) => site.edit("_site/sorted.xml", /<item>[^]*?<\/item>/, "$&$&"),
    fix: /render the whole site again/i,
  }, {
    rule: ["listing-item-dead", "feed-item-dead"],
    cause: "a page that was deleted",
    files: { ...post("c", 3), ...lister("dead", "posts/a.qmd, posts/c*") },
    make(site) {
      site.remove("posts/c.qmd");
      site.remove("_site/posts/c.html");
    },
    fix: /or restore its file, and render the whole site again/,
    follow: (site) => site.write("posts/c.qmd", post("c", 3)["posts/c.qmd"]),
  }, {
    rule: "page-missing",
    cause: "a new page",
    make: (site) => site.write("new.qmd", page("New")),
    fix: RENDER_AGAIN,
  }, {
    rule: "page-blank",
    cause: "a draft that has been released",
    files: { "released.qmd": page("Released", "draft: true") },
    make: (site) => site.edit("released.qmd", "draft: true\n", ""),
    fix: RENDER_AGAIN,
  }, {
    rule: ["draft-page", "draft-in-search", "draft-in-sitemap"],
    cause: "a page that has become a draft",
    files: { "held.qmd": page("Held", THEMED) },
    make: (site) => site.front("held.qmd", "draft: true"),
    fix: /^Delete the output folder and render the whole site again/,
    // A whole render empties the folder itself. Doing it here would hide a failure of other rows.
  }, {
    rule: "withdrawn-in-index",
    cause: "a source that was deleted",
    files: { "gone.qmd": page("Gone") },
    make: (site) => site.remove("gone.qmd"),
    on: /gone\.html/,
    fix: DELETE_THEM,
    follow: (site, files) => files.split(", ").forEach(site.remove),
  }, {
    rule: "page-orphaned",
    cause: "a copy of a page",
    make: (site) => site.write("_site/copy.html", site.read("_site/index.html")),
    on: /copy\.html/,
    fix: /^Delete it from the output folder/,
    follow: (site) => site.remove("_site/copy.html"),
  }, {
    rule: ["page-not-in-search", "page-not-in-sitemap"],
    cause: "indexes from before a page's name",
    files: { "named.qmd": page("Named", THEMED) },
    make(site) {
      site.rename("named.qmd", "renamed.qmd");
      site.rename("_site/named.html", "_site/renamed.html");
    },
    on: /renamed/,
    fix: RENDER_AGAIN,
  }, {
    rule: "listing-absent",
    cause: "a new listing",
    make: (site) => site.front("index.qmd", "listing: { contents: posts, feed: true }"),
    fix: RENDER_AGAIN,
  }, {
    rule: "feed-absent",
    cause: "a new feed",
    fix: RENDER_AGAIN,
  }, {
    rule: "asset-missing",
    cause: "libraries that were not committed",
    make: (site) => site.remove("_site/site_libs/quarto-nav"),
    fix: RENDER_AGAIN,
  }, {
    rule: "index-malformed",
    cause: "a feed that was cut short",
    make: (site) => site.edit("_site/changed.xml", "</channel>", ""),
    fix: /^Delete it. Render the whole site again/,
    follow: (site) => site.remove("_site/changed.xml"),
  }, {
    rule: "index-malformed",
    cause: "a render that was stopped",
    make: (site) => site.edit("_site/dead.xml", "<title>a<", "<title>{B4F502887207:posts/a.html}<"),
    on: /unfinished/,
    fix: RENDER_AGAIN,
  }, {
    rule: "output-unreadable",
    cause: "a file that was cut short",
    make: (site) => site.edit("_site/listings.json", /\]\s*$/, ""),
    fix: RENDER_AGAIN,
  }, {
    rule: "source-unreadable",
    cause: "front matter that is no YAML",
    make: (site) => site.write("bad.qmd", page("Pears: a history")),
    on: /bad\.qmd/,
    fix: /quotes/,
    follow: (site) => site.edit("bad.qmd", /Pears.*/, '"$&"'),
  }],
};
