import assert from "node:assert/strict";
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
  assert.match(stdout, /SKIP .* b\.qmd .*no check but its snapshots/);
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
