// Documents that between them use each of Quarto's options that take a path. Each sample comes in
// two versions, whose files have the same names and different contents.
import { strToU8, unzipSync, zipSync } from "fflate";

/** Why no sample uses an option. A name stands for the options below it too. */
export const NOT_TRIED = {
  "it names where output goes, and no file that is read": [
    "cache-path",
    "epub-subdirectory",
    "extract-media",
    "log-file",
    "output-file",
    "book.output-file",
    "project.lib-dir",
    "project.output-dir",
  ],
  "the value goes into the output, and Quarto does not read the file": [
    "revealjs-url",
    "titlegraphic",
    "parallax-background-image",
    "about.image-alt",
    "about.image-title",
    "about.links",
    "listing.feed.image",
    "listing.feed.xml-stylesheet",
  ],
  "only Pandoc reads the file, and it starts anew for each render": [
    "citation-abbreviations",
    "data-dir",
    "defaults",
    "input-file",
    "input-files",
    "metadata-file",
    "resource-path",
  ],
  "only R reads the file, and it starts anew for each render": ["child", "file"],
  "the file is packed only for a MECA archive": ["manuscript.environment"],
  "it is tried for a website, whose code a book uses": ["book.drafts", "book.plausible-analytics"],
  "it is the older name of an option that is tried": ["syntax-definition"],
  "a document with an engine of its own is always rendered cold": ["engines"],
};

/** The word that a version's file `name` holds, and that must reach the output. */
export const markerOf = (name, version) => `mark${name.replace(/\W|_/g, "")}${version}`;

const svg = (mark) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><title>${mark}</title></svg>`;
const page = (mark) => `---\ntitle: ${mark}\ndate: 2020-03-04\n---\n\n${mark}\n`;
const rule = (mark) => `.${mark} { top: 0 }\n`;

const CSL = (mark) =>
  `<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0">
<info><title>T</title><id>t</id><updated>2020-01-01T00:00:00+00:00</updated></info>
<citation><layout prefix="${mark} "><text variable="title"/></layout></citation></style>`;

const SYNTAX = (mark) =>
  `<language name="tide" version="1" kateversion="5.0" section="Other" extensions="*.tide">
