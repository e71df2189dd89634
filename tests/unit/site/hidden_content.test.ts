import { strToU8, zipSync } from "fflate";
import { CONFIG, div, hidingTests, html, LONG, sheet, TEACHER } from "./hiding.ts";

const LEAK = "hidden-text sheet.qmd";
const SOLUTION = div(TEACHER, LONG);
const leaked = (markdown, matter) => sheet(markdown, `<p>${LONG}</p>`, matter);
const cell = (code, header = "r") => `\`\`\`{${header}}\n${code}\n\`\`\``;
const search = (href, text = "") => JSON.stringify([{ href, text }]);
const notebook = (...cells) =>
  JSON.stringify({ cells: cells.map(([cell_type, source]) => ({ cell_type, source })) });

/** Conditions, and whether they keep a div out of a student's HTML with `on` true. */
const CONDITIONS = [
  [TEACHER, true],
  ['.content-visible when-profile="student"', false],
  ['.content-visible unless-profile="student"', true],
  ['.content-hidden when-profile="student"', true],
  ['.content-hidden unless-profile="teacher"', true],
  ['.content-hidden unless-profile="student"', false],
  ['.content-hidden when-profile="teacher" when-profile="student"', true],
  ['.content-visible when-profile="teacher" when-profile="student"', false],
  ['.content-visible when-profile = "teacher"', true],
  ['.content-visible when-meta="key.on"', false],
  ['.content-visible when-meta="key.text"', true],
  ['.content-visible when-meta="absent"', true],
  ['.content-hidden when-meta="key.on"', true],
  ['.content-hidden unless-meta="key.on"', false],
  ['.content-hidden when-meta="key.on" when-profile="teacher"', false],
  ['.content-visible when-format="pdf"', false],
  ['.content-hidden when-format="html"', false],
  [`${TEACHER} when-format="html"`, true],
  ['.content-visible when-profile="student" when-format="pdf"', false],
  ['.content-hidden when-profile="student" when-format="html"', true],
  ['.content-hidden when-profile="student" when-format="pdf"', false],
  [".content-hidden", true],
];

hidingTests(CONDITIONS.map(([condition, isHidden]) => [
  `{${condition}} is ${isHidden ? "" : "not "}secret`,
  leaked(div(condition, LONG), "key: {on: true, text: hello}"),
  isHidden ? LEAK : [],
]));

