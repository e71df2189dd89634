import assert from "node:assert/strict";
import { scratch } from "../../scratch.ts";
import { command, course, docs, report, WIRED } from "./course.ts";

const TERM = docs(
  "href: b.qmd, date: 9/9/26 9:00, until: 9/9/26 10:00, pauses: { from: 9/9/26 9:10, to: 9/9/26 9:30 }",
  "href: a.qmd, date: 8/3/26",
  "href: c.qmd, date: 8/3/26, draft: true",
  "name: Quiz, date: 8/4/26, until: 8/5/26",
);

Deno.test("the timeline shows each doc by date in the schedule's zone, and what is next", async () => {
  const applied = WIRED.replace("website", "website\n  pre-render: quarto-smoke schedule --apply");
  using site = course(TERM, { zone: "America/Denver", files: { "_quarto.yml": applied } });
  assert.equal(
    (await command(site.dir)).out,
    `_schedule.yml, with times in America/Denver

  Mon 2026-08-03 00:00  published  a.qmd
                        draft      c.qmd
  Tue 2026-08-04 00:00  expired    (Quiz)  until 2026-08-05 00:00
> Tue 2026-09-01 06:00  now
  Wed 2026-09-09 09:00  scheduled  b.qmd  until 2026-09-09 10:20, pause 2026-09-09 09:10 to 2026-09-09 09:30

4 docs: 1 published, 1 scheduled, 1 draft, 1 expired
Next, in 8 days, on Wed 2026-09-09 09:00:
  b.qmd goes live
`,
  );
});

Deno.test("the timeline says so when nothing applies the schedule", async () => {
  using site = course(TERM);
  assert.match((await command(site.dir)).out, /Nothing in the project applies this schedule/);
});

Deno.test("the JSON form gives times in UTC, with the end pushed back by a pause", async () => {
  using site = course(TERM);
  const json = await report(site.dir, { at: "2026-09-09T09:15" });
  assert.deepEqual([json.version, json.at, json.next], [
    1,
    "2026-09-09T16:15:00Z",
    "2026-09-09T16:30:00Z",
  ]);
  assert.deepEqual(json.docs[0], {
    href: "b.qmd",
    state: "scheduled",
    publishAt: "2026-09-09T16:00:00Z",
    until: "2026-09-09T17:20:00Z",
  });
});

Deno.test("--next prints the next change alone, and nothing after the last", async () => {
  using site = course(TERM, { after: "1/1/26" });
  const printed = [];
  let at = "2026-09-01";
  while ((at = (await command(site.dir, { next: true, at })).out.trim())) printed.push(at);
  assert.deepEqual(printed, ["16:00", "16:10", "16:30", "17:20"].map((t) => `2026-09-09T${t}:00Z`));
});

Deno.test("--next fails when the schedule has an error", async () => {
  using site = course(docs("href: a.qmd, date: soon"));
  const { code, out, err } = await command(site.dir, { next: true });
  assert.deepEqual([code, out], [1, ""]);
  assert.match(err, /"soon" is not a date/);
});

Deno.test("users' text cannot control the terminal, and NO_COLOR is obeyed", async () => {
  using site = course(docs('href: "\\e]0;x\\a\\r.qmd", date: "\\e[2J"'));
  const { out } = await command(site.dir, { env: { FORCE_COLOR: "1", NO_COLOR: "1" } });
  assert.doesNotMatch(out.replaceAll("\n", ""), /\p{Cc}/u);
  assert.ok((await command(site.dir, { env: { FORCE_COLOR: "1" } })).out.includes("\x1b[33m"));
});

Deno.test("reporters write to files beside the timeline, and an unknown one is refused", async () => {
  using site = course(docs("href: <b>.qmd, date: 9/9/26"));
  const reporters = ["json", "junit", "html", "terminal"].map((name) => ({
    name,
    file: `out/${name}`,
  }));
  const { out } = await command(site.dir, { reporters });
  assert.equal(site.read("out/terminal"), out);
  assert.equal(JSON.parse(site.read("out/json")).docs[0].href, "<b>.qmd");
  for (const name of ["junit", "html"]) {
    assert.match(site.read(`out/${name}`), /&lt;b&gt;\.qmd does not exist/);
  }
  await assert.rejects(command(site.dir, { reporters: [{ name: "tap" }] }), /no reporter "tap"/);
});

Deno.test("the schedule is found from a folder inside the project, and its absence is said", async () => {
  using site = course(TERM, { files: { "notes/x.qmd": "" } });
  assert.equal((await report(site.path("notes"))).docs.length, 4);
  using empty = scratch();
  await assert.rejects(command(empty.dir), /There is no schedule/);
});

Deno.test("on GitHub, findings become annotations and users' text is never a command", async () => {
  using site = course(docs('href: "x ##[error]y.qmd", date: 9/9/26'));
  const env = { GITHUB_ACTIONS: "true" };
  const { out } = await command(site.dir, { env });
  assert.match(
    out,
    /^::stop-commands::(.*)\n[^]*##\[error\][^]*\n::\1::\n::error .*file=_schedule.yml,line=5/,
  );
  assert.equal((await command(site.dir, { env, next: true })).out, "2026-09-09T07:00:00Z\n");
  assert.equal((await report(site.dir, { env })).code, 1);
});
