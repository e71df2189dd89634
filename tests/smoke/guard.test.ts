import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { environment, finish, QUARTO, ROOT, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const PROGRAM = [Deno.execPath(), "run", "-A", "--no-check", join(ROOT, "runner/cli/main.ts")]
  .map((word) => `"${word}"`).join(" ");

const page = (title, format, text) => `---\ntitle: ${title}\n${format}\n---\n\n${text}\n`;

function run(program, args, cwd, variables = {}) {
  const env = environment({ QUARTO_PATH: QUARTO, ...variables });
  const pipes = { stdin: "null", stdout: "piped", stderr: "piped" };
  return finish(new Deno.Command(program, { args, cwd, env, clearEnv: true, ...pipes }).spawn());
}

Deno.test("a scheduled page, deck and handout are absent the day before, and there on the day", {
  ignore: lacks("quarto"),
}, async () => {
  using site = scratch({
    "_quarto.yml": `project:
  type: website
  pre-render: '${PROGRAM} schedule --apply'
  post-render: '${PROGRAM} guard'
metadata-files: [scheduled-docs_files/draft-list.yml]
`,
    "_schedule.yml": `scheduled-docs:
  timezone: America/New_York
  date: 2027-02-10
  docs: [{ href: notes.qmd }, { href: deck.qmd }, { href: handout.qmd }]
`,
    "index.qmd": page("Home", "", "[Notes](notes.qmd) [Deck](deck.qmd) [Handout](handout.qmd)"),
    "notes.qmd": page("Tides", "", "The moon pulls the sea. [Table](table.csv)"),
    "table.csv": "height\n4\n",
    "deck.qmd": page("Springs", "format: revealjs", "## The sun joins in"),
    "handout.qmd": page("Neaps", "format: typst", "The sun pulls the other way."),
  });
  async function publishedOn(day) {
    const { code, stderr } = await run(QUARTO, ["render"], site.dir, { QUARTO_SMOKE_AT: day });
    assert.equal(code, 0, stderr);
    return {
      page: site.read("_site/notes.html").includes("moon"),
      search: /Tides|Springs/.test(site.read("_site/search.json")),
      files: readdirSync(site.path("_site")).filter((name) => /^(deck|handout|table)/.test(name))
        .sort(),
    };
  }
  assert.deepEqual(await publishedOn("2027-02-09"), { page: false, search: false, files: [] });
  assert.deepEqual(await publishedOn("2027-02-10"), {
    page: true,
    search: true,
    files: ["deck.html", "handout.pdf", "table.csv"],
  });
});

Deno.test("a leak that the guard cannot remove stops a publish, but not a render of one file", {
  ignore: lacks("quarto"),
}, async () => {
  using home = scratch({
    "site/_quarto.yml": `project:\n  type: website\n  post-render: '${PROGRAM} guard'\n` +
      "format:\n  html:\n    theme: none\n",
    "site/index.qmd": page("Home", "", "[The exam](exam.html)"),
    "site/exam.qmd": page("Exam", "draft: true\nformat: revealjs", "## Why are there two tides?"),
  });
  const cwd = home.path("site");
  const author = Object.fromEntries(["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "Test"],
    [`GIT_${role}_EMAIL`, "test@example.org"],
  ]));
  async function git(line) {
    const { code, stdout, stderr } = await run("git", line.split(" "), cwd, author);
    assert.equal(code, 0, stderr);
    return stdout;
  }
  await git("init --bare ../remote");
  await git("init");
  await git("commit --allow-empty --message=Start");
  await run("git", ["remote", "add", "origin", home.path("remote")], cwd);
  await git("push origin HEAD:refs/heads/gh-pages");
  const publish = () =>
    run(QUARTO, ["publish", "gh-pages", "--no-prompt", "--no-browser"], cwd, author);
  const uploaded = () => git("--git-dir=../remote ls-tree --name-only gh-pages");

  const stopped = await publish();
  assert.notEqual(stopped.code, 0);
  assert.match(stopped.stdout + stopped.stderr, /error\[draft-linked\]/);
  assert.equal(await uploaded(), "");

  const checked = await smoke(["site", "--reporter=json"], { cwd, env: { QUARTO_PATH: QUARTO } });
  assert.deepEqual(checked.json().tests[0].findings.map(({ rule }) => rule), ["draft-linked"]);

  assert.equal((await run(QUARTO, ["render", "exam.qmd"], cwd)).code, 0);
  assert.ok(existsSync(home.path("site/_site/exam.html")));

  home.write("site/index.qmd", page("Home", "", "[The exam](exam.qmd)"));
  const published = await publish();
  assert.equal(published.code, 0, published.stderr);
  assert.match(await uploaded(), /^index\.html$/m);
  assert.doesNotMatch(await uploaded(), /exam/);
});
