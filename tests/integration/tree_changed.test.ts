import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, truncateSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { finish, ROOT } from "../command.ts";
import { stamper } from "../extensions.ts";
import { scratch } from "../scratch.ts";
import { NO_SHELL, page, until, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test(name, { ignore: NO_SHELL }, fn);
/** A document with code. `script` runs in its folder; `cell` is only there to be read. */
const code = (script, cell = "1", run = "") =>
  page(`DO sh ${script}\n\n\`\`\`{r}\n${cell}\n\`\`\``, "<p>", run);
/** Names neither the file nor the way to it. */
const HIDDEN_WRITE = "eval $WRITE";
const writing = (home) => ({ WRITE: `echo theirs >>${home.path("data/x.csv")}` });

test("a write that the code asks for fails at once, whatever would excuse it, and loses nothing", async () => {
  using home = withStandIn({ "data/x.csv": "mine" });
  const path = home.path("data/x.csv");
  const body = code(`rm ${path}\nDO fail`, `unlink("${path}")`, "expect-failure: known");
  home.write("a.qmd", body.replace(/ensureFile.*/, "shouldError: default"));
  const { tests: [{ findings: [finding] }], ...run } = await home.run(["a.qmd", "--retries=2"]);
  const renders = run.renders.filter(({ input }) => input === "a.qmd");
  assert.deepEqual([run.code, finding.rule, renders.length], [1, "tree-changed", 1]);
  assert.match(finding.message, /removed data\/x\.csv/);
  const kept = /kept in (.*)/.exec(finding.detail)[1];
  assert.equal(readFileSync(join(kept, "data/x.csv"), "utf8"), "mine");
});

test("of tests that render together, the one that wrote is blamed, and is not cached", async () => {
  using home = withStandIn({ "data/x.csv": "mine", "writer.qmd": code(HIDDEN_WRITE) });
  home.write("reader.qmd", code("until grep -q theirs $REAL; do sleep 0.1; done"));
  const env = { ...writing(home), REAL: home.path("data/x.csv") };
  const both = await home.run([".", "-n=2", "--cache"], env);
  assert.deepEqual(both.statuses, { "reader.qmd": "passed", "writer.qmd": "failed" });
  const again = await home.run(["writer.qmd", "--cache"], env);
  assert.match(again.tests[0].findings[0].message, /changed data\/x\.csv/);
});

test("a user who saves a file, once or all the time, fails no test", async () => {
  for (const keepsSaving of [false, true]) {
    using home = withStandIn({ "x.csv": "mine" });
    const [started, saved] = [home.machine.path("started"), home.machine.path("saved")];
    const script = `touch ${started}; until [ -e ${saved} ]; do sleep 0.1; done; sleep 0.3`;
    home.write("a.qmd", code(script, 'write.csv(read.csv("x.csv"), "out.csv")'));
    const running = home.plain(["a.qmd"]);
    await until(() => existsSync(started));
    const save = () => home.write("x.csv", crypto.randomUUID());
    const timer = keepsSaving ? setInterval(save, 100) : save();
    home.machine.write("saved", "");
    const { code: status, stdout, stderr } = await running;
    clearInterval(timer);
    assert.equal(status, 0, stdout);
    assert.match(stdout + stderr, /x\.csv changed while a\.qmd/);
  }
});

test("a file that vanishes unexplained fails no test, and its content is kept", async () => {
  using home = withStandIn({ "x.csv": "mine", "a.qmd": code(HIDDEN_WRITE) });
  const run = await home.plain(["a.qmd"], { WRITE: `rm -f ${home.path("x.csv")}` });
  const kept = /x\.csv changed while.* kept in (.*)/.exec(run.stdout + run.stderr)[1];
  assert.deepEqual([run.code, readFileSync(join(kept, "x.csv"), "utf8")], [0, "mine"]);
});

test("--link comes from the settings file, is in the rerun line, and a write behind it fails", async () => {
  using home = withStandIn({
    ".quarto-smoke.yml": "quarto-smoke:\n  defaults:\n    link: [data]\n",
    "data/x.csv": "mine",
    "a.qmd": code("echo theirs >>data/x.csv"),
  });
  const { rules, tests: [{ rerun }] } = await home.run(["a.qmd"]);
  assert.deepEqual([rules, rerun.endsWith(" --link=data")], [["tree-changed"], true]);
  home.write("data/x.csv", "mine");
  assert.equal((await home.run(["a.qmd", "--no-defaults"])).code, 0);
  assert.equal(home.read("data/x.csv"), "mine");
});

test("a suite's renders are guarded too, and get --link", async () => {
  using home = withStandIn({
    "data/x.csv": "mine",
    "big/y.csv": "",
    "writer.qmd": code(HIDDEN_WRITE),
    "linked.qmd": code("[ -L big ] && echo linked >note || echo copied >note\nINCLUDE note"),
    "a.test.ts": `import * as q from "${pathToFileURL(join(ROOT, "runner/mod.ts"))}";
      q.testRender("writer.qmd", "html", true);
      q.testRender("linked.qmd", "html", true, [q.ensureFileRegexMatches("linked.html", ["^linked$"])]);`,
  });
  const { tests: [{ findings }] } = await home.run(["a.test.ts", "--link=big"], writing(home));
  assert.deepEqual(findings.map(({ rule }) => rule), ["tree-changed"]);
  assert.match(findings[0].message, /writer\.qmd.*changed data\/x\.csv/);
});

test("tests that share a large copy see nothing of one another, and it is removed afterwards", async () => {
  const document = code(
    "cat d/0 d/1 d/new >seen; echo theirs | tee d/0 d/new; rm d/1\nINCLUDE seen",
  )
    .replace('"<p>"', '"^minemine$"');
  const data = Array.from({ length: 1001 }, (_, n) => [`d/${n}`, "mine"]);
  using home = withStandIn({ "a.qmd": document, "b.qmd": document, ...Object.fromEntries(data) });
  assert.deepEqual((await home.run([".", "-n=1"])).statuses, {
    "a.qmd": "passed",
    "b.qmd": "passed",
  });
  await until(() => home.leftovers().length === 0);
});

/** What `name` holds in the folder that a run's output says the earlier content is kept in. */
function keptIn({ stdout, stderr }, name) {
  const [, folder] = /For 30 days, the earlier content.* is kept in (.*)/.exec(stdout + stderr);
  return readFileSync(join(folder, name), "utf8");
}

test("earlier content is kept by every route on which it can be had", async () => {
  using outside = scratch({ "named.csv": "mine", "folder/inner.csv": "mine" });
  const names = ["both.csv", "a.html", "big/x.csv", "edited.qmd", "gone/x.csv"];
  using home = withStandIn(Object.fromEntries(names.map((name) => [name, "mine"])));
  const far = ["named.csv", "folder/inner.csv"].map((name) => outside.path(name));
  const real = [...["both.csv", "a.html", "edited.qmd"].map((name) => home.path(name)), ...far];
  const cell = `unlink("${home.path("gone")}"); c("${far[0]}", "${outside.path("folder")}")`;
  home.write("a.qmd", code(`${HIDDEN_WRITE}\nDO fail`, cell));
  const WRITE = `echo theirs | tee both.csv big/x.csv ${real.join(" ")}; rm -r ${
    home.path("gone")
  }`;
  const run = await home.plain(["a.qmd", "--link=big"], { WRITE });
  assert.equal(run.code, 1);
  for (const name of [...names, ...far.map((path) => join("elsewhere", path))]) {
    assert.equal(keptIn(run, name), "mine", name);
  }
  assert.doesNotMatch(run.stdout, /no copy/);
});

test("a file too large to back up is said to have no copy", async () => {
  using home = withStandIn({ "big/huge.bin": "", "big/small.csv": "mine" });
  truncateSync(home.path("big/huge.bin"), 2 ** 30);
  home.write("a.qmd", code("echo theirs | tee big/huge.bin big/small.csv"));
  const run = await home.plain(["a.qmd", "--link=big"]);
  assert.match(run.stdout, /There is no copy of the earlier content of big\/huge\.bin\./);
  assert.equal(keptIn(run, "big/small.csv"), "mine");
});

test("a change that fails no test is kept too: with no code, and in a suite", async () => {
  using home = withStandIn({
    "plain.qmd": page(`DO sh ${HIDDEN_WRITE}`),
    "code.qmd": code(HIDDEN_WRITE),
    "a.test.ts": `import * as q from "${pathToFileURL(join(ROOT, "runner/mod.ts"))}";
      q.testRender("code.qmd", "html", true);`,
  });
  for (const path of ["plain.qmd", "a.test.ts"]) {
    home.write("notes.md", "mine");
    const run = await home.plain([path], { WRITE: `echo theirs >${home.path("notes.md")}` });
    assert.deepEqual([run.code, keptIn(run, "notes.md")], [0, "mine"], path);
  }
});

test("earlier content is kept when init renders an extension's site", async () => {
  using home = withStandIn({
    ...stamper("_extensions/red"),
    "_quarto.yml": "project:\n  type: website\n",
    "example.qmd": "---\nfilters: [red]\n---\n\nText\n",
    "index.qmd": `DO sh ${HIDDEN_WRITE}\n\n\`\`\`{r}\n1\n\`\`\`\n`,
    "data/x.csv": "mine",
  });
  // The extension's test borrows this page's text too, but is rendered away from the data.
  const WRITE = `test ! -f data/x.csv || ${writing(home).WRITE}`;
  assert.equal(keptIn(await home.plain(["init"], { WRITE }), "data/x.csv"), "mine");
});

test("a change in our own cache folder is not reported, though that lies among the user's files", async () => {
  using home = withStandIn({ "a.qmd": code(HIDDEN_WRITE), "kept/themes/one": "old" });
  const WRITE = `echo new >>${home.path("kept/themes/one")}`;
  const ours = await home.plain(["a.qmd"], { WRITE, QUARTO_SMOKE_CACHE: home.path("kept") });
  assert.equal(ours.code, 0, ours.stdout);
  assert.doesNotMatch(ours.stdout + ours.stderr, /themes/);
  const theirs = await home.plain(["a.qmd"], { WRITE });
  assert.match(theirs.stdout + theirs.stderr, /changed kept\/themes\/one/);
});

test("earlier content is kept after Ctrl-C, and by the next run after a kill", async () => {
  using home = withStandIn({ "x.csv": "mine", "a.qmd": code(HIDDEN_WRITE), "b.qmd": page("Text") });
  const env = { WRITE: `echo theirs >${home.path("x.csv")}; sleep 600` };
  for (const signal of ["SIGINT", "SIGKILL"]) {
    home.write("x.csv", "mine");
    const child = home.start(["a.qmd"], env);
    await until(() => home.read("x.csv") === "theirs\n");
    child.kill(signal);
    const ended = await finish(child);
    const run = signal === "SIGINT" ? ended : await home.plain(["b.qmd"]);
    assert.equal(keptIn(run, "x.csv"), "mine", signal);
  }
  assert.deepEqual(home.leftovers(), []);
});

test("saved files go after 30 days, and to the temporary folder if the cache is unusable", async () => {
  using home = withStandIn({ "notes.md": "mine", "a.qmd": code(HIDDEN_WRITE) });
  for (const days of [29, 31]) {
    home.machine.write(`cache/saved/${days}/x.csv`, "");
    const time = new Date(Date.now() - days * 24 * 3600 * 1000);
    utimesSync(home.machine.path(`cache/saved/${days}`), time, time);
  }
  await home.plain(["a.qmd"], { WRITE: "true" });
  assert.deepEqual(readdirSync(home.machine.path("cache/saved")), ["29"]);
  home.machine.write("blocked/saved", "");
  const { stdout, stderr } = await home.plain(["a.qmd"], {
    QUARTO_SMOKE_CACHE: home.machine.path("blocked"),
    WRITE: `echo theirs >${home.path("notes.md")}`,
  });
  const [, folder] = /Until your temporary folder is emptied.* kept in (.*)/.exec(stdout + stderr);
  assert.equal(readFileSync(join(folder, "notes.md"), "utf8"), "mine");
});
