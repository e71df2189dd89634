import assert from "node:assert/strict";
import { linkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import {
  parseMoment,
  pinSchedule,
  readSchedule,
  releaseMoments,
  scheduleAt,
} from "../../../runner/project/schedule/mod.ts";
import { ROOT } from "../../command.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";
import { command, course, docs, extension, NOW, report, scheduleText, WIRED } from "./course.ts";

const shape = (name) => join(ROOT, "tests/fixtures/schedules", name);
const rows = (json) => json.docs.map((doc) => [doc.href, doc.state, doc.publishAt]);
const pagesOf = (dir, at) => scheduleAt(readSchedule(dir), { at, now: NOW }).pages;

Deno.test("bare month-first dates are read, and inherited", async () => {
  const json = await report(shape("short-dates"));
  assert.deepEqual(rows(json), [
    ["one.qmd", "published", "2026-02-03T05:00:00Z"],
    ["two.qmd", "scheduled", "2026-02-10T05:00:00Z"],
  ]);
  assert.equal(json.code, 0);
});

Deno.test("docs inside docs come in file order, and a URL or no href is no fault", async () => {
  const json = await report(shape("docs-in-docs"));
  assert.deepEqual(rows(json), [
    ["one.qmd", "scheduled", "2026-02-03T23:00:00Z"],
    ["https://example.org/paper", "scheduled", "2026-02-03T23:00:00Z"],
    ["two.qmd", "published", "2026-01-31T23:00:00Z"],
    [null, "scheduled", "2026-02-03T23:00:00Z"],
  ]);
  assert.deepEqual(json.brief, ["warning stale:2"]);
});

Deno.test("an output href, a page listed twice and a missing page are each reported", async () => {
  const json = await report(shape("output-hrefs"));
  assert.deepEqual(json.brief.slice(0, 3), [
    "error cannot-hide:5",
    "error duplicate:7",
    "error missing-href:8",
  ]);
  assert.match(json.findings[1].message, /lines 6 and 7/);
  const pages = [...pagesOf(shape("output-hrefs")).values()];
  assert.deepEqual(pages.map((p) => [p.page, p.live, p.line]), [
    ["one.qmd", false, 5],
    ["two.qmd", false, 7],
  ]);
});

Deno.test("another project's _schedule.yml is no schedule, even when it is broken", async () => {
  assert.equal(readSchedule(shape("another-schema")), undefined);
  await assert.rejects(command(shape("another-schema")), /not a scheduled-docs file/);
  using broken = scratch({ "_schedule.yml": "weeks: [\n" });
  assert.equal(readSchedule(broken.dir), undefined);
});

Deno.test("a misspelt or empty top key is an error, not a site with no schedule", () => {
  using slip = scratch({ "_schedule.yml": "scheduled_docs:\n  draft-after: system-time\n" });
  assert.throws(() => readSchedule(slip.dir), /`scheduled_docs` is not read/);
  using flat = scratch({ "_schedule.yml": "scheduled-docs:\ndraft-after: system-time\n" });
  assert.throws(() => readSchedule(flat.dir), /holds no keys/);
});

Deno.test("config.yml renames the file, its keys and the output, and orders dates", () => {
  const config = "path-to-yaml: plan/term.yml\nscheduled-docs-key: term\ndocs-key: items\n" +
    "temp-files-dir: ./made\ndate-format: dd/MM/yyyy\n";
  using site = course("docs: []", {
    files: {
      ...extension("format", config),
      "plan/term.yml":
        'term:\n  timezone: "+00:00"\n  schedule:\n    - items: [{ href: a.qmd, date: 02/10/2026 }]\n',
    },
  });
  const state = scheduleAt(readSchedule(site.dir), { now: NOW });
  assert.equal(state.rows[0].publishAt, "2026-10-02T00:00:00Z");
  assert.deepEqual(state.files.get("made/draft-list.yml"), { website: { drafts: ["a.qmd"] } });
});

Deno.test("a copy of the extension with no config.yml keeps its schedule in _quarto.yml", () => {
  using site = scratch({
    "_quarto.yml": scheduleText(docs("href: a.qmd, date: 9/9/26")),
    "_extensions/scheduled-docs/_extension.yml": "title: scheduled-docs\n",
    "a.qmd": "",
  });
  assert.equal(pagesOf(site.dir).get("a.qmd").file, "_quarto.yml");
});

Deno.test("dates are read in the spellings that people use", async () => {
  const spellings = {
    "2026-09-09T07:00:00Z": ["2026-9-9", "2026/09/09", "20260909", "9/9/26", "09/09/2026"],
    "2026-09-13T07:00:00Z": [
      "Sep 13, 2026",
      "Sunday, September 13th 2026",
      "13 Sept 2026",
      "13.09.2026",
      "13-Sep-26",
      "13/09/2026",
      "13.9.26",
      "Sun 2026-09-13",
      "2026-09-13 (Sun)",
    ],
    "2026-09-09T21:30:00Z": [
      "2026-09-09 14:30",
      "2026-09-09T14:30:00",
      "9/9/26 2:30 PM",
      "2026-09-09T23:30+02:00",
      "2026-09-09T21:30:00.000Z",
      "2026-09-09 2.30 p.m.",
      "2026-09-09 14h30",
      "2026-09-09 5:30pm EDT",
      "2026-09-09 5:30pm ET",
    ],
    "2026-09-09T19:00:00Z": [
      "2026-09-09 12pm",
      "Sep 9, 2026 at 12:00",
      "Sep 9, 2026 noon",
      "9/9/26 12 noon PDT",
    ],
  };
  for (const [moment, texts] of Object.entries(spellings)) {
    using site = course(docs(...texts.map((text) => `date: "${text}"`)));
    const json = await report(site.dir);
    assert.deepEqual(json.docs.map((doc) => doc.publishAt), texts.map(() => moment));
    assert.deepEqual(json.brief, []);
  }
});

Deno.test("months and weekdays are read in the site's language, and in no other", async () => {
  const spellings = {
    de: "Dienstag, 2. März 2027",
    fr: "mardi 2 mars 2027",
    es: "mar 2 de marzo de 2027",
    "pt-BR": "terça-feira, 2 de março de 2027",
    pl: "2 marca 2027",
    ru: "2 марта 2027 г.",
    fi: "2 Mar 2027",
    ja: "2027年3月2日",
  };
  for (const [lang, date] of Object.entries(spellings)) {
    const files = { "_quarto.yml": `${WIRED}lang: ${lang}\n` };
    using site = course(docs(`date: "${date}"`), { files });
    const json = await report(site.dir);
    assert.deepEqual([json.docs[0].publishAt, json.brief], ["2027-03-02T07:00:00Z", []], lang);
  }
  using english = course(docs("date: 2 marzo 2027"));
  assert.deepEqual((await report(english.dir)).brief, ["error bad-date:5"]);
});

Deno.test("a day-first date settles the order of the others", async () => {
  using site = course(docs("date: 01/03/2027", "date: 13/02/2027"));
  assert.equal((await report(site.dir)).docs[0].publishAt, "2027-03-01T07:00:00Z");
});

Deno.test("a schedule as editors save it gives the result of the clean file", async () => {
  const text = `# Année\n${
    scheduleText(
      docs(
        "href: é.qmd, date: 2026-09-09, draft: True",
        "href: a.qmd, date: 2026-09-09, draft: no",
      ),
    )
  }`;
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (c) => c.charCodeAt(0)).buffer);
  const latin = Uint8Array.from(text, (c) => c.charCodeAt(0));
  for (
    const saved of [
      text,
      `\ufeff${text}`,
      text.replaceAll("\n", "\r\n"),
      `---\n${text}...\n`,
      utf16,
      latin,
    ]
  ) {
    using site = course("", { files: { "_schedule.yml": saved, "é.qmd": "" } });
    const json = await report(site.dir);
    assert.deepEqual([json.states, json.brief], [["draft", "published"], []]);
  }
});

