import assert from "node:assert/strict";
import { course, docs, extension, report, WIRED } from "./course.ts";

const A = 'href: a.qmd, date: "2026-09-09"';
const window = (page, from, to) => `href: ${page}.qmd, date: 9/9/26 ${from}, until: 9/9/26 ${to}`;
const withApply = WIRED.replace("website", "website\n  pre-render: quarto-smoke schedule --apply");
const [short, format] = [{ files: extension("short") }, { files: extension("format") }];
const london = { zone: "Europe/London" };

/** What it is, the schedule, its surroundings, and the findings as "severity rule:line". */
const CASES = [
  ["a sound schedule", docs(A), {}, []],
  ["a day that does not exist", docs("date: 2026-02-30"), {}, ["error bad-date:5"]],
  ["a day-first date", docs("date: 25/12/26"), {}, []],
  ["a date that is impossible in either order", docs("date: 25/13/26"), {}, ["error bad-date:5"]],
  ["a day-first date under the older extension", docs("date: 25/12/26"), short, [
    "error extension:5",
  ]],
  ["a date that hides its year", docs("date: 27-02-13"), {}, ["error ambiguous-date:5"]],
  [
    "slashes whose neighbours disagree",
    docs("date: 3/4/2026", "date: 3/24/26", "date: 24/3/26"),
    {},
    [
      "error ambiguous-date:5",
    ],
  ],
  ["a short date in London", docs("date: 1/3/27"), london, ["warning ambiguous-date:5"]],
  ["a short date at +01:00", docs("date: 1/3/27"), { zone: '"+01:00"' }, [
    "warning ambiguous-date:5",
  ]],
  ["a short date in US/Eastern", docs("date: 1/3/27"), { zone: "US/Eastern" }, []],
  [
    "a short date in London that another settles",
    docs("date: 1/3/27", "date: 1/30/27"),
    london,
    [],
  ],
  ["day-first dates in London", docs("date: 1/3/27", "date: 30/1/27"), london, []],
  ["day-first dates at -07:00", docs("date: 1/3/27", "date: 30/1/27"), {}, [
    "warning ambiguous-date:5",
  ]],
  ["a wrong weekday", docs("date: Tue 2027-02-01"), {}, ["warning doubtful-date:5"]],
  ["the year 2207", docs("date: 2207-02-01"), {}, ["warning doubtful-date:5"]],
  ["2072 beside 2027", docs("date: 2072-02-01", "date: 2027-02-01"), {}, [
    "warning doubtful-date:5",
  ]],
  [
    "years that mean never",
    docs("date: 2099-01-01", "date: 9999-01-01", "date: 2000-01-01"),
    {},
    [],
  ],
  ["EST in summer", docs("date: 2027-07-01 9am EST"), { zone: "America/New_York" }, [
    "warning ambiguous-date:5",
  ]],
  ["a zone's name with several meanings", docs("date: 2027-07-01 9am IST"), {}, [
    "error bad-date:5",
  ]],
  ["midnight, which ends one day and starts another", docs("date: 2027-07-01 midnight"), {}, [
    "error bad-date:5",
  ]],
  ["`herf`", docs("herf: a.qmd, date: 9/9/26"), {}, ["error structure:5"]],
  ["`path`", docs("path: a.qmd, date: 9/9/26"), {}, ["error structure:5"]],
  ["an entry under `doc`", `schedule:\n  - docs: [{ ${A} }]\n  - doc: [{ href: b.qmd }]`, {}, [
    "error structure:6",
  ]],
  [
    "an entry under no `docs`",
    `schedule:\n  - docs: [{ ${A} }]\n  - { href: b.qmd, date: 9/9/26 }`,
    {},
    [
      "error structure:6",
    ],
  ],
  [
    "a misspelt date, where one is inherited",
    `date: 1/1/26\n${docs("href: a.qmd, dtae: 9/9/26")}`,
    {},
    [
      "error structure:6",
    ],
  ],
  ["a misspelt `draft`", docs(`${A}, darft: true`), {}, ["error structure:5"]],
  [
    "keys of the user's own",
    `date: 9/9/26\nlinks: [{ href: c.qmd }]\n${
      docs(
        "href: a.qmd, path: b.qmd, unit: 3, late: 9/10/26, data: x.csv, doc: Notes",
        "slides: b.qmd, ref: Smith, url: 'https://example.org', link: a.qmd",
      )
    }`,
    {},
    [],
  ],
  ["an hour that does not exist", docs("date: 9/9/26 25:00"), {}, ["error bad-date:5"]],
  ["a date with no year", docs("date: Sep 9"), {}, ["error bad-date:5"]],
  ["a bad draft-after", docs(A), { after: "today" }, ["error bad-date:2"]],
  ["a bad date of a group, once", `date: soon\n${docs("href: a.qmd", "href: b.qmd")}`, {}, [
    "error bad-date:4",
  ]],
  ["a date that hides its order", docs("date: 03.04.2026"), {}, ["error ambiguous-date:5"]],
  ["slashes with a full year", docs("date: 03/04/2026"), {}, ["error ambiguous-date:5"]],
  ["slashes that another date settles", docs("date: 03/04/2026", "date: 03/24/2026"), {}, []],
  ["an hour that comes twice", docs("date: 2026-11-01 01:30"), { zone: "America/Denver" }, [
    "warning ambiguous-date:5",
  ]],
  ["an hour that is skipped", docs("date: 2026-03-08 02:30"), { zone: "America/Denver" }, [
    "warning ambiguous-date:5",
  ]],
  ["a doc with no date", docs("href: a.qmd"), {}, ["error no-date:5"]],
  ["no date beside `draft`", docs("href: a.qmd, draft: true"), {}, []],
  ["a zone with no sign", docs(A), { zone: '"00:00"' }, ["error unsigned-zone:3"]],
  ["an unknown zone", docs(A), { zone: "Mars/Olympus" }, ["error bad-zone:3"]],
  ["no zone", docs(A), { zone: "" }, ["error bad-zone:1"]],
  ["no zone where none is needed", docs("date: 2026-09-09T10:00Z"), { zone: "" }, []],
  ["an href in another case", docs("href: A.qmd, date: 9/9/26"), {}, ["error cannot-hide:5"]],
  ["a missing page", docs("href: aa.qmd, date: 9/9/26"), {}, ["error missing-href:5"]],
  ["an href outside the project", docs("href: ../a.qmd, date: 9/9/26"), {}, [
    "error cannot-hide:5",
  ]],
  ["a ./ href", docs("href: ./a.qmd, date: 9/9/26"), {}, ["error cannot-hide:5"]],
  ["an output href that is live", docs("href: a.html, date: 1/1/26"), {}, [
    "warning cannot-hide:5",
  ]],
  ["an output href under --apply", docs("href: a.html, date: 9/9/26"), {
    files: { "_quarto.yml": withApply },
  }, []],
  ["a data file", docs("href: x.csv, date: 9/9/26"), { files: { "x.csv": "" } }, [
    "warning cannot-hide:5",
  ]],
  ["two entries that disagree", docs(A, "href: a.qmd, date: 9/10/26"), {}, ["error duplicate:6"]],
  ["two entries that agree", docs(A, A), {}, ["warning duplicate:6"]],
  ["both docs and schedule", `${docs(A)}\nschedule: []`, {}, ["error structure:6"]],
  ["neither docs nor schedule", "weeks: []", {}, ["error structure:1"]],
  ["a schedule that is no list", "schedule: { docs: [] }", {}, ["error structure:4"]],
  ["a schedule with no docs", "schedule: [{ doc: [] }]", {}, ["warning structure:1"]],
  ["docs that are no list", `schedule:\n  - docs: { ${A} }\n  - docs: [{ ${A} }]`, {}, [
    "error structure:5",
  ]],
  ["a doc that is only a name", `${docs(A)}\n  - b.qmd`, {}, ["error structure:6"]],
  ["an empty `draft`", docs(`${A}, draft: null`), {}, ["error structure:5"]],
  ["`draft` on a group", `draft: true\n${docs(A)}`, {}, ["error structure:4"]],
  ["`draft: false` on a group", `draft: false\n${docs(A)}`, {}, ["warning structure:4"]],
  ["a misspelt `until`", docs(`${A}, untill: 9/10/26`), {}, ["error structure:5"]],
  ["a misspelt `until` with no page", docs("date: 9/9/26, untill: 9/10/26"), {}, [
    "warning structure:5",
  ]],
  ["a type that is a path", docs(`${A}, type: ../x`), {}, ["error structure:5"]],
  ["both kinds of autonav", `autonav: { sidebar: { type: x }, hybrid: [] }\n${docs(A)}`, {}, [
    "error autonav:4",
  ]],
  ["autonav with no sidebar", `autonav: true\n${docs(A)}`, {}, ["error autonav:4"]],
  ["a sidebar with no docs", `autonav: { sidebar: { type: x } }\n${docs(A)}`, {}, [
    "warning autonav:4",
  ]],
  ["a hybrid sidebar with no docs", `autonav: { hybrid: [{ type: x }] }\n${docs(A)}`, {}, [
    "warning autonav:4",
  ]],
  ["an unwired draft list", docs(A), {
    files: { "_quarto.yml": "project: {}\nmetadata-files: [x.yml]" },
  }, ["error unwired:2"]],
  ["a draft list wired with ./", docs(A), {
    files: { "_quarto.yml": WIRED.replace("- s", "- ./s") },
  }, []],
  ["draft-after behind today", docs(A), { after: "8/31/26" }, ["warning stale:2"]],
  ["draft-after at today", docs(A), { after: "9/1/26" }, []],
  ["an end at the start", docs(`${A}, until: 9/9/26`), {}, ["error bad-window:5"]],
  ["a pause with no end", docs(`${A}, pauses: [{ from: 9/9/26 }]`), {}, ["error bad-window:5"]],
  ["a pause that runs backwards", docs(`${A}, pauses: [{ from: 9/9/26, to: 9/8/26 }]`), {}, [
    "error bad-window:5",
  ]],
  ["a bad max-open", `max-open: many\n${docs(A)}`, {}, ["error structure:4"]],
  [
    "windows that touch",
    `max-open: 1\n${docs(window("a", "9:00", "10:00"), window("b", "10:00", "11:00"))}`,
    {},
    [],
  ],
  [
    "windows that overlap",
    `max-open: 1\n${docs(window("a", "9:00", "10:01"), window("b", "10:00", "11:00"))}`,
    {},
    ["error max-open:4"],
  ],
  ["a sound schedule under the extension", docs(A), format, []],
  ["an ISO date under the older extension", docs(A), short, ["error extension:5"]],
  ["a full year under the older extension", docs("date: 9/9/2026"), short, ["error extension:5"]],
  ["a short date under the newer extension", docs("date: 9/9/26"), format, ["error extension:5"]],
  ["a bare ISO date under the extension", docs("date: 2026-09-09"), format, [
    "error extension:5",
  ]],
  ["a time under the extension", docs("date: 9/9/26 10:00"), short, ["error extension:5"]],
  ["a named zone under the extension", docs(A), { ...format, zone: "Europe/Oslo" }, [
    "error extension:3",
  ]],
  ["a bare +10:00 under the extension", docs(A), { ...format, zone: "+10:00" }, [
    "error extension:3",
  ]],
  ["no draft-after under the extension", docs(A), { ...format, after: "" }, ["error extension:2"]],
  ["`until` under the extension", docs(`${A}, until: 9/10/26`), format, ["error extension:5"]],
  ["`pauses` under the extension", docs(`${A}, pauses: { from: 9/10/26, to: 9/11/26 }`), format, [
    "error extension:5",
  ]],
  ["`max-open` under the extension", `max-open: 1\n${docs(A)}`, format, ["warning extension:4"]],
  ["`draft: no` under the extension", docs(`${A}, draft: no`), format, ["error extension:5"]],
  ["no date under the extension", docs("href: a.qmd, draft: true"), format, ["error extension:5"]],
  ["a date below its docs under the extension", `${docs("href: a.qmd")}\ndate: 9/9/26`, short, [
    "error extension:6",
  ]],
  ["broken YAML", "docs: [\n  a: b: c", {}, ["error structure:5"]],
];