hidingTests([
  ["hidden text that is nowhere in the output is no finding", sheet(SOLUTION), []],
  ["a wrong build says how to render the right one", leaked(SOLUTION), LEAK, {
    says: /sheet\.qmd:9.*quarto render --profile student/,
  }],
  ["the profile that shows the text may have it", leaked(SOLUTION), [], { profiles: ["teacher"] }],
  ["text that a published page also has is public", { ...leaked(SOLUTION), "index.qmd": LONG }, []],
  [
    "what another format of the page shows is public",
    leaked(
      div('.content-hidden when-profile="student" when-format="html"', LONG),
      "format: {html: default, docx: default}",
    ),
    [],
  ],
  [
    "a div stays hidden after one inside it ends",
    leaked(div(TEACHER, `${div(".callout-tip", "Hint.")}${LONG}`)),
    LEAK,
  ],
  ["text after a hidden div is public", leaked(`${div(TEACHER, "Hint.")}${LONG}`), []],
  ["an example in a fence hides nothing", leaked(`\`\`\`md${SOLUTION}\`\`\``), []],
  ["an indented example hides nothing", leaked(SOLUTION.replaceAll("\n", "\n    ")), []],
  ["an example in backticks hides nothing", leaked(`\`[${LONG}]{${TEACHER}}\``), []],
  ["a div in a list item hides", leaked(`1. Ask.\n${SOLUTION.replaceAll("\n", "\n    ")}`), LEAK],
  [
    "an HTML div hides",
    leaked(`<div class="content-visible" when-profile="teacher">\n${LONG}\n</div>`),
    LEAK,
  ],
  ["an include in a hidden div is hidden", {
    ...leaked(div(TEACHER, "{{< include _key.qmd >}}")),
    "_key.qmd": LONG,
  }, LEAK],
  [
    "a div in an include is named by its own file",
    {
      ...leaked("{{< include _key.qmd >}}"),
      "_key.qmd": SOLUTION,
    },
    LEAK,
    { says: /_key\.qmd:2/ },
  ],
  ["a div may run over a notebook's cells", {
    "lab.ipynb": notebook(["markdown", `::: {${TEACHER}}`], ["code", "frogs = len(pond.animals)"], [
      "markdown",
      ":::",
    ]),
    "_site/lab.html": html("<pre>frogs = <b>len</b>(pond.animals)</pre>"),
  }, "hidden-text lab.ipynb"],
  ["View Source has a fix of its own", leaked(SOLUTION, "code-tools: true"), LEAK, {
    says: /source: false/,
  }],
  ["a copy of the source is found", { ...sheet(SOLUTION), "_site/sheet.qmd": SOLUTION }, LEAK, {
    says: /copies a source whole/,
  }],
  ["a download that is no page may not have hidden content", {
    "_quarto.yml": CONFIG.replace("website", "website, render: [index.qmd]"),
    "lab.ipynb": notebook(["markdown", div(TEACHER, "Forty two.")]),
    "_site/lab.ipynb": notebook(["markdown", div(TEACHER, "Forty two.")]),
  }, "hidden-text lab.ipynb"],
  ["a listing's description on another page is found", {
    ...sheet(SOLUTION),
    "_site/index.html": html(`<p>${LONG}</p>`),
  }, LEAK],
  ["text that is hidden in a list item is found on another page", {
    ...sheet(`1.  Ask.\n${SOLUTION.replaceAll("\n", "\n    ")}`),
    "_site/index.html": html(`<p>${LONG}</p>`),
  }, LEAK],
  ["another format is searched", {
    ...sheet(SOLUTION),
    "_site/sheet.docx": zipSync({ "word/document.xml": strToU8(`<w:t>${LONG}</w:t>`) }),
  }, LEAK],
  ["a book with no web pages is searched in its one file", {
    ...sheet(div(TEACHER, "42")),
    "_quarto.yml":
      "project: {type: book}\nbook: {title: Sums, chapters: [sheet.qmd]}\nformat: docx",
    "_book/Sums.docx": zipSync({ "word/document.xml": strToU8("<w:t>times seven? 42</w:t>") }),
  }, LEAK],
  ["the rules for drafts say nothing of hidden content", leaked(SOLUTION), [], {
    rules: ["draft-text"],
  }],

  ["a number is found beside its question", sheet(div(TEACHER, "42"), "<p>42</p>"), LEAK],
  ["the same number elsewhere is chance", sheet(div(TEACHER, "42"), "<p>See page 42.</p>"), []],
  [
    "a section's number is no answer",
    sheet(`${div(TEACHER, "2")}## Ducks`, "<h2><span>2</span> Ducks</h2>"),
    [],
  ],
  ["a span is found", sheet(`It is a [heron]{${TEACHER}}.`, "<p>It is a heron.</p>"), LEAK],
  ...["$x \\in (0,1]$", "`x]`", "<!-- ] -->"].map((bracket) => [
    `the bracket in ${bracket} does not end a span`,
    leaked(`[${LONG} ${bracket} So it is.]{${TEACHER}}`),
    LEAK,
  ]),
  [
    "a span that is gone is no finding",
    sheet(`It is a [heron]{${TEACHER}}.`, "<p>It is a .</p>"),
    [],
  ],
  [
    "a span is found in View Source",
    sheet(`[42]{${TEACHER}}`, `<p>Source code</p><pre>[42]{${TEACHER}}</pre>`),
    LEAK,
  ],
  ["a formula is found", sheet(div(TEACHER, "$6 \\times 7$"), "<p>\\(6 \\times 7\\)</p>"), LEAK],
  [
    "a code block with a condition is found",
    sheet(`\`\`\`{.r ${TEACHER}}\nprod(six, seven)\n\`\`\``, "<pre>prod(six, seven)</pre>"),
    LEAK,
  ],
  [
    "a cell with a condition in its options is found",
    sheet(
      cell("#| classes: content-visible\n#| when-profile: teacher\nprod(a, b)"),
      "<pre>prod(a, b)</pre>",
    ),
    LEAK,
  ],
  [
    "set-up code that is always hidden is no secret",
    sheet(div(".content-hidden", cell("library(ponds)")), "<pre>library(ponds)</pre>"),
    [],
  ],
  ["a short answer is found in the search index", {
    ...sheet(div(TEACHER, "Forty two.")),
    "_site/search.json": search("sheet.html#a", "six times seven?\nForty two."),
  }, LEAK],
]);

const NESTED = {
  ...sheet(SOLUTION),
  "_quarto-teacher.yml": "project: {output-dir: _site/staff}",
  "_site/staff/sheet.html": html(LONG),
};
const ONLY_TEACHER = {
  "_quarto.yml": "project: {type: website, render: [index.qmd]}",
  "_quarto-teacher.yml": "project: {render: [key.qmd]}",
  "key.qmd": "Key.",
};

