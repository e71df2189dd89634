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

/** Makes `cwd` a repository that Quarto takes for one on GitHub. Git sends all to a local folder. */
async function withRemote(home, cwd) {
  const author = Object.fromEntries(["AUTHOR", "COMMITTER"].flatMap((role) => [
    [`GIT_${role}_NAME`, "Test"],
    [`GIT_${role}_EMAIL`, "test@example.org"],
  ]));
  async function git(line, ...more) {
    const { code, stdout, stderr } = await run("git", [...line.split(" "), ...more], cwd, author);
    assert.equal(code, 0, stderr);
    return stdout;
  }
  const origin = "https://github.com/someone/harbour.git";
  await git("init --bare ../remote");
  await git("init");
  await git("commit --allow-empty --message=Start");
  await git("config", `url.${home.path("remote")}.insteadOf`, origin);
  await git("remote add origin", origin);
  await git("push origin HEAD:refs/heads/gh-pages");
  return {
    git,
    publish: (env = {}) =>
      run(QUARTO, ["publish", "gh-pages", "--no-prompt", "--no-browser"], cwd, {
        ...author,
        ...env,
      }),
    uploaded: () => git("--git-dir=../remote ls-tree -r --name-only gh-pages"),
  };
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
  const { publish, uploaded } = await withRemote(home, cwd);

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

Deno.test("an exam closes under --unlink and --strict, at the address that publishing gives", {
  ignore: lacks("quarto", "r"),
}, async () => {
  const cell = `\`\`\`{r}
#| results: asis
plot(1)
writeLines("4", paste0("key", "(1).csv"))
cat("[Key](key", "(1).csv) [Shared](shared.csv)", sep = "")
\`\`\``;
  using home = scratch({
    "site/_quarto.yml": `project:
  type: website
  pre-render: '${PROGRAM} schedule --apply'
  post-render: '${PROGRAM} guard --unlink --strict'
  resources: ["**/*.txt"]
metadata-files: [scheduled-docs_files/draft-list.yml]
website:
  title: Soil
  navbar: { left: [{ text: Paper, href: exam.pdf }] }
`,
    "site/_schedule.yml": `scheduled-docs:
  timezone: UTC
  date: 2020-01-06
  until: 2020-01-07
  docs: [{ href: Exam.qmd }, { href: review.qmd }]
`,
    "site/404.qmd": page("Lost", "", "No such page."),
    "site/index.qmd": page(
      "Home",
      "listing: { contents: news.qmd, feed: true }",
      "Take it [as a PDF](exam.pdf). <!-- [Key](key(1).csv) -->",
    ),
    "site/news.qmd": page(
      "News",
      "listing: { contents: [{ title: Paper, path: exam.pdf }] }",
      "Here is [the paper](exam.pdf) now.",
    ),
    "site/talk.qmd": page(
      "Talk",
      "format: revealjs",
      '## One\n\nSee [the paper](exam.pdf).\n\n```{ojs}\nFileAttachment("shared.csv")\n```',
    ),
    "site/exam.qmd": page("Exam", "format: { html: default, typst: default }", "Why?"),
    "site/review.qmd": page("Review", "format: revealjs", cell),
    "site/shared.csv": "1\n",
    "site/.quarto/quarto-smoke/removed/2999-01-01T00-00-00.000Z/earlier.txt": "Kept.",
  });
  const cwd = home.path("site");
  const { git, publish, uploaded } = await withRemote(home, cwd);
  const { code, stdout, stderr } = await publish();
  assert.equal(code, 0, stdout + stderr);
  assert.doesNotMatch(await uploaded(), /exam\.pdf|review|key|earlier/);
  assert.match(await uploaded(), /^shared\.csv$/m);
  assert.match(home.read("site/_site/404.html"), /"\/harbour\/site_libs/);
  assert.match(home.read("site/_site/index.html"), /Take it as a PDF\./);
  assert.match(home.read("site/_site/index.xml"), /Here is the paper now/);
  for (const name of ["news.html", "talk.html", "index.xml", "search.json", "listings.json"]) {
    assert.doesNotMatch(home.read(`site/_site/${name}`), /exam\.pdf/, name);
  }

  const [, folder] = /copy it from (\S+)/.exec(stdout + stderr);
  assert.equal(home.read(`site/${folder}key(1).csv`), "4\n");
  assert.ok(existsSync(join(cwd, folder, "../2999-01-01T00-00-00.000Z/earlier.txt")));
  home.write("site/.gitignore", "");
  assert.doesNotMatch(await git("status --porcelain --untracked-files=all"), /removed/);
  assert.equal((await smoke(["site", "--no-render", "--strict"], { cwd })).code, 0);
});