Deno.test("anchors and merge keys work", async () => {
  using site = course('day: &day { date: "2026-09-09" }\n' + docs("<<: *day, href: a.qmd"));
  assert.deepEqual(rows(await report(site.dir)), [["a.qmd", "scheduled", "2026-09-09T07:00:00Z"]]);
});

Deno.test("each way of naming a page leads to its source", () => {
  const hrefs = {
    "./a.qmd": "a.qmd",
    "/b.html": "b.qmd",
    "c.pdf": "c.qmd",
    "unit/": "unit/index.qmd",
    "unit\\lab [1].qmd": "unit/lab [1].qmd",
    "unit/my%20notes.html": "unit/my notes.ipynb",
    "unit/final.html": "unit/exam.qmd",
  };
  const files = Object.fromEntries(Object.values(hrefs).map((page) => [page, ""]));
  files["unit/exam.qmd"] = "---\noutput-file: final\n---\n";
  const entries = Object.keys(hrefs).map((href) => `href: '${href}', date: 9/9/26`);
  using site = course(docs(...entries), { files });
  assert.deepEqual([...pagesOf(site.dir).keys()], Object.values(hrefs));
});

Deno.test("a link to part of a page, or to its PDF, does not hide the page", () => {
  using site = course(docs(
    "href: 'a.qmd#exams', date: 12/1/26",
    "href: b.qmd, date: 1/1/26",
    "href: b.pdf, date: 12/1/26",
  ));
  assert.deepEqual([...pagesOf(site.dir).values()].map((p) => [p.page, p.live]), [["b.qmd", true]]);
});

