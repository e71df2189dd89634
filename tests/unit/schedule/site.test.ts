import assert from "node:assert/strict";
import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { ensureSchedule } from "../../../runner/verify/checks/ensure_schedule.ts";
import { checkSite } from "../../../runner/verify/site/check_site.ts";
import { SECTIONS } from "../../../runner/verify/site/rules/table.ts";
import { assertIdentified } from "../../early_baseline.ts";
import { ROOT } from "../../command.ts";
import { scratch } from "../../scratch.ts";
import { command, extension, NOW } from "./course.ts";

const KEPT = "scheduled-docs_files";
const fixture = (name) => join(ROOT, "tests/fixtures/sites", name);

/** A copy of a course that real Quarto rendered, under the real extension, as of 2026-09-09. */
function rendered(name = "course-clean", files = extension("format")) {
  const site = scratch(files);
  cpSync(fixture(name), site.dir, { recursive: true });
  const edit = (file, from, to) => {
    const text = site.read(file).replace(from, to);
    assert.notEqual(text, site.read(file), `${file} does not have ${from}`);
    site.write(file, text);
  };
  return { ...site, edit };
}

/** The findings, and those under the schedule's rules as "severity rule page". */
async function check(site, options = {}) {
  const { findings } = await checkSite({
    projectDir: site.dir,
    profiles: [],
    now: NOW,
    ...options,
  });
  assertIdentified(findings, site.dir);
  const own = findings.filter(({ rule }) =>
    rule in SECTIONS.schedule && rule !== "schedule-kept-files"
  );
  const brief = own.map((f) => `${f.severity} ${f.rule.slice(9)} ${f.page}`).sort();
  return {
    findings,
    brief,
    under: (rule) => findings.filter((f) => f.rule === `schedule-${rule}`),
  };
}

Deno.test("--apply writes what the real extension wrote, in both dialects", async () => {
  for (const name of ["course-clean", "course-short-dates"]) {
    using site = rendered(name, {});
    rmSync(site.path(KEPT), { recursive: true });
    await command(site.dir, { apply: true });
    const read = (dir) =>
      readdirSync(join(dir, KEPT)).sort()
        .map((file) => [file, parse(Deno.readTextFileSync(join(dir, KEPT, file)))]);
    assert.deepEqual(read(site.dir), read(fixture(name)));
  }
});

Deno.test("a site that keeps its schedule has no findings, with or without the kept files", async () => {
  using site = rendered();
  assert.deepEqual((await check(site)).findings, []);
  rmSync(site.path(KEPT), { recursive: true });
  assert.deepEqual((await check(site)).findings, []);
});

Deno.test("a page that the render leaves out is overdue once it is due, unless it is a download", async () => {
  using site = rendered();
  site.edit("_quarto.yml", "type: website", 'type: website\n  render: ["*.qmd", "!sets/two.qmd"]');
  rmSync(site.path("_site/sets/two.html"));
  const overdue = async (at) =>
    (await check(site, { at })).under("overdue").find(({ page }) => page === "sets/two.qmd");
  assert.equal(await overdue("2026-09-09"), undefined);
  const { message, file, line, fix } = await overdue("2026-09-10");
  assert.match(message, /^The render leaves it out, but .* it is due since/);
  assert.deepEqual([file, line], ["_quarto.yml", 3]);
  assert.match(fix, /no "!" entry/);
  site.write("_site/sets/two.qmd", site.read("sets/two.qmd"));
  assert.ok(await overdue("2026-09-10"), "a source that a link copied is not the page");
  site.edit("_quarto.yml", "type: website", "type: website\n  resources: [sets/two.qmd]");
  assert.equal(await overdue("2026-09-10"), undefined);
});

Deno.test("a page is early one second before its midnight, and overdue from the next day's", async () => {
  using site = rendered();
  const early = await check(site, { at: "2026-09-09T06:59:59Z" });
  assert.deepEqual(early.brief, ["error early notes/mercator.qmd"]);
  assert.match(
    early.under("early")[0].message,
    /scheduled for 2026-09-09 00:00 -07:00 \(_schedule.yml:23\)/,
  );
  assert.deepEqual((await check(site, { at: "2026-09-10T06:59:59Z" })).findings, []);
  assert.deepEqual((await check(site, { at: "2026-09-10" })).brief, [
    "error overdue notes/equal-area.qmd",
    "error overdue sets/two.qmd",
  ]);
});

