import { CONFIG, div, hidingTests, html, LONG, sheet, TEACHER } from "./hiding.ts";

const SLIP = "?condition-ignored sheet.qmd";

/** Markdown that Quarto shows to students though it was not meant to, and what the fix says. */
const LEAKING = [
  [div('.content-visible when-profle="teacher"', LONG), /when-profle.*Write `when-profile`/],
  [div('.content-visible data-when-profile="teacher"', LONG), /Write `when-profile`/],
  [div('.content-visable when-profile="teacher"', LONG), /Write `\.content-visible`/],
  [div('content-hidden when-profile="student"', LONG), /Write `\.content-hidden`/],
  [div('.content-hidden when-profile="studnet"', LONG), /when-profile=\\"student/],
  [div(".content-hidden when-profile=“student”", LONG), /when-profile=\\"student/],
  [div('.content-hidden when-profile="student,teacher"', LONG), /name of one profile/],
  [div(`.callout-tip ${TEACHER}`, LONG), /div of its own/],
  [`Think.${div(TEACHER, LONG)}`, /blank line/],
  [`## Key {${TEACHER}}\n\n${LONG}`, /around the section/],
  [`[${LONG}](https://example.org){${TEACHER}}`, /on a link/],
  [`[${LONG}]{.content-hidden when-profile="teacher" when-profile="student"}`, /only one value/],
];

hidingTests(LEAKING.map(([markdown, says]) => [
  `${markdown.replace(LONG, "…").replace(/\s+/g, " ").trim()} is a slip that leaks`,
  sheet(markdown, `<p>${LONG}</p>`),
  [SLIP, "hidden-text sheet.qmd"],
  { says },
]));

const NO_GROUP = { "_quarto.yml": "project: {type: website}", "_quarto-public.yml": "" };
const UNKNOWN = "?profile-unknown _quarto.yml";

hidingTests([
  ["a condition with no class is a slip", sheet(div('when-profile="teacher"', LONG)), SLIP],
  ["other attributes are no slips", sheet(div(`#a ${TEACHER} .callout-tip title="Key"`, LONG)), []],
  ["a profile that is asked for and that nothing names is a slip", NO_GROUP, UNKNOWN, {
    profiles: ["publik"],
    says: /Did you mean \\"public/,
  }],
  [
    "a profile that only a condition names is known",
    { ...NO_GROUP, ...sheet(div(TEACHER, "a")) },
    [],
    {
      profiles: ["teacher"],
    },
  ],
  [
    "a profile that a script reads is known",
    {
      ...NO_GROUP,
      "build.py": 'if "quick" in os.environ["QUARTO_PROFILE"]: pass',
    },
    [],
    { profiles: ["quick"] },
  ],
  ["a default profile that misses its file is a slip", {
    ...NO_GROUP,
    "_quarto.yml": "project: {type: website}\nprofile: {default: publik}",
  }, UNKNOWN],
  [
    "a condition for a profile outside the groups is a slip",
    sheet(div('.content-visible when-profile="staff"', "a")),
    "?profile-unknown sheet.qmd",
  ],
  ["with no group, content may wait for a profile that has no file", {
    ...NO_GROUP,
    "_quarto-week1.yml": "",
    ...sheet(div('.content-visible when-profile="week2"', "a")),
  }, []],
]);

const WIP = { "wip.qmd": "Soon.", "_site/wip.html": html("<p>Soon.</p>") };
const DRAFT = { "wip.qmd": "---\ndraft: true\n---\n" };
const asDrafts = (says) => ({ rules: ["draft-page", "draft-list-unmatched"], says });
const website = (settings) => ({ "_quarto.yml": `${CONFIG}website: {${settings}}` });
const listing = (options) => ({
  "index.qmd": `---\nlisting: {contents: talks.yml, ${options}}\n---\n`,
  "talks.yml": "- {title: Autumn, path: 'https://example.com', draft: true}",
});
const LISTED = html(
  '<div id="listing-listing" class="quarto-listing"><div data-index="0"><h3 class="listing-title">Autumn</h3></div></div>',
);

hidingTests([
  [
    "a draft list at the wrong depth makes drafts",
    { ...WIP, ...website("navbar: {drafts: [wip.qmd]}") },
    "draft-page wip.qmd",
    asDrafts(/website\.navbar\.drafts.*Move the list/),
  ],
  [
    "a draft list in _metadata.yml makes drafts",
    { ...WIP, "_metadata.yml": "website: {drafts: [wip.qmd]}" },
    "draft-page wip.qmd",
    asDrafts(/Move the list/),
  ],
  [
    "a draft list from an extension makes drafts",
    {
      ...WIP,
      "_extensions/hold/_extension.yml": "contributes: {metadata: {metadata-files: [held.yml]}}",
      "held.yml": "website: {drafts: [wip.qmd]}",
    },
    "draft-page wip.qmd",
    asDrafts(/Name held\.yml in the `metadata-files`/),
  ],
  [
    "the user's own key of that name makes none",
    { ...WIP, "_quarto.yml": `${CONFIG}params: {drafts: [wip.qmd]}\nauthor: {drafts: many}` },
    [],
    asDrafts(),
  ],
  [
    "a misplaced draft-mode that would show more is a warning",
    { ...DRAFT, ...website("navbar: {draft-mode: visible}") },
    "?draft-setting-ignored _quarto.yml",
  ],
  ["a misplaced draft-mode that would show less is an error", {
    ...DRAFT,
    ...website("draft-mode: visible"),
    "_quarto-student.yml": "project: {draft-mode: gone}",
  }, "draft-setting-ignored _quarto-student.yml"],
  ["draft-mode in its place is no slip", { ...DRAFT, ...website("draft-mode: unlinked") }, []],
  [
    "`drafts: true` in a page is an error",
    { "wip.qmd": "---\ndrafts: true\n---\n" },
    "draft-setting-ignored wip.qmd",
  ],
  [
    "an item that is marked as a draft and shown is an error",
    { ...listing(""), "_site/index.html": LISTED },
    "draft-item-listed index.qmd",
  ],
  ["a marked item that a template leaves out is no finding", listing("template: a.ejs"), []],
]);

const book = (chapters) => ({
  "_quarto.yml":
    `project: {type: book, output-dir: _site}\nbook: {chapters: [index.qmd, ${chapters}]}`,
  "Tails.qmd": "# Tails",
});

hidingTests([
  ["a chapter in the wrong case is an error", book("tails.qmd"), "chapter-absent _quarto.yml", {
    says: /Did you mean \\"Tails\.qmd/,
  }],
  ["its page, made where case does not count, is not withdrawn", {
    ...book("tails.qmd"),
    "_site/tails.html": html("Tails"),
    "_site/search.json": '[{"href": "tails.html"}]',
  }, "chapter-absent _quarto.yml"],
  [
    "a chapter of a part, with no extension, is an error",
    book("{part: Kites, chapters: [Tails]}"),
    "chapter-absent _quarto.yml",
  ],
  [
    "a part's title and a divider name no file",
    book('"---", {part: A, chapters: [Tails.qmd]}'),
    [],
  ],
  ...[
    "navbar: {left: [{text: More, menu: [{href: indx.qmd}]}]}",
    "sidebar: [{contents: [{section: A, contents: [indx.qmd]}]}]",
    "page-footer: {right: [{href: indx.qmd}]}",
  ].map((settings) => [
    `an entry of the ${settings.split(":")[0]} that names no file is a warning`,
    website(settings),
    "?navigation-absent _quarto.yml",
    { says: /Did you mean \\"index\.qmd/ },
  ]),
  [
    "titles, globs, anchors and other sites in the navigation are sound",
    website(
      'sidebar: {contents: [Notes, "/index.qmd#top", {section: A, contents: "a/*.qmd"}, {href: "https://example.com/a.md"}]}',
    ),
    [],
  ],
]);
