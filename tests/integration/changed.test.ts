import assert from "node:assert/strict";
import { smoke } from "../command.ts";
import { scratch } from "../scratch.ts";

const BLOG = {
  "blog/_quarto.yml":
    "project: {type: website}\nwebsite:\n  navbar:\n    left: [about.qmd, index.qmd]\n",
  "blog/index.qmd": "---\nlisting: {contents: posts}\n---\n",
  "blog/about.qmd":
    "---\ntitle: About\n---\nSee [a post](posts/a.qmd).\n\n{{< include _bio.qmd >}}\n",
  "blog/_bio.qmd": "![](my%20face.png)\n",
  "blog/my face.png": "",
  "blog/theme.scss": "",
  "blog/posts/_metadata.yml": "toc: true\n",
  "blog/posts/a.qmd": "---\ntitle: A\n---\nText.\n",
  "blog/posts/b.qmd": "---\ntitle: B\nbibliography: ../../refs.bib\n---\n",
  "other/code.qmd": "```{r}\nread.csv(paste0('da', 'ta.csv'))\n```\n",
  "other/data.csv": "",
  "refs.bib": "",
  "LICENSE": "",
};

function git(cwd, ...args) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"];
  assert.ok(new Deno.Command("git", { args: [...identity, ...args], cwd }).outputSync().success);
}

Deno.test("--changed follows a change to the tests that it affects", async (t) => {
  using repo = scratch(BLOG);
  git(repo.dir, "init", "-b", "main");
  git(repo.dir, "add", ".");
  git(repo.dir, "commit", "-m", "Start");
  const run = (...args) => smoke([...args, "--reporter=json"], { cwd: repo.dir });
  const chosen = async (flag = "--changed") =>
    (await run("list", flag, ".")).json().tests.map(({ file }) => file.replace(/.*\/|\.qmd/g, ""));

  const whole = ["about", "index", "a", "b"];
  const cases = {
    "blog/posts/a.qmd": ["index", "a"],
    "blog/posts/new.qmd": ["index", "new"],
    "blog/about.qmd": ["about"],
    "blog/my face.png": ["about"],
    "blog/_quarto.yml": whole,
    "blog/theme.scss": whole,
    "blog/posts/_metadata.yml": ["index", "a", "b"],
    "refs.bib": ["b"],
    "other/data.csv": ["code"],
    "LICENSE": [],
  };
  for (const [file, expected] of Object.entries(cases)) {
    await t.step(`an edit of ${file} chooses ${expected.join(", ") || "nothing"}`, async () => {
      repo.write(file, `${BLOG[file] ?? ""}\n# More\n`);
      const tests = await chosen();
      git(repo.dir, "stash", "--include-untracked");
      assert.deepEqual(tests, expected);
    });
  }

  const settings = {
    "blog/posts/a.qmd": ["about", "index", "a"],
    "blog/posts/b.qmd": ["index", "b"],
    "blog/about.qmd": whole,
  };
  for (const [file, expected] of Object.entries(settings)) {
    await t.step(`making ${file} a draft also chooses the pages that show it`, async () => {
      repo.write(file, BLOG[file].replace("title:", "draft: true\ntitle:"));
      const tests = await chosen();
      git(repo.dir, "stash");
      assert.deepEqual(tests, expected);
    });
  }

  await t.step(
    "nothing affected is a pass that says so, and an unknown commit is not",
    async () => {
      const { code, stderr } = await run(".", "--changed");
      assert.deepEqual([code, stderr], [0, "note: No test is affected by changes since HEAD\n"]);
      assert.equal((await run(".", "--changed=nowhere")).code, 2);
      assert.equal((await run(".", "--changed=--output=x")).code, 2);
    },
  );

  await t.step("a committed deletion chooses what used the file, and says why", async () => {
    git(repo.dir, "checkout", "-b", "topic");
    git(repo.dir, "rm", "blog/_bio.qmd", "blog/posts/a.qmd");
    git(repo.dir, "commit", "-m", "Remove");
    assert.deepEqual(await chosen("--changed=main"), ["about", "index"]);
    const plan = await smoke([".", "--changed=main", "--json-for-ci", "-n=1"], { cwd: repo.dir });
    assert.deepEqual(plan.json().flat().sort(), ["blog/about.qmd", "blog/index.qmd"]);
    assert.match(plan.stderr, /about\.qmd \(html\): it uses blog\/_bio\.qmd, which changed/);
  });
});
