import assert from "node:assert/strict";
import { smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { NO_SHELL, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });
const spec = (checks, run = "") =>
  `---\n_quarto:\n  tests:\n    run: {${run}}\n    html: {${checks}}\n---\nText\n`;
const SNAPSHOT = "ensureSnapshotMatches: true";

test("--update-snapshots names what it wrote, even for a test that then fails", async () => {
  using home = withStandIn({
    "a.qmd": spec(SNAPSHOT),
    "b.qmd": spec(`${SNAPSHOT}, ensureFileRegexMatches: [[absent]]`),
    "b.html.snapshot": "Old",
  });
  const { stdout } = await home.plain([".", "--update-snapshots"]);
  assert.match(stdout, /Created a\.html\.snapshot\n +Updated b\.html\.snapshot\n/);
  assert.match(stdout, /snapshots: 1 created, 1 updated/);
});

test("--skip-snapshots says so, and leaves no pass behind in the cache", async () => {
  using home = withStandIn({
    "a.qmd": spec(SNAPSHOT),
    "b.qmd": spec(SNAPSHOT, "render: false"),
    "b.html": "Text",
  });
  const { stdout, code } = await home.plain([".", "--skip-snapshots", "--cache"]);
  assert.equal(code, 0);
  assert.match(stdout, /PASS .* a\.qmd \(html\) · snapshots skipped/);
  assert.match(stdout, /SKIP .* b\.qmd .*only snapshot checks/);
  assert.match(stdout, /snapshots: skipped in 2 tests/);
  assert.equal((await home.run(["a.qmd", "--cache"])).code, 1);
});

test("a snapshot is reported as unused only when the run can know", async () => {
  using home = withStandIn({
    "tests/a.qmd": spec(SNAPSHOT),
    "tests/a.native.snapshot": "",
    "tests/a.html.page.windows.snapshot.png": "",
    "tests/deep/gone.html.snapshot": "",
    "tests/skipped.qmd": spec(SNAPSHOT, "skip: true"),
    "tests/skipped.html.snapshot": "",
    "tests/common.snapshot": "",
    "elsewhere/b.qmd": spec("ensureSnapshotMatches: {file: ../tests/common.snapshot}"),
  });
  const unused = async (...args) => (await home.run(args)).json().unusedSnapshots;
  assert.deepEqual(await unused("--update-snapshots"), [
    "tests/a.native.snapshot",
    "tests/deep/gone.html.snapshot",
  ]);
  for (const part of ["--filter=a.qmd", "--shard=1/1", "tests/a.qmd"]) {
    assert.equal(await unused(part, "--no-render"), undefined, part);
  }
  assert.deepEqual(await unused("--skip-snapshots"), ["tests/deep/gone.html.snapshot"]);
});

const formats = (body) =>
  `---\n_quarto:\n  tests:\n    markdown: {${SNAPSHOT}}\n    gfm: {${SNAPSHOT}}\n---\n${body}\n`;
const states = ({ tests }) =>
  tests.flatMap(({ snapshots }) => snapshots.map(({ file, state }) => `${file} ${state}`));

Deno.test("formats with one output name have a snapshot each, unless an old one fits", async () => {
  using tree = scratch({
    "new.qmd": formats("[nasa]{.smallcaps}"),
    "old.qmd": formats("[nasa]{.smallcaps}"),
    "old.md.snapshot": "[nasa]{.smallcaps}\n",
  });
  const run = async (...args) =>
    states((await smoke([".", "-n1", "--reporter=json", ...args], { cwd: tree.dir })).json());
  const written = await run("--update-snapshots");
  assert.deepEqual(written, [
    "new.markdown.md.snapshot created",
    "new.gfm.md.snapshot created",
    "old.md.snapshot matched",
    "old.gfm.md.snapshot created",
  ]);
  assert.deepEqual(await run(), written.map((line) => line.replace("created", "matched")));
});

test("a golden file is no test, and two tests may not write the same one", async () => {
  const golden = spec("ensureSnapshotMatches: {file: expected/page.md}");
  using home = withStandIn({
    "a.qmd": golden,
    "b.qmd": `${golden}More`,
    "expected/page.md": "Old",
  });
  const { statuses, tests } = await home.run([".", "-n1", "--update-snapshots"]);
  assert.deepEqual(statuses, { "a.qmd": "passed", "b.qmd": "failed" });
  assert.match(tests[1].findings[0].message, /page\.md was also written by a\.qmd/);
});