hidingTests([
  ["another profile's output inside this one is found", NESTED, LEAK, {
    says: /Delete _site\/staff, and give the profile \\"teacher/,
  }],
  ["an inner site that this one links to is meant", {
    ...NESTED,
    "_site/index.html": html('<a href="staff/sheet.html">Staff</a>'),
  }, []],
  ["another language is public", {
    ...leaked(div('.content-visible when-profile="french"', LONG), "code-tools: true"),
  }, []],
  ["a profile that sets another language is public", {
    ...NESTED,
    "_quarto-teacher.yml": "project: {output-dir: _site/staff}\nlang: fr",
  }, []],
  [
    "a page that only another profile renders is found",
    { ...ONLY_TEACHER, "_site/key.html": html("Key."), "_site/search.json": search("key.html") },
    "hidden-page key.qmd",
  ],
  ["a page of another profile that this one links to is meant", {
    ...ONLY_TEACHER,
    "index.qmd": "[Key](key.html)",
    "_site/key.html": html("Key."),
  }, []],
]);

const PLOTS = sheet(
  `${cell("plot(1)")}\n${div(TEACHER, `${cell("plot(2)")}\n${cell("", "r key")}`)}`,
);
const KEY_FILE = { ...sheet(div(TEACHER, "[Key](key.csv)")), "key.csv": "", "_site/key.csv": "" };

hidingTests([
  ...[["key-1", true], ["unnamed-chunk-2-1", true], ["cell-3-output-1", true], [
    "unnamed-chunk-1-1",
    false,
  ], ["cell-2-output-1", false]].map(([name, isHidden]) => [
    `the figure ${name} is ${isHidden ? "" : "not "}a hidden cell's`,
    { ...PLOTS, [`_site/sheet_files/figure-html/${name}.png`]: "" },
    isHidden ? "hidden-figure sheet.qmd" : [],
  ]),
  ["a file that only hidden content links to is found", KEY_FILE, "hidden-resource sheet.qmd"],
  [
    "a file that a published page names is public",
    { ...KEY_FILE, "index.qmd": "[a](key.csv)" },
    [],
  ],
  ["a file that `project.resources` copies is a warning", {
    ...KEY_FILE,
    "_quarto.yml": CONFIG.replace("website", 'website, resources: ["*.csv"]'),
  }, "?hidden-resource sheet.qmd"],
]);

const LEFT_OUT = {
  "_quarto.yml": 'project: {type: website, render: ["*.qmd", "!key.qmd"]}',
  "key.qmd": "Key.",
  "_site/key.qmd": "Key.",
};

hidingTests([
  ...Object.entries({
    "search.json": search("old.html#a"),
    "sitemap.xml": "<urlset><url><loc>old.html</loc></url></urlset>",
    "index.xml": "<rss><channel><item><link>old.html</link></item></channel></rss>",
    "llms.txt": "- [Old](old.llms.md)",
    "listings.json": '[{"listing": "/index.html", "items": ["/old.html"]}]',
  }).map(([index, text]) => [
    `a withdrawn page in ${index} is an error`,
    { [`_site/${index}`]: text },
    "withdrawn-in-index old.html",
  ]),
  ["a page that is copied into the site is not withdrawn", {
    "old.html": html("Old."),
    "_site/old.html": html("Old."),
    "_site/search.json": search("old.html"),
  }, []],
  ["a page that a script may write is a warning", {
    "_quarto.yml": "project: {type: website, pre-render: make.py}",
    "_site/old.html": html("Old."),
    "_site/search.json": search("old.html"),
  }, "?withdrawn-in-index old.html"],
  ["a source that is left out and copied is a warning", LEFT_OUT, "?source-published key.qmd"],
  ["a source that is offered for download is meant", {
    ...LEFT_OUT,
    "index.qmd": '[Start](key.qmd){download="key.qmd"}',
  }, []],
  ["a source that `resources` names is meant", {
    ...LEFT_OUT,
    "index.qmd": "---\nresources: key.qmd\n---\n",
  }, []],
]);

const printed = (text) => `<div class="cell-output cell-output-stdout"><pre>${text}</pre></div>`;

hidingTests([
  ["a solution may quote what a published cell prints", sheet(SOLUTION, printed(LONG)), []],
  [
    "so may a short one",
    sheet(div(TEACHER, "Residual standard error is"), printed("Residual standard error is 3")),
    [],
  ],
  [
    "a solution may repeat its question, with the number that Quarto gives it",
    sheet(
      div(TEACHER, "Exercise 1: Name three kilns") + div("#exr-a", "Name three kilns"),
      "Exercise 1 Name three kilns",
    ),
    [],
  ],
  ["a cell that prints the source gives it away", sheet(SOLUTION, printed(SOLUTION)), LEAK],
  [
    "a word that Quarto makes of a class is no leak",
    sheet(div(TEACHER, "Tip") + div(".callout-tip", "Think twice."), "<b>Tip</b> Think twice."),
    [],
  ],
]);
