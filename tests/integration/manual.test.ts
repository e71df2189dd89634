import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { ROOT, smoke } from "../command.ts";
import { examples, PAGES, replay, textOf } from "../manual.ts";
import { scratch } from "../scratch.ts";

function sampleCourse() {
  const home = scratch();
  cpSync(join(ROOT, "docs/smoke-all/course"), home.dir, { recursive: true });
  return home;
}

async function statuses(args, home) {
  const { json } = await smoke([...args, "--reporter=json"], { cwd: home.dir });
  return json().tests.map(({ status, findings }) => findings[0]?.message ?? status);
}

Deno.test("the README's document fails as shown, and passes once mended", async () => {
  const [document] = examples("README.md", "markdown");
  using home = scratch({ "tests/tides.qmd": document });
  assert.equal((await replay(examples("README.md", "text")[0], { cwd: home.dir })).code, 1);
  home.write("tests/tides.qmd", document.replace("## Result", "## Results"));
  assert.deepEqual(await statuses(["tests"], home), ["passed"]);
});

Deno.test("the sample course is clean until the README's edit, which is caught as shown", async () => {
  using home = sampleCourse();
  assert.deepEqual(await statuses(["site", "--no-render"], home), ["passed"]);
  const page = "notes/springs.qmd";
  home.write(page, home.read(page).replace(/^title: .*$/m, "$&\ndraft: true"));
  assert.equal((await replay(examples("README.md", "text")[1], { cwd: home.dir })).code, 1);
});

Deno.test("the manual's whole documents and suites pass", async () => {
  using home = scratch({
    "results.qmd": examples("docs/writing-tests.md", "markdown")[0],
    "filter.qmd": examples("docs/lua-filters.md", "markdown")[0],
    "small-caps.lua": textOf("docs/smoke-all/filters/small-caps.lua"),
    "report.qmd": "## Part\n",
    "report.test.ts": examples("docs/suites.md", "ts")[0],
  });
  assert.deepEqual(await statuses(["."], home), Array(5).fill("passed"));
});

Deno.test("every piece of a spec in the manual is valid", async () => {
  const specs = PAGES.flatMap((page) => examples(page, "yaml"))
    .filter((yaml) => yaml.startsWith("_quarto:"));
  assert.ok(specs.length > 5);
  using home = scratch({ "_quarto.yml": "project: {type: website}\n" });
  specs.forEach((spec, index) => home.write(`${index}.qmd`, `---\n${spec}---\n`));
  assert.deepEqual([...new Set(await statuses(["list", "."], home))], ["listed"]);
});

Deno.test("the manual's schedules are valid, and the first prints as shown", async () => {
  const [plain, beyond, project] = examples("docs/schedules.md", "yaml");
  using home = scratch({ "_quarto.yml": project });
  for (const [, href] of (plain + beyond).matchAll(/href: ([\w/.-]+)/g)) home.write(href, "");
  home.write("_schedule.yml", plain);
  assert.equal((await replay(examples("docs/schedules.md", "text")[0], { cwd: home.dir })).code, 0);
  home.write("_schedule.yml", beyond);
  const { json } = await smoke(["schedule", "--reporter=json"], { cwd: home.dir });
  assert.deepEqual([json().findings, json().docs[0].until], [[], "2026-10-14T17:15:00Z"]);
});

Deno.test("the manual's defaults and switches take effect", async () => {
  using home = sampleCourse();
  const config = home.read("_quarto.yml").split(/^quarto-smoke:/m)[0];
  const site = async (settings) => {
    home.write("_quarto.yml", config + settings);
    return await smoke(["site", "--no-render"], { cwd: home.dir });
  };
  await site(examples("docs/commands.md", "yaml")[0]);
  assert.match(home.read("report.xml"), /<failure[^>]*schedule-stale/);
  home.write(
    "sets/one.qmd",
    home.read("sets/one.qmd").replace(/^(date: .*\n)?---\n\n/m, "date: 2999-01-01\n---\n\n"),
  );
  assert.match((await site("")).stdout, /warning\[page-future-date\]/);
  const { code, stdout } = await site(examples("docs/sites.md", "yaml")[0]);
  assert.deepEqual([code, /warning\[page-future-date\]/.test(stdout)], [0, false]);
});

Deno.test("every flag in the manual's calls is one that its command takes", async () => {
  const commands = (await smoke(["--help"])).stdout.match(/(?<=^ {2})\w+(?= \[options\])/gm);
  const help = {};
  for (const command of commands) help[command] = (await smoke([command, "--help"])).stdout;
  const calls = PAGES.flatMap((page) =>
    textOf(page).match(/(?<=(^|[`$:] ?)quarto-smoke )[^`#\n]+/gm) ?? []
  );
  assert.ok(calls.length > 30);
  for (const call of calls) {
    const command = commands.find((name) => call.startsWith(name)) ?? "run";
    for (const [flag] of call.matchAll(/(?<=^| )--?[a-z-]+/g)) {
      assert.match(help[command], new RegExp(` ${flag}[ ,=\\[]`), call);
    }
  }
});

Deno.test("every link of the manual leads somewhere, and the README leads to every page", () => {
  const slug = (heading) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  for (const page of PAGES) {
    const prose = textOf(page).replace(/^```[^]*?^```/gm, "").replace(/`[^`\n]*`/g, "code");
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? posix.join(dirname(page), path) : page;
      assert.ok(existsSync(join(ROOT, target)), `${page}: ${link}`);
      const headings = anchor && textOf(target).match(/(?<=^#+ ).*/gm).map(slug);
      assert.ok(!anchor || headings.includes(anchor), `${page}: ${link}`);
    }
  }
  assert.deepEqual(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`)), []);
});