Deno.test("under system-time the clock decides; a fixed draft-after that holds pages back is a warning", async () => {
  using site = rendered();
  const now = "2026-09-11T00:00:00Z";
  assert.deepEqual((await check(site, { now })).brief, ["warning stale _schedule.yml"]);
  site.edit("_schedule.yml", '"2026-09-09"', "system-time");
  assert.equal((await check(site, { now })).under("overdue").length, 2);
});

Deno.test("an unsigned zone is named as the cause of the pages that it let out", async () => {
  using site = rendered("course-early");
  const { brief, under } = await check(site);
  assert.deepEqual(brief, [
    "error early notes/equal-area.qmd",
    "error early sets/two.qmd",
    "error unsigned-zone _schedule.yml",
  ]);
  assert.match(under("early")[0].fix, /has no sign.*_schedule.yml:3.*"\+00:00"/);
});

Deno.test("an unwired draft list is named as the cause of the pages that it let out", async () => {
  using site = rendered("course-unwired");
  const { brief, under } = await check(site);
  assert.ok(brief.includes("error unwired _quarto.yml"));
  assert.equal(under("early").length, 3);
  for (const { fix } of under("early")) assert.match(fix, /under `metadata-files`/);
});

Deno.test("a fault that has done no harm yet is only a warning", async () => {
  using site = rendered("course-early");
  site.edit("_schedule.yml", '"2026-09-09"', '"2026-09-10"');
  assert.deepEqual((await check(site)).brief, ["warning unsigned-zone _schedule.yml"]);
});

Deno.test("a page whose date cannot be read fails the site", async () => {
  using site = rendered();
  site.edit("_schedule.yml", '"2026-09-02"', '"2026-09-31"');
  assert.ok((await check(site)).brief.includes("error bad-date _schedule.yml"));
});

Deno.test("more windows than `max-open` allows fail the site", async () => {
  using site = rendered("course-clean", {});
  site.edit("_schedule.yml", "- week: 1", '- max-open: 1\n      until: "2026-12-01"');
  assert.deepEqual((await check(site)).brief, ["error max-open _schedule.yml"]);
});

Deno.test("a page that is out after its `until` is an error that blames the extension", async () => {
  using site = rendered();
  site.edit("_schedule.yml", "sets/one.qmd", 'sets/one.qmd, until: "2026-09-05"');
  const { brief, under } = await check(site);
  assert.deepEqual(brief, ["error early sets/one.qmd", "error extension _schedule.yml"]);
  assert.match(under("early")[0].message, /closed since 2026-09-05/);
  assert.match(under("early")[0].fix, /ignores `until`/);
});

Deno.test("a page that is a draft by its own front matter is not overdue", async () => {
  using site = rendered();
  site.edit("sets/two.qmd", "---\n", "---\ndraft: true\n");
  assert.deepEqual((await check(site, { at: "2026-09-10" })).brief, [
    "error overdue notes/equal-area.qmd",
  ]);
});

Deno.test("in unlinked mode, the draft mark tells early and overdue pages", async () => {
  using site = rendered();
  site.edit("_quarto.yml", "website:", "website:\n  draft-mode: unlinked");
  const early = await check(site, { at: "2026-09-08" });
  assert.deepEqual(early.brief, ["error early notes/mercator.qmd"]);
  site.edit(
    "_site/notes/mercator.html",
    "<head>",
    '<head><meta name="quarto:status" content="draft">',
  );
  assert.deepEqual((await check(site, { at: "2026-09-08" })).brief, []);
  assert.deepEqual((await check(site)).brief, ["error overdue notes/mercator.qmd"]);
});

Deno.test("a sidebar that lacks a page, on any page that shows it, is an error", async () => {
  using site = rendered();
  site.edit("_site/notes/scale.html", /<a href="..\/notes\/mercator.html"/, "<a");
  const { brief, under } = await check(site);
  assert.deepEqual(brief, ["error sidebar notes/mercator.qmd"]);
  assert.equal(under("sidebar")[0].file, "_site/notes/scale.html");
});

