// Faults that a schedule's sources show, with no render. Each row is a project of its own.
import { docs, extension, scheduleText } from "../../unit/schedule/course.ts";

const FILE = "_schedule.yml";
const DATE = 'date: "2026-10-01"';
const A = `href: a.qmd, ${DATE}`;
const WINDOW = `${DATE}, until: "2026-10-02"`;
const [SHORT, FORMAT] = [extension("short"), extension("format")];

/** `to` is what to write for `from`, or makes that of the groups of `fix`. */
function row(rule, cause, body, fix, [from, to], { files, ...head } = {}) {
  return {
    rule: `schedule-${rule}`,
    cause,
    files: { [FILE]: scheduleText(body, head), ...files },
    fix,
    follow: (site, ...words) => site.edit(FILE, from, to?.call ? to(...words) : to ?? words[0]),
  };
}

function replaceExtension(site, step, key) {
  site.remove("_extensions");
  site.set(key, step);
}

const useApply = (cause, body, head) => ({
  ...row("extension", cause, body, /^Remove the extension, and add `(.+?)` to `(.+?)`/, [], {
    files: FORMAT,
    ...head,
  }),
  follow: replaceExtension,
});

export const SCHEDULE_FAULTS = [
  row(
    "bad-date",
    "a day that the month lacks",
    docs("href: a.qmd, date: 2026-02-30"),
    /^Write it as (".+?")/,
    ["2026-02-30"],
  ),
  row(
    "ambiguous-date",
    "day or month first",
    docs("href: a.qmd, date: 03/04/2027"),
    /^Write (".+?") for 3 April 2027/,
    ["03/04/2027"],
  ),
  row(
    "ambiguous-date",
    "a zone where the day comes first",
    docs("href: a.qmd, date: 3/4/27"),
    /(".[^"]+") for 3 April 2027/,
    ["3/4/27"],
    { zone: "Europe/London" },
  ),
  {
    ...row(
      "ambiguous-date",
      "the same, where the extension reads only short dates",
      docs("href: a.qmd, date: 3/4/27"),
      /Remove the extension, and add `(.+)` to `(.+)`. Then write dates as (".+")/,
      [],
      { zone: '"+01:00"', files: SHORT },
    ),
    follow(site, step, key, date) {
      replaceExtension(site, step, key);
      site.edit(FILE, "3/4/27", date);
    },
  },
  row(
    "ambiguous-date",
    "an hour that comes twice",
    docs("href: a.qmd, date: 2026-11-01 01:30"),
    /^Give its offset, as in (".+")/,
    ["2026-11-01 01:30"],
    { zone: "America/Denver" },
  ),
  row(
    "ambiguous-date",
    "EST in summer",
    docs("href: a.qmd, date: 2027-07-01 9:00 EST"),
    /or write (\S+) in its place/,
    ["EST"],
    { zone: "America/New_York" },
  ),
  row(
    "doubtful-date",
    "a wrong weekday",
    docs("href: a.qmd, date: Friday 2026-10-01"),
    /: (\S+) is a Friday/,
    ["2026-10-01"],
  ),
  row(
    "doubtful-date",
    "swapped digits",
    docs(A, "href: b.qmd, date: 2062-10-01"),
    /^Did you mean (\d+)/,
    ["2062"],
  ),
  row("no-date", "no date", docs("href: a.qmd"), /^Give it, or a group above it, a `date`/, [
    "href: a.qmd",
    A,
  ]),
  row("bad-zone", "an unknown zone", docs(A), /a name such as (\S+)\.$/, ["Denver"], {
    zone: "Denver",
  }),
  {
    ...row("bad-zone", "no zone", docs(A), /^Add `(\w+)`, with an offset such as (".+")/, [
      "  docs:",
      (key, zone) => `  ${key}: ${zone}\n  docs:`,
    ]),
    make: (site) => site.edit(FILE, /.*timezone.*\n/, ""),
  },
  row("unsigned-zone", "no sign", docs(A), /^Write (".+?")/, ['"02:00"'], { zone: '"02:00"' }),
  row(
    "bad-window",
    "an `until` on the day itself",
    docs(`${A}, until: 2026-10-01`),
    /^Move it later/,
    ["until: 2026-10-01", "until: 2026-10-02"],
  ),
  row(
    "bad-window",
    "a pause with no end",
    docs(`href: a.qmd, ${WINDOW}, pauses: [noon]`),
    /^Write it as `(.+)`/,
    ["noon"],
  ),
  row("structure", "a misspelt key", docs(`herf: a.qmd, ${DATE}`), /^Did you mean `(.+)`/, [
    "herf",
  ]),
  row(
    "structure",
    "a doc where a group belongs",
    `schedule:\n  - { ${DATE}, href: a.qmd }`,
    /^Write `(.+?)` in place of the `href`/,
    ["href: a.qmd"],
  ),
  row(
    "structure",
    "docs with no dash",
    `${DATE}\ndocs:\n  href: a.qmd`,
    /^Start each doc with a dash: `(.+)`/,
    ["href: a.qmd"],
  ),
  row("structure", "a doc with no keys", `${DATE}\ndocs:\n  - a.qmd`, /^Write it as `(.+)`/, [
    "- a.qmd",
  ]),
  row(
    "structure",
    "`draft` on a group",
    `schedule:\n  - { draft: true, docs: [{ ${A} }] }`,
    /^Put it on each doc/,
    ["draft: true, docs: [{", "docs: [{ draft: true,"],
  ),
  row("structure", "a `draft` that is neither", docs(`${A}, draft: maybe`), /or remove it/, [
    ", draft: maybe",
    "",
  ]),
  row(
    "structure",
    "both `docs` and `schedule`",
    `schedule:\n  - docs: []\ndocs: [{ ${A} }]`,
    /^Move the docs into an item of `schedule`/,
    ["\n  docs: [{", "\n    - docs: [{"],
  ),
  row(
    "structure",
    "a `schedule` that is no list",
    `schedule:\n  docs: [{ ${A} }]`,
    /^Start each of its items with a dash/,
    [" docs:", " - docs:"],
  ),
  row("structure", "no docs", `pages: [{ ${A} }]`, /^List them under `(.+?)`/, ["pages"]),
  row("structure", "a slash in a type", docs(`${A}, type: labs/extra`), /^Take the slash/, [
    "labs/extra",
    "labs extra",
  ]),
  row(
    "structure",
    "a `max-open` that is no count",
    `max-open: few\n${docs(A)}`,
    /^Give a whole number, (\d)/,
    ["few"],
  ),
  row("missing-href", "a misspelt path", docs(`href: aa.qmd, ${DATE}`), /^Did you mean "(.+)"/, [
    "aa.qmd",
  ]),
  row(
    "missing-href",
    "a path from elsewhere",
    docs(`href: site/a.qmd, ${DATE}`),
    /give its source's path from the project's folder/,
    ["site/", ""],
  ),
  row(
    "cannot-hide",
    "a path out of the project",
    docs(`href: ../a.qmd, ${DATE}`),
    /^Give a path from the project's folder/,
    ["../", ""],
  ),
  row("cannot-hide", "a page's output", docs(`href: a.html, ${DATE}`), /^Write `(.+)`/, [
    "href: a.html",
  ], { files: FORMAT }),
  row(
    "cannot-hide",
    "part of a page",
    docs(`href: "a.qmd#key", ${DATE}`),
    /^Move that part to a page of its own/,
    ["a.qmd#key", "b.qmd"],
  ),
  row("duplicate", "two dates for a page", docs(A, "href: a.qmd, date: 2026-10-08"), /^Keep one/, [
    /.*10-08.*\n/,
    "",
  ]),
  row(
    "duplicate",
    "an inherited `href`",
    docs(`${A}, docs: [{ date: 2026-10-08 }]`),
    /^Give this entry an `href` of its own/,
    ["[{", "[{ href: b.qmd,"],
  ),
  row(
    "max-open",
    "two windows at once",
    `max-open: 1\n${docs(`href: a.qmd, ${WINDOW}`, `href: b.qmd, ${WINDOW}`)}`,
    /or raise `max-open`/,
    ["open: 1", "open: 2"],
  ),
  row(
    "autonav",
    "both kinds",
    `autonav: { sidebar: { type: lab }, hybrid: [] }\n${docs(`${A}, type: lab`)}`,
    /^Keep one of them/,
    [", hybrid: []", ""],
  ),
  row(
    "autonav",
    "neither kind",
    `autonav: { sidebar: true }\n${docs(`${A}, type: lab`)}`,
    /^Give `sidebar` a `(.+?)`/,
    ["true", (key) => `{ ${key}: lab }`],
  ),
  row(
    "autonav",
    "a type that no doc has",
    `autonav: { sidebar: { type: labs } }\n${docs(`${A}, type: lab`)}`,
    /^Spell it as the docs do/,
    ["labs", "lab"],
  ),
  {
    ...row(
      "autonav",
      "its file is not read",
      `autonav: { sidebar: { type: lab } }\n${docs(`${A}, type: lab`)}`,
      /^Add `- (\S+)` under `(.+?)`/,
      [],
    ),
    make: (site) => site.edit("_quarto.yml", /.*sidebar-contents.*\n/, ""),
    on: /_quarto/,
    follow: (site, file, key) => site.set(key, [file]),
  },
  {
    rule: "schedule-unwired",
    cause: "no `metadata-files`",
    files: { [FILE]: scheduleText(docs(A)), "_quarto.yml": "project: { type: website }" },
    fix: /^Add `- (\S+)` under `(.+?)`/,
    follow: (site, file, key) => site.set(key, [file]),
  },
  row("stale", "a `draft-after` in the past", docs(A), /or set it to (\S+)\.$/, ["2026-01-01"], {
    after: "2026-01-01",
  }),
  useApply("a time of day", docs("href: a.qmd, date: 2026-10-01 09:00")),
  useApply("a zone's name", docs(A), { zone: "America/Denver" }),
  useApply("`until`", docs(`href: a.qmd, ${WINDOW}`)),
  row(
    "extension",
    "a long date for a copy that reads short ones",
    docs(A),
    /^Write (\S+), or update/,
    ['"2026-10-01"'],
    { files: SHORT },
  ),
  row(
    "extension",
    "a date in another format",
    docs("href: a.qmd, date: 10/13/26"),
    /^Write (".+?")/,
    ["10/13/26"],
    { files: FORMAT },
  ),
  row(
    "extension",
    "a date with no quotes",
    docs("href: a.qmd, date: 2026-10-01"),
    /^Write (".+")/,
    ["2026-10-01"],
    { files: FORMAT },
  ),
  row("extension", "an offset with no quotes", docs(A), /^Write (".+")/, ["+10:00"], {
    zone: "+10:00",
    files: FORMAT,
  }),
  row("extension", '"false" in quotes', docs(`${A}, draft: "false"`), /^Write `(.+?)`/, [
    'draft: "false"',
  ], { files: FORMAT }),
  row("extension", "`draft` with no date", docs("href: a.qmd, draft: true"), /^Give it a `date`/, [
    "href: a.qmd",
    A,
  ], { files: FORMAT }),
  row(
    "extension",
    "a date below its docs",
    `${docs("href: a.qmd")}\n${DATE}`,
    /^Move `date` above the docs/,
    [/( {2}docs:[^]*)( {2}date.*\n)/, "$2$1"],
    { files: FORMAT },
  ),
  row("extension", "`draft-after: now`", docs(A), /^Write `(.+)`/, ["draft-after: now"], {
    after: "now",
    files: FORMAT,
  }),
  useApply("`max-open`", `max-open: 1\n${docs(A)}`),
];
