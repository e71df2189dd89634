import assert from "node:assert/strict";
import { existsSync, readdirSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { parse } from "yaml";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";
import { command, course, docs, extension, scheduleText } from "./course.ts";

const FOLDER = "scheduled-docs_files";
const apply = (site, options = {}) => command(site.dir, { apply: true, ...options });
// Read as YAML 1.1, in which a date that lost its quotes would not come back as text.
const written = (site, name) => parse(site.read(`${FOLDER}/${name}.yml`), { version: "1.1" });
const drafts = (site) => written(site, "draft-list").website.drafts;
const A = "href: a.qmd, date: 9/9/26";

Deno.test("--apply writes the draft list, the template data and a listing for each type", async () => {
  using site = course(`schedule:
  - week: 1
    date: "2026-08-01"
    docs:
      - { href: a.qmd, type: Problem Set A }
      - { href: b.qmd, type: Notes, date: "2026-09-09" }
    late: not passed down`);
  const { code, out } = await apply(site, { profiles: ["student"] });
  assert.equal(code, 0);
  assert.equal(
    out,
    "Applied _schedule.yml as of 2026-09-01 05:00 -07:00. 2 docs: 1 published, 1 scheduled\n",
  );
  assert.deepEqual(drafts(site), ["b.qmd"]);
  assert.deepEqual(written(site, "problem-set a-listing"), [{ path: "../a.qmd" }]);
  assert.deepEqual(written(site, "notes-listing"), [{ path: "../b.qmd" }]);
  const projectProfile = "student";
  assert.deepEqual(written(site, "schedule")[0].docs, [
    { href: "a.qmd", type: "Problem Set A", date: "2026-08-01", draft: false, projectProfile },
    { href: "b.qmd", type: "Notes", date: "2026-09-09", draft: true, projectProfile },
  ]);
});

Deno.test("sidebar autonav puts docs with no section first, under any grouping label", async () => {
  using site = course(`grouping-label: kind
autonav: { sidebar: { kind: notes, section-label: unit } }
date: 9/9/26
${
    docs(
      "href: a.qmd, kind: Notes, unit: One",
      "href: b.qmd, kind: notes",
      "href: c.qmd, kind: lab",
    )
  }`);
  await apply(site);
  assert.deepEqual(written(site, "sidebar-contents").website.sidebar.contents, [{
    section: "notes",
    href: "notes.qmd",
    contents: [{ href: "b.qmd", originalSection: "No Section" }, {
      section: "One",
      contents: [{ href: "a.qmd" }],
    }],
  }]);
  assert.deepEqual(written(site, "lab-listing"), [{ path: "../c.qmd" }]);
});

Deno.test("hybrid autonav has landing pages for sidebars and for sections", async () => {
  using site = course(`autonav:
  hybrid:
    - { title: Notes, landing-page: n.qmd, type: notes, section-label: unit, collapse-level: 1 }
    - { title: Labs, landing-page: l.qmd, type: lab }
date: 9/9/26
unit: One
${
    docs(
      "href: a.qmd, type: notes, section-landing-page: true",
      "href: b.qmd, type: notes",
      "href: c.qmd, type: lab",
    )
  }`);
  await apply(site);
  const one = { section: "One", href: "a.qmd", contents: [{ href: "b.qmd" }] };
  assert.deepEqual(written(site, "sidebar-contents").website.sidebar, [
    {
      title: "Notes",
      "collapse-level": 1,
      contents: [{ section: "Notes", href: "n.qmd", contents: [one] }],
    },
    {
      title: "Labs",
      contents: [{ section: "Labs", href: "l.qmd", contents: [{ href: "c.qmd" }] }],
    },
  ]);
});

Deno.test("--apply hides a page before its window, in a pause and after its end", async () => {
  const pause = "pauses: [{ from: 9/9/26 9:10, to: 9/9/26 9:30 }]";
  using site = course(docs(`href: ./a.html, date: 9/9/26 9:00, until: 9/9/26 10:00, ${pause}`));
  const hidden = [];
  for (const time of ["08:59", "09:00", "09:10", "09:30", "10:19", "10:20"]) {
    await apply(site, { at: `2026-09-09T${time}` });
    hidden.push(drafts(site).join());
  }
  assert.deepEqual(hidden, ["a.qmd", "", "a.qmd", "", "", "a.qmd"]);
});

Deno.test("--apply takes the moment of a calling `site --at`, unless it has its own", async () => {
  using site = course(docs(A));
  const env = { QUARTO_SMOKE_AT: "2026-09-09T07:00:00Z" };
  await apply(site, { env });
  assert.deepEqual(drafts(site), []);
  await apply(site, { env, at: "2026-09-08" });
  assert.deepEqual(drafts(site), ["a.qmd"]);
});

Deno.test("--apply removes only its own leftovers, and touches no file that is right", async () => {
  using site = course(docs(`${A}, type: old`), { files: { [`${FOLDER}/my-listing.yml`]: "[]" } });
  await apply(site);
  utimesSync(site.path(FOLDER, "draft-list.yml"), 1, 1);
  site.write("_schedule.yml", scheduleText(docs(A)));
  await apply(site);
  assert.deepEqual(readdirSync(site.path(FOLDER)).sort(), [
    "draft-list.yml",
    "my-listing.yml",
    "schedule.yml",
  ]);
  assert.equal(statSync(site.path(FOLDER, "draft-list.yml")).mtimeMs, 1000);
});

Deno.test("--apply writes nothing, and stops the build, when it would have to guess", async () => {
  for (
    const [body, options] of [[docs("href: a.qmd, date: soon")], [docs(A), { zone: '"7:00"' }], [
      docs(`${A}, type: ../../x`),
    ]]
  ) {
    using site = course(body, options);
    const { code, err } = await apply(site);
    assert.equal(code, 1);
    assert.match(err, /error\[schedule-.*_schedule\.yml:\d/);
    assert.ok(!existsSync(site.path(FOLDER)));
  }
});

Deno.test("an unwired draft list stops the build; a page not yet written does not", async () => {
  using unwired = course(docs(A), { files: { "_quarto.yml": "project: {}" } });
  assert.equal((await apply(unwired)).code, 1);
  using unwritten = course(docs("href: later.qmd, date: 9/9/26"));
  const { code, err } = await apply(unwritten);
  assert.equal(code, 0);
  assert.match(err, /warning\[schedule-missing-href\]/);
});

Deno.test("config.yml cannot send the files outside the project", async () => {
  using site = course(docs(A), { files: extension("format", "temp-files-dir: ../out") });
  const { code, err } = await apply(site);
  assert.equal(code, 1);
  assert.match(err, /config\.yml:1\n.*leads outside the project/);
});

Deno.test("a link cannot send the files outside the project", {
  ignore: cannot("make links"),
}, async () => {
  using outside = scratch({ "mine.yml": "mine" });
  using site = course(docs(A));
  symlinkSync(outside.dir, site.path(FOLDER));
  await assert.rejects(apply(site), /outside the project/);
  using other = course(docs(A), { files: { [`${FOLDER}/keep`]: "" } });
  symlinkSync(outside.path("mine.yml"), other.path(FOLDER, "draft-list.yml"));
  await apply(other);
  assert.deepEqual([readdirSync(outside.dir), outside.read("mine.yml")], [["mine.yml"], "mine"]);
  assert.deepEqual(drafts(other), ["a.qmd"]);
});
