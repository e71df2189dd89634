import { page } from "../editing.ts";
import { PROFILES, THEMED, WEBSITE } from "./common.ts";

const MARK_IT = /^Put `(draft: true)` at the top level of the page's own front matter/;
const SECRET = "The quince harvest will be doubled by grafting onto the old medlar stock in March.";
const markIn = (file) => (site, line) => site.front(file, line);

/** Drafts that Quarto does not know to be drafts. */
export const UNSEEN_DRAFTS = {
  name: "drafts that Quarto overlooks",
  config: { ...WEBSITE, ...PROFILES },
  files: {
    "index.qmd": page(
      "Home",
      `${THEMED}\nlisting: { contents: posts, feed: true, categories: true }`,
    ),
    "posts/open.qmd": page("Open"),
  },
  rows: [{
    rule: ["draft-in-listing", "draft-in-feed", "draft-category"],
    cause: "`draft` under a format",
    files: { "posts/a.qmd": page("A", "categories: [pears]\nformat: { html: { draft: true } }") },
    fix: MARK_IT,
    follow: (site, line) => site.edit("posts/a.qmd", /format:.*/, line),
  }, {
    rule: "draft-in-listing",
    cause: "`draft` from a metadata file",
    files: { "posts/b.qmd": page("B", "metadata-files: [_b.yml]"), "posts/_b.yml": "draft: true" },
    fix: MARK_IT,
    follow: markIn("posts/b.qmd"),
  }, {
    rule: "draft-in-listing",
    cause: "`draft` in a later block",
    files: { "posts/c.qmd": page("C", "", "Text.\n\n---\ndraft: true\n---") },
    fix: /^Put `(.+)` in front matter at the very top/,
    follow: markIn("posts/c.qmd"),
  }, {
    rule: ["draft-page", "draft-in-sitemap"],
    cause: "a blank line that opens the front matter",
    files: { "e.qmd": "---\n\ntitle: E\ndraft: true\n\n---\n\nText.\n" },
    fix: /^Remove the blank line after the opening `---`/,
    follow: (site) => site.edit("e.qmd", "---\n\n", "---\n"),
  }, {
    rule: ["draft-page", "draft-in-search"],
    cause: "a glob in the draft list",
    files: { "wip-f.qmd": page("F", THEMED) },
    config: { website: { drafts: ["wip-*.qmd"] } },
    fix: /replace "(.+)" with each path/,
    follow: (site, glob) => site.edit("_quarto.yml", glob, "wip-f.qmd"),
  }, {
    rule: "draft-in-sitemap",
    cause: "another spelling in the draft list",
    files: { "g.qmd": page("G") },
    config: { website: { drafts: ["./g.qmd"] } },
    fix: /^Write "(.+)" in `website.drafts`/,
    follow: (site, path) => site.edit("_quarto.yml", "./g.qmd", path),
  }, {
    rule: "draft-page",
    cause: "a draft list at the top level",
    files: { "h.qmd": page("H") },
    config: { drafts: ["h.qmd"] },
    fix: /^Move the list to `(.+?)`/,
    follow: (site, key) => site.set(key, site.take("drafts")),
  }, {
    rule: "draft-page",
    cause: "a draft list in _metadata.yml",
    files: { "notes/i.qmd": page("I"), "notes/_metadata.yml": "drafts: [i.qmd]" },
    fix: /^Move the list to `(.+?)` in _quarto.yml, .* with paths from the top/,
    follow(site, key) {
      site.set(key, site.take("drafts", "notes/_metadata.yml").map((name) => `notes/${name}`));
    },
  }, {
    rule: "draft-page",
    cause: "the draft list of a project within the project",
    files: { "inner/j.qmd": page("J"), "inner/_quarto.yml": "website: { drafts: [j.qmd] }" },
    fix: MARK_IT,
    follow: markIn("inner/j.qmd"),
  }, {
    rule: "draft-page",
    cause: "a draft list in a profile's metadata file",
    files: {
      "k.qmd": page("K"),
      "_quarto-student.yml": "metadata-files: [_held.yml]",
      "_held.yml": "website: { drafts: [k.qmd] }",
    },
    fix: /^Move `(.+)` from (\S+) into (\S+):/,
    follow: (site, key, from, to) => site.set(key, site.take(key, from), to),
  }, {
    rule: "draft-page",
    cause: "a draft list in an extension",
    files: {
      "l.qmd": page("L"),
      "_extensions/hold/_extension.yml":
        "title: Hold\ncontributes: { metadata: { website: { drafts: [l.qmd] } } }",
    },
    fix: /from an extension's `metadata`. Move the list to `(.+?)`/,
    follow(site, key) {
      site.set(key, site.take(`contributes.metadata.${key}`, "_extensions/hold/_extension.yml"));
    },
  }, {
    rule: "draft-page",
    cause: "a draft list in an extension's metadata file",
    files: {
      "m.qmd": page("M"),
      "_later.yml": "website: { drafts: [m.qmd] }",
      "_extensions/later/_extension.yml":
        "title: Later\ncontributes: { metadata: { metadata-files: [_later.yml] } }",
    },
    fix: /Name (\S+) in the `metadata-files` of _quarto.yml/,
    follow: (site, file) => site.set("metadata-files", [file]),
  }, {
    rule: "draft-list-unmatched",
    cause: "a path that names nothing",
    config: { website: { drafts: ["gone.qmd"] } },
    fix: /or remove it/,
    follow: (site) => site.edit("_quarto.yml", /^ *- gone.qmd\n/m, ""),
  }, {
    rule: "draft-setting-ignored",
    cause: "`drafts: true`",
    files: { "n.qmd": page("N", "drafts: true") },
    fix: /^Write `(.+)`/,
    follow: (site, line) => site.edit("n.qmd", "drafts: true", line),
  }],
};