<highlighting><contexts><context name="a" attribute="Plain" lineEndContext="#stay">
<StringDetect String="${mark}" attribute="Word" context="#stay"/></context></contexts>
<itemDatas><itemData name="Plain" defStyleNum="dsNormal"/>
<itemData name="Word" defStyleNum="dsKeyword"/></itemDatas></highlighting></language>`;

const colourOf = (version) => version === "one" ? "#123456" : "#654321";
const highlighting = (_, version) =>
  JSON.stringify({ "text-styles": { Keyword: { "text-color": colourOf(version) } } });

function referenceDocx(mark, _, plainDocx) {
  const parts = unzipSync(plainDocx);
  const style = `<w:style w:type="paragraph" w:styleId="${mark}"/></w:styles>`;
  const styles = new TextDecoder().decode(parts["word/styles.xml"]).replace("</w:styles>", style);
  return zipSync({ ...parts, "word/styles.xml": strToU8(styles) }, { mtime: "2020-03-04" });
}

const LINK = { text: "Other", href: "other.qmd" };
/** The options that websites and books share. */
const FRAME = {
  "image": "site.svg",
  "image-alt": "Site",
  "open-graph": { "image": "site.svg", "image-alt": "Site" },
  "twitter-card": { "image": "site.svg", "image-alt": "Site" },
  "navbar": { logo: "top.svg", left: ["other.qmd"], right: ["other.qmd"] },
  "sidebar": {
    logo: "side.svg",
    contents: ["other.qmd"],
    tools: [{ icon: "book", menu: ["other.qmd"] }],
  },
  "page-footer": { left: [LINK], center: [LINK], right: [LINK] },
  "site-url": "https://example.org",
};
const FRAME_FILES = { "site.svg": svg, "top.svg": svg, "side.svg": svg, "other.qmd": page };

/**
 * `options` go in the front matter of index.qmd, and `project` in _quarto.yml. A sample without
 * `project` is rendered both outside a project and inside one. Each of `files` is made from its
 * marker. Those in `unmarked` have an effect that does not show the marker.
 */
export const SAMPLES = [
  {
    name: "a page",
    format: "html",
    options: (version) => ({
      // Quarto has no names of months in Latin, and must not keep the French ones.
      "lang": version === "one" ? "fr" : "la",
      "date": "2020-03-04",
      "author": "A",
      "toc": true,
      "theme": ["cosmo", "look.scss"],
      "css": "plain.css",
      "language": "words.yml",
      "highlight-style": "colours.theme",
      "syntax-definitions": ["tide.xml"],
      "include-in-header": "head.html",
      "include-before-body": "before.html",
      "include-after-body": "after.html",
      "metadata-files": ["more.yml"],
      "template-partials": ["title-block.html"],
      "filters": ["filter.lua"],
      "shortcodes": ["codes.lua"],
      "bibliography": "works.bib",
      "csl": "style.csl",
    }),
    body: "## Part\n\n{{< include _part.qmd >}}\n\n{{< tide >}} {{< meta more >}} [@work]\n\n" +
      "```tide\nmarktidexmlone marktidexmltwo\n```\n",
    files: {
      "look.scss": () => '/*-- scss:rules --*/\n@import "partial";\n',
      "_partial.scss": rule,
      "plain.css": rule,
      "words.yml": (mark) => `toc-title-document: ${mark}\n`,
      "colours.theme": highlighting,
      "tide.xml": SYNTAX,
      "head.html": (mark) => `<!-- ${mark} -->`,
      "before.html": (mark) => mark,
      "after.html": (mark) => mark,
      "more.yml": (mark) => `more: ${mark}\n`,
      "title-block.html": (mark) => `${mark} $date$`,
      "filter.lua": () =>
        'function Pandoc(d) d.blocks:insert(pandoc.Para(require("word"))) return d end',
      "word.lua": (mark) => `return "${mark}"`,
      "codes.lua": (mark) => `return { tide = function() return "${mark}" end }`,
      "works.bib": (mark) => `@book{work, title = {{${mark}}}}`,
      "style.csl": CSL,
      "_part.qmd": (mark) => `${mark}\n`,
    },
    unmarked: ["look.scss", "filter.lua", "colours.theme", "tide.xml"],
  },
  {
    name: "slides",
    format: "revealjs",
    options: () => ({
      theme: ["default", "look.scss"],
      logo: "logo.svg",
      chalkboard: { src: "board.json" },
      "syntax-highlighting": "colours.theme",
    }),
    body: "## Slide\n\n```r\nif (a) b\n```\n",
    files: {
      "look.scss": () => '/*-- scss:uses --*/\n@use "module";\n/*-- scss:rules --*/\n',
      "_module.scss": rule,
      "logo.svg": svg,
      "board.json": (mark) => `["${mark}"]`,
      "colours.theme": highlighting,
    },
    unmarked: ["look.scss", "colours.theme", "board.json"],
  },
  {
    name: "a Typst document",
    format: "typst",
    since: "1.6",
    options: () => ({ "brand": "house.yml", "template": "frame.typ", "keep-typ": true }),
    files: {
      "house.yml": (mark) => `color: { palette: { ${mark}: "#123456" } }\n`,
      "frame.typ": (mark) =>
        `#set document(date: none) // ${mark}\n$for(header-includes)$\n$header-includes$\n$endfor$\n$body$\n`,
    },
  },
  {
    name: "a Word document",
    format: "docx",
    options: () => ({ "reference-doc": "styles.docx" }),
    files: { "styles.docx": referenceDocx },
  },
  {
    name: "an EPUB",
    format: "epub",
    options: () => ({
      "identifier": "fixed",
      "epub-metadata": "about.xml",
      "epub-fonts": ["face.otf"],
      "epub-cover-image": "cover.svg",
    }),
    files: {
      "about.xml": (mark) => `<dc:rights>${mark}</dc:rights>`,
      "face.otf": (mark) => mark,
      "cover.svg": svg,
    },
  },
  {
    name: "a website",
    project: {
      project: { type: "website", render: ["*.qmd"], resources: ["data.txt"] },
      website: { title: "Site", ...FRAME },
    },
    options: () => ({
      image: "card.svg",
      about: { id: "me", template: "about.ejs", image: "face.svg" },
      listing: { id: "list", contents: "other.qmd", template: "list.ejs" },
    }),
    body: "::: {#me}\nText\n:::\n\n::: {#list}\n:::",
    files: {
      ...FRAME_FILES,
      "data.txt": (mark) => mark,
      "card.svg": svg,
      "face.svg": svg,
      "about.ejs": (mark) =>
        `<div class="quarto-about">${mark} <img src="<%= about.image %>"></div>`,
      "list.ejs": (mark) => `${mark} <%= items[0].title %>`,
    },
  },
  {
    name: "a website with a draft and a counter",
    since: "1.9",
    project: {
      project: { type: "website" },
      website: {
        "drafts": ["index.qmd"],
        "draft-mode": "unlinked",
        "plausible-analytics": { path: "counter.html" },
      },
    },
    files: { "counter.html": (mark) => `<!-- ${mark} -->` },
  },
  {
    name: "a book",
    project: {
      project: { type: "book" },
      book: {
        ...FRAME,
        "title": "Book",
        "cover-image": "cover.svg",
        "chapters": ["index.qmd", "other.qmd"],
        "references": "works.qmd",
        "appendices": ["appendix.qmd"],
        "tools": [{ icon: "book", ...LINK }],
      },
      format: "html",
    },
    files: { ...FRAME_FILES, "cover.svg": svg, "works.qmd": page, "appendix.qmd": page },
  },
  {
    name: "a manuscript",
    project: {
      project: { type: "manuscript" },
      manuscript: { article: "index.qmd", resources: ["data.txt"] },
      format: "html",
    },
    files: { "data.txt": (mark) => mark },
  },
];