Deno.test("a page whose date cannot be read is neither live nor hidden", () => {
  using site = course(docs("href: a.qmd, date: soon"));
  assert.equal(pagesOf(site.dir).size, 0);
});

Deno.test("`at` overrides draft-after, and a bad one is refused", () => {
  using site = course(docs("href: a.qmd, date: 8/1/26"), { after: "1/1/26" });
  const live = (at) => pagesOf(site.dir, at).get("a.qmd").live;
  assert.deepEqual([undefined, "now", "2026-08-01", "2026-08-01T06:59:59Z"].map(live), [
    false,
    true,
    true,
    false,
  ]);
  for (const at of ["soon", "2026-02-30", ""]) assert.throws(() => parseMoment(at), /Cannot use/);
});

Deno.test("release moments are those of pages, and each is acceptable as `at`", () => {
  using site = course(docs(
    "href: a.qmd, date: 9/9/26, until: 9/9/26 10:30",
    "href: b.qmd, date: 9/9/26",
    "href: c.qmd, date: 9/1/26, draft: true",
    "href: 'https://example.org', date: 9/2/26",
  ));
  const moments = releaseMoments(readSchedule(site.dir));
  assert.deepEqual(moments, ["2026-09-09", "2026-09-09T10:30:00-07:00"]);
  assert.deepEqual(moments.map((at) => pagesOf(site.dir, at).get("a.qmd").state), [
    "published",
    "expired",
  ]);
});

Deno.test("pinning writes the day in the extension's dialect and changes nothing else", () => {
  const dialects = [
    [extension("short"), "9/8/26"],
    [extension("format"), "2026-09-08"],
    [extension("format", "date-format: dd.MM.yyyy"), "08.09.2026"],
  ];
  for (const [files, day] of dialects) {
    using site = course("docs: []", { files, after: "system-time # or a date" });
    const before = site.read("_schedule.yml");
    const env = pinSchedule(site.dir, "2026-09-09T06:59:59Z");
    assert.deepEqual(env, { QUARTO_SMOKE_AT: "2026-09-09T06:59:59Z" });
    assert.equal(site.read("_schedule.yml"), before.replace("system-time", `"${day}"`));
  }
});

Deno.test("pinning never writes through a link to the user's file", {
  ignore: cannot("make links"),
}, () => {
  for (const link of [symlinkSync, linkSync]) {
    using user = course("docs: []");
    using sandbox = scratch();
    link(user.path("_schedule.yml"), sandbox.path("_schedule.yml"));
    pinSchedule(sandbox.dir, "2026-09-09");
    assert.match(user.read("_schedule.yml"), /system-time/);
    assert.match(sandbox.read("_schedule.yml"), /"2026-09-09"/);
  }
});

Deno.test("a schedule that is a broken link is an error, not a site with no schedule", {
  ignore: cannot("make links"),
}, () => {
  for (const target of ["gone.yml", "_schedule.yml"]) {
    using site = scratch();
    symlinkSync(target, site.path("_schedule.yml"));
    assert.throws(() => readSchedule(site.dir), /Cannot read "_schedule.yml"/);
  }
});