const draft = (name, body) => ({ [`${name}.qmd`]: page(name, "draft: true", body) });
const OUT_OF_NAVIGATION = /^Take the page out of the navigation/;

/** Drafts that Quarto hides, and that something else gives away. */
export const BETRAYED_DRAFTS = {
  name: "drafts that something published gives away",
  config: WEBSITE,
  files: {
    "index.qmd": page(
      "Home",
      `${THEMED}\nlisting:\n- { id: news, contents: news.yml }\n- { id: links, contents: links.yml }`,
      "See [it](linked.html).\n\nSee [that](unrendered.qmd).",
    ),
    "news.yml": "- { title: Home, path: index.qmd }\n- { title: listed, path: listed.html }\n",
    "links.yml": "- { title: Far, path: 'https://example.com' }\n" +
      "- { title: Soon, path: 'https://example.com/soon', draft: true }\n",
  },
  rows: [{
    rule: "draft-linked",
    cause: "a link to its output",
    files: draft("linked"),
    fix: /^Link to the draft's source \((.+?)\)/,
    follow: (site, ending) => site.edit("index.qmd", "linked.html", `linked${ending}`),
  }, {
    rule: "draft-linked",
    cause: "a link to a draft that is not rendered",
    files: draft("unrendered"),
    config: { project: { render: ["*.qmd", "!unrendered.qmd"] } },
    fix: /Let `(project.render)` take the page in/,
    follow: (site, key) => site.take(key),
  }, {
    rule: "draft-linked",
    cause: "its output in the navigation",
    files: draft("menu"),
    config: { website: { navbar: { left: [{ text: "Menu", href: "menu.html" }] } } },
    fix: OUT_OF_NAVIGATION,
    follow: (site) => site.take("website.navbar"),
  }, {
    rule: "draft-in-listing",
    cause: "an item that names its output",
    files: draft("listed"),
    fix: /where an item's `path` names its source. Name the source there/,
    follow: (site) => site.edit("news.yml", "listed.html", "listed.qmd"),
  }, {
    rule: "draft-item-listed",
    cause: "`draft` on an item",
    fix: /Give the listing `(.+?)`/,
    follow: (site, setting) => site.edit("index.qmd", "id: links", `id: links, ${setting}`),
  }, {
    rule: "draft-text",
    cause: "its text in a copied file",
    files: { ...draft("copied", SECRET), "notes.txt": `Notes\n\n${SECRET}\n` },
    config: { project: { resources: ["notes.txt"] } },
    fix: /^Take the draft's text out of that file/,
    follow: (site) => site.edit("notes.txt", SECRET, ""),
  }, {
    rule: "draft-resource",
    cause: "`project.resources` copies its file",
    files: { ...draft("priced", "[Prices](data/prices.csv)"), "data/prices.csv": "1,2\n" },
    config: { project: { resources: ["data"] } },
    fix: /^Narrow `project.resources`/,
    follow: (site) => site.edit("_quarto.yml", /^ *- data\n/m, ""),
  }, {
    rule: "draft-setting-ignored",
    cause: "`draft-mode` at the wrong depth",
    config: { execute: { "draft-mode": "gone" } },
    fix: /^Move it to `(.+)`/,
    follow: (site, key) => site.set(key, site.take("execute.draft-mode")),
  }],
};