for (const [name, body, options, expected] of CASES) {
  Deno.test(`${name} gives ${expected.join(", ") || "no finding"}`, async () => {
    using site = course(body, options);
    const json = await report(site.dir);
    assert.deepEqual(json.brief, expected);
    assert.equal(json.code, expected.some((text) => text.startsWith("error")) ? 1 : 0);
    for (const finding of json.findings) assert.ok(finding.file && finding.fix && finding.page);
  });
}

Deno.test("an overlap names its docs and its time, and a pause can cause one", async () => {
  const paused = `${
    window("a", "9:00", "10:00")
  }, pauses: [{ from: 9/9/26 9:10, to: 9/9/26 9:30 }]`;
  using site = course(`max-open: 1\n${docs(paused, window("b", "10:00", "11:00"))}`);
  assert.equal(
    (await report(site.dir)).findings[0].message,
    "2 windows are open at once from 2026-09-09 10:00 -07:00 until 2026-09-09 10:20 -07:00, " +
      "and `max-open` is 1: a.qmd (line 6), b.qmd (line 7)",
  );
});

Deno.test("a missing page's nearest name is suggested", async () => {
  using site = course(docs("href: n/scales.qmd, date: 9/9/26"), { files: { "n/scale.qmd": "" } });
  assert.equal((await report(site.dir)).findings[0].fix, 'Did you mean "n/scale.qmd"?');
});

Deno.test("--strict fails on a warning", async () => {
  using site = course(docs(A), { after: "1/1/26" });
  const json = await report(site.dir, { strict: true });
  assert.deepEqual([json.code, json.brief], [1, ["error stale:2"]]);
});

Deno.test("the fix for a date that reads two ways offers both readings", async () => {
  for (const date of ["01/03/27", "01/03/2027", "1.3.27"]) {
    using site = course(docs(`date: ${date}`), london);
    assert.equal(
      (await report(site.dir)).findings[0].fix,
      'Write "2027-03-01" for 1 March 2027, or "2027-01-03" for 3 January 2027.',
    );
  }
});

Deno.test("the fix for a wrong weekday names the year in which it is right", async () => {
  using site = course(docs('date: "Monday, February 1, 2026"'));
  assert.match((await report(site.dir)).findings[0].fix, /2027-02-01 is a Monday/);
});
