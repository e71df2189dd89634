import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { parse } from "yaml";
import { environment, ROOT, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";
import { course, docs, WIRED } from "../unit/schedule/course.ts";

const WORKFLOW = ".github/workflows/quarto-smoke-publish.yml";
const ENTRIES = docs("href: a.qmd, date: 2020-01-10", "href: b.qmd, date: 2099-01-01");

function run(program, args, cwd, env = {}) {
  const { code, stdout, stderr } = new Deno.Command(program, { args, cwd, env }).outputSync();
  return { code, printed: new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr) };
}

Deno.test("init shows the guard's line until it is there, and edits no settings", async () => {
  const settings = "project:\n  type: website\n";
  using site = scratch({ "_quarto.yml": settings });
  const init = async () => (await smoke(["init"], { cwd: site.dir })).stdout;
  assert.match(await init(), /add `post-render: quarto-smoke guard` under `project`/);
  assert.deepEqual([site.read("_quarto.yml"), existsSync(site.path(WORKFLOW))], [settings, false]);
  site.write("_quarto.yml", `${settings}  post-render: quarto-smoke guard\n`);
  assert.doesNotMatch(await init(), /post-render/);
});

Deno.test("actionlint accepts the workflows of a scheduled site", {
  ignore: lacks("actionlint"),
}, async () => {
  const installed = {
    "package.json": '{ "devDependencies": { "quarto-smoke": "git+https://example.com/a.git" } }',
    "_quarto.yml": `${WIRED}format: [html, pdf]\n`,
  };
  for (const files of [{}, installed]) {
    using site = course(ENTRIES, { files });
    await smoke(["init"], { cwd: site.dir });
    const workflows = [WORKFLOW, ".github/workflows/quarto-smoke.yml"];
    assert.deepEqual(run("actionlint", workflows, site.dir), { code: 0, printed: "" });
  }
});

Deno.test("the workflow rebuilds only when a page has come due since the last build", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  using site = course(ENTRIES);
  await smoke(["init"], { cwd: site.dir });
  const { run: script } = parse(site.read(WORKFLOW)).jobs.look.steps.find(({ id }) =>
    id === "next"
  );
  const main = `"${Deno.execPath()}" run -A --no-check "${join(ROOT, "runner/cli/main.ts")}"`;
  site.write(".bin/quarto-smoke", `#!/bin/sh\nexec ${main} "$@"\n`);
  const env = environment({ GITHUB_OUTPUT: site.path(".output") });
  env.PATH = site.path(".bin") + delimiter + env.PATH;
  const bash = (line) => run("bash", ["-ec", line], site.dir, env);
  bash("chmod +x .bin/* && git init -q -b gh-pages && git remote add origin .");
  assert.match(bash(script).printed, /no gh-pages branch/);
  const isDue = (built) => {
    site.write(".output", "");
    bash(
      `GIT_COMMITTER_DATE=${built} git -c user.name=t -c user.email=t@t commit --allow-empty -m t`,
    );
    assert.equal(bash(script).code, 0);
    return site.read(".output") === "due=true\n";
  };
  assert.deepEqual(["2020-01-10T06:59:59Z", "2020-01-10T07:00:00Z"].map(isDue), [true, false]);
  site.write("_schedule.yml", "scheduled-docs: [");
  assert.ok(isDue("2020-01-11T00:00:00Z"), "a broken schedule must not stop the builds in silence");
});
