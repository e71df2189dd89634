import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { NO_SHELL, page, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });

/** A user's folder, and `--quarto` flags for two stand-ins that call themselves 1.10.18 and 1.6.1. */
function withTwo(files) {
  const home = withStandIn(files);
  const { machine } = home;
  cpSync(machine.path("bin"), machine.path("old"), { recursive: true });
  machine.write("old/quarto", machine.read("bin/quarto").replace("1.10.18", "1.6.1"));
  return { ...home, both: ["bin", "old"].map((name) => `--quarto=${machine.path(name)}`) };
}

const verdicts = ({ tests }) => tests.map(({ name, status }) => `${name} ${status}`);

test("each test runs under each Quarto, and every report says which", async (t) => {
  using home = withTwo({
    "a.qmd": page("A"),
    "new.qmd": page("A", "absent", "quarto: '>=1.7'"),
    "x/_extensions/x/_extension.yml": "quarto-required: <1.7\n",
    "x/old.qmd": page("A"),
  });
  const args = [".", "-n1", "--cache", ...home.both];
  const files = ["terminal:out.txt", "html:out.html", "junit:out.xml"].map((r) =>
    `--reporter=${r}`
  );
  const run = await home.run([...args, ...files, "--update-timing"]);
  assert.deepEqual(verdicts(run), [
    "a.qmd (html) [Quarto 1.6.1] passed",
    "a.qmd (html) [Quarto 1.10.18] passed",
    "new.qmd (html) [Quarto 1.6.1] skipped",
    "new.qmd (html) [Quarto 1.10.18] failed",
    "x/old.qmd (html) [Quarto 1.6.1] passed",
    "x/old.qmd (html) [Quarto 1.10.18] skipped",
  ]);
  assert.equal(run.tests[5].reason, "the extension x requires Quarto <1.7");
  assert.equal(run.tests[3].rerun, `quarto-smoke new.qmd ${home.both[0]}`);
  assert.match(
    home.read("out.txt"),
    /Quarto 1\.6\.1 {2}1\.10\.18\n +skip {3}FAIL {5}new\.qmd \(html\)/,
  );
  assert.match(
    home.read("out.html"),
    /class="grid versions".*Quarto 1\.6\.1<small>2 passed, 1 skip/,
  );
  assert.match(home.read("out.xml"), /name="a\.qmd \(html\) \[Quarto 1\.6\.1\]"/);
  assert.deepEqual(home.read("timing.txt").match(/\S+qmd/g), ["a.qmd", "x/old.qmd"]);
  assert.equal(run.renders.filter(({ input }) => input === "a.qmd").length, 2);

  await t.step("shards come from the cache, and merge into the same results", async () => {
    for (const shard of [1, 2]) {
      const { stdout, renders } = await home.run([...args, `--shard=${shard}/2`]);
      assert.ok(renders.every(({ input }) => input === "new.qmd"));
      home.write(`${shard}.json`, stdout);
    }
    const merged = await home.run(["merge", "1.json", "2.json", files[0]]);
    assert.deepEqual(verdicts(merged).sort(), verdicts(run).sort());
    assert.match(home.read("out.txt"), /pass {3}skip {5}x\/old\.qmd/);
  });

  await t.step("the settings take a list, which one --quarto replaces", async () => {
    const paths = home.both.map((flag) => flag.replace("--quarto=", ""));
    home.write(".quarto-smoke.yml", `quarto-smoke:\n  defaults:\n    quarto: [${paths}]\n`);
    assert.equal((await home.run(["list", "."])).tests.length, 6);
    const one = await home.run(["new.qmd", "x", "--cache", home.both[1], `${home.both[1]}/quarto`]);
    assert.deepEqual(verdicts(one), ["new.qmd (html) skipped", "x/old.qmd (html) passed"]);
  });
});

test("only the newest Quarto writes a snapshot, before the others are compared with it", async () => {
  using home = withTwo({
    "_metadata.yml": "_quarto: {tests: {html: {ensureSnapshotMatches: true}}}\n",
    "a.qmd": "A",
  });
  const { tests } = await home.run([".", "-n2", "--update-snapshots", ...home.both]);
  assert.deepEqual(tests.map(({ quarto, snapshots }) => [quarto, snapshots[0].state]), [
    ["1.6.1", "matched"],
    ["1.10.18", "created"],
  ]);
  home.write("a.html.snapshot", "Other");
  const older = await home.run([".", "--filter=1.6.1", "--update-snapshots", ...home.both]);
  assert.match(older.tests[0].findings[0].fix, /writes what Quarto 1\.10\.18 renders/);
  assert.equal(home.read("a.html.snapshot"), "Other");
});