Deno.test("a sidebar with another order, section or page than the schedule's is an error", async () => {
  const edits = [
    [/(mercator)([^]*)(glossary)/, "$3$2$1", /mercator.qmd before notes\/glossary/],
    ["unit: Basics", "unit: First steps", /lacks the section "First steps"/],
    [
      "notes, href: notes/glossary",
      "extra, href: notes/glossary",
      /has notes\/glossary.qmd, which/,
    ],
  ];
  for (const [from, to, message] of edits) {
    using site = rendered();
    site.edit("_schedule.yml", from, to);
    const { brief, under } = await check(site);
    assert.deepEqual(brief, ["error sidebar _schedule.yml"]);
    assert.match(under("sidebar")[0].message, message);
  }
});

Deno.test("a type listing is held to the schedule, not to the kept file", async () => {
  using site = rendered();
  site.edit("_schedule.yml", "notes, href: notes/glossary", "Problem Set, href: notes/glossary");
  const { findings } = await check(site);
  assert.ok(
    findings.some((f) => f.rule === "listing-item-missing" && f.page === "notes/glossary.qmd"),
  );
});

Deno.test("a kept file that differs is a warning, and an error if nothing writes it again", async () => {
  for (const [files, severity] of [[extension("format"), "warning"], [{}, "error"]]) {
    using site = rendered("course-clean", files);
    site.edit(`${KEPT}/draft-list.yml`, "sets/two.qmd", "sets/one.qmd");
    site.write(`${KEPT}/notes-listing.yml`, "- [");
    const [list, listing] = (await check(site)).under("kept-files");
    assert.equal(list.severity, severity);
    assert.match(list.message, /lacks sets\/two.qmd, and has sets\/one.qmd/);
    assert.deepEqual([listing.severity, listing.page], ["warning", `${KEPT}/notes-listing.yml`]);
  }
});

const ensure = async (site, value) => {
  const input = site.path("index.qmd");
  const output = { renderer: "none", format: "html", source: input, input, projectDir: site.dir };
  const problems = await ensureSchedule.run(ensureSchedule.schema.parse(value), {
    ...output,
    exitCode: 0,
    log: [],
    profiles: [],
    now: NOW,
  });
  return problems.filter(({ severity }) => severity !== "warning");
};

Deno.test("ensureSchedule passes when the schedule, the output and the expectation agree", async () => {
  using site = rendered();
  assert.deepEqual(await ensure(site, "default"), []);
  assert.deepEqual(
    await ensure(site, [{
      at: "2026-09-09",
      published: "notes/mercator.qmd",
      hidden: ["sets/two.qmd"],
    }]),
    [],
  );
});

Deno.test("ensureSchedule fails when the expectation differs from the schedule", async () => {
  using site = rendered();
  const problems = await ensure(site, {
    hidden: ["sets/one.qmd", "notes.qmd", "sets/tow.qmd"],
    published: "sets/two.qmd",
  });
  assert.deepEqual(problems.map(({ path }) => path.join("/")), [
    "hidden/0",
    "hidden/1",
    "hidden/2",
    "published",
  ]);
  assert.match(problems[0].message, /should be hidden .* but it is due since 2026-09-02/);
  assert.match(problems[2].fix, /sets\/two.qmd/);
});

Deno.test("ensureSchedule fails when the output differs, and when there is no schedule", async () => {
  using site = rendered();
  const problems = await ensure(site, { at: "2026-09-08", hidden: "notes/mercator.qmd" });
  assert.ok(problems.some(({ rule }) => rule === "schedule-early"));
  assert.ok(problems.some(({ rule }) => rule === "draft-in-search"));
  rmSync(site.path("_schedule.yml"));
  assert.match((await ensure(site, "default"))[0].message, /no scheduled-docs schedule/);
});

Deno.test("ensureSchedule is one test for each moment, and refuses a bad moment or none", async () => {
  const value = [{ at: "2026-09-09" }, { at: "2026-09-31" }];
  assert.deepEqual(
    ensureSchedule.moments(value),
    value.map(({ at }, index) => ({ at, path: [index] })),
  );
  assert.deepEqual((await ensureSchedule.lint(value)).map(({ path }) => path), [[1, "at"]]);
  assert.ok(!ensureSchedule.schema.safeParse([]).success);
});

Deno.test("the manual lists every rule as it is", () => {
  const manual = Deno.readTextFileSync(join(ROOT, "docs/schedules.md")).replace(/ +/g, " ");
  for (const [rule, { summary }] of Object.entries(SECTIONS.schedule)) {
    assert.ok(manual.includes(`| \`${rule}\` | ${summary} |`), rule);
  }
});
