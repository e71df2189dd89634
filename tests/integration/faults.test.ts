import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { finish } from "../command.ts";
import { contentsOf, isAlive, NO_SHELL, page, until, withStandIn } from "../stand_in.ts";

const ATOMIC_WRITE = new URL("../../runner/base/atomic_write.ts", import.meta.url);
const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });

for (const mode of [[], ["--cold"]]) {
  const how = mode.length ? "cold" : "warm";

  test(`a ${how} Quarto that crashes, floods or writes nothing fails that test alone`, async () => {
    using home = withStandIn({
      "crash.qmd": page("DO crash"),
      "flood.qmd": page("DO flood"),
      "good.qmd": page("Fine"),
      "silent.qmd": page("DO nothing"),
      "silent.html": "<p>Left by an earlier render</p>",
    });
    const before = contentsOf(home.dir);
    const { code, tests } = await home.run([".", "-n=1", ...mode]);
    assert.equal(code, 1);
    assert.deepEqual(tests.map(({ findings }) => findings.map(({ rule }) => rule)), [
      ["crash"],
      ["log-limit"],
      [],
      ["no-output"],
    ]);
    assert.deepEqual(contentsOf(home.dir), before);
    assert.deepEqual(home.leftovers(), []);
  });

  test(`a time-out ends a ${how} render and all that it started`, async () => {
    using home = withStandIn({
      "hang.qmd": page("DO deaf\nDO child\nDO hang", "<p>", "timeout: 4"),
      "next.qmd": page("DO child"),
    });
    const { statuses, rules } = await home.run([".", "-n=1", ...mode]);
    assert.deepEqual(statuses, { "hang.qmd": "failed", "next.qmd": "passed" });
    assert.deepEqual(rules, ["timeout"]);
    await until(() => !home.pids().some(isAlive));
  });
}

Deno.test("a child that leaves the process group is killed too", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  using home = withStandIn({ "a.qmd": page("DO child detached") });
  assert.equal((await home.run(["a.qmd"])).code, 0);
  assert.equal(home.pids().length, 2);
  await until(() => !home.pids().some(isAlive));
});

test("a crash is not the error that shouldError or expect-failure asks for", async () => {
  const spec = (tests) => `---\n_quarto:\n  tests:\n    ${tests}\n---\nDO crash\n`;
  using home = withStandIn({
    "a.qmd": spec("html: {shouldError: default}"),
    "b.qmd": spec("run: {expect-failure: known}"),
  });
  assert.deepEqual((await home.run(["."])).statuses, { "a.qmd": "failed", "b.qmd": "failed" });
});

test("nor is a full disk, or a tool that the machine lacks", async () => {
  const spec = (tests, said) =>
    `---\n_quarto:\n  tests:\n    ${tests}\n---\nDO say ${said}\nDO fail\n`;
  using home = withStandIn({
    "a.qmd": spec("html: {shouldError: default}", "No space left on device (os error 28)"),
    "b.qmd": spec("run: {expect-failure: known}", "Unable to locate an installed version of R."),
    "c.qmd": spec("html: {shouldError: default}", "Jupyter is not available in this Python"),
    "d.qmd": spec("html: {shouldError: default}", "No TeX installation was detected."),
    "e.qmd": spec("html: {shouldError: default}", "The document's own mistake"),
  });
  const { tests } = await home.run(["."]);
  const seen = tests.map(({ findings }) =>
    findings.map(({ rule, fix }) => `${rule} ${/TMPDIR|\[\w+\]/.exec(fix)}`).join()
  );
  assert.deepEqual(seen, [
    "machine TMPDIR",
    "machine [r]",
    "machine [python]",
    "machine [latex]",
    "",
  ]);
});

test("a regex that backtracks for ever is ended by the time-out", async () => {
  using home = withStandIn({
    "a.qmd": page(`${"a".repeat(60)}!`, "<p>\\s*(a+)+$", "timeout: 4"),
    "b.qmd": page("Fine"),
  });
  const { statuses, rules } = await home.run([".", "-n=1"]);
  assert.deepEqual(statuses, { "a.qmd": "failed", "b.qmd": "passed" });
  assert.deepEqual(rules, ["timeout"]);
});

test("Ctrl-C stops the children, reports what is known and exits 130", async () => {
  using home = withStandIn({ "a.qmd": page("Fine"), "b.qmd": page("DO hang"), "c.qmd": page("") });
  const child = home.start([".", "-n=1", "--reporter=json"]);
  await until(() => home.pids().length === 2);
  child.kill("SIGINT");
  const { code, json } = await finish(child);
  assert.equal(code, 130);
  assert.equal(json().interrupted, true);
  assert.deepEqual(json().tests.map(({ status }) => status), ["passed", "skipped", "skipped"]);
  assert.deepEqual(home.pids().filter(isAlive), []);
  assert.deepEqual(home.leftovers(), []);
});

test("Ctrl-C ends a render that ignores the request to stop", async () => {
  using home = withStandIn({ "a.qmd": page("DO deaf\nDO child\nDO hang") });
  const child = home.start(["a.qmd", "--cold"]);
  await until(() => home.pids().length === 2);
  child.kill("SIGINT");
  assert.equal((await finish(child)).code, 130);
  await until(() => !home.pids().some(isAlive));
});

test("a second Ctrl-C ends a run that the first did not", async () => {
  const module = new URL("../../runner/cli/interruption.ts", import.meta.url);
  const stuck = `import { listenForInterruption } from "${module}";
    listenForInterruption().onabort = () => setTimeout(() => Deno.kill(Deno.pid, "SIGINT"), 400);
    Deno.kill(Deno.pid, "SIGINT");
    setTimeout(() => {}, 60_000);`;
  assert.equal(
    (await new Deno.Command(Deno.execPath(), { args: ["eval", stuck] }).output()).code,
    130,
  );
});

test("SIGKILL leaves no process and the tree whole, and the next run clears the sandbox", async () => {
  using home = withStandIn({ "a.qmd": page("DO child\nDO hang"), "b.qmd": page("Fine") });
  const before = contentsOf(home.dir);
  const child = home.start(["a.qmd"]);
  await until(() => home.pids().length === 2);
  child.kill("SIGKILL");
  await finish(child);
  await until(() => !home.pids().some(isAlive));
  assert.deepEqual(contentsOf(home.dir), before);
  assert.equal(home.leftovers().length, 1);
  assert.equal((await home.run(["b.qmd"])).code, 0);
  assert.deepEqual(home.leftovers(), []);
});

test("a killed shard does not leave its last pass for merge to find", async () => {
  using home = withStandIn({ "a.qmd": page("Fine") });
  const args = ["a.qmd", "--shard=1/1", "--reporter=json:report.json"];
  assert.equal((await home.plain(args)).code, 0);
  assert.equal((await home.plain(["merge", "report.json"])).code, 0);
  home.write("a.qmd", page("DO hang"));
  const child = home.start(args);
  await until(() => home.pids().length === 2);
  child.kill("SIGKILL");
  await finish(child);
  const { code, stdout } = await home.plain(["merge", "report.json"]);
  assert.equal(code, 1);
  assert.match(stdout, /shard-interrupted/);
});

test("a report that goes to a pipe is written to it, and the pipe stays", async () => {
  using home = withStandIn({ "a.qmd": page("Fine") });
  new Deno.Command("mkfifo", { args: [home.path("pipe")] }).outputSync();
  const reader = new Deno.Command("cat", { args: [home.path("pipe")], stdout: "piped" }).spawn();
  const { code } = await home.plain(["a.qmd", "--reporter=json:pipe"]);
  const isPipe = Deno.statSync(home.path("pipe")).isFifo;
  if (!isPipe) reader.kill();
  const text = new TextDecoder().decode((await reader.output()).stdout);
  assert.deepEqual([code, isPipe, JSON.parse(text).tests[0].status], [0, true, "passed"]);
});

test("two runs at once in one tree, with one cache, both give true verdicts", async () => {
  using home = withStandIn({ "a.qmd": page("DO sleep"), "b.qmd": page("DO sleep", "absent") });
  const runs = await Promise.all([home.run([".", "--cache"]), home.run([".", "--cache"])]);
  for (const run of [...runs, await home.run([".", "--cache"])]) {
    assert.deepEqual(run.statuses, { "a.qmd": "passed", "b.qmd": "failed" });
  }
});

test("with nowhere to put a sandbox or a report, the run says so and exits 2", async () => {
  using home = withStandIn({ "a.qmd": page("Fine") });
  const noRoom = await home.plain(["a.qmd"], { TMPDIR: home.path("a.qmd") });
  assert.equal(noRoom.code, 2);
  assert.match(noRoom.stderr, /Cannot make a sandbox[^]*TMPDIR/);
  const noReport = await home.plain(["a.qmd", "--reporter=json:a.qmd/report.json"]);
  assert.equal(noReport.code, 2);
  assert.match(noReport.stdout, /1 passed/);
  assert.match(noReport.stderr, /Cannot write/);
});

test("a read-only tree is tested like any other", async () => {
  using home = withStandIn({ "t/a.qmd": page("INCLUDE _a.md", "Part"), "t/_a.md": "Part" });
  const chmod = (mode) => new Deno.Command("chmod", { args: ["-R", mode, home.dir] }).outputSync();
  chmod("a-w");
  const { statuses } = await home.run(["t", "--cache"]).finally(() => chmod("u+w"));
  assert.deepEqual([statuses, home.leftovers()], [{ "t/a.qmd": "passed" }, []]);
});

// Past its limit on a file's size, a process is killed in the middle of the write. If it ignores that
// signal, the write fails as on a full disk.
for (const [fault, trap] of [["a kill", ""], ["a full disk", "trap '' XFSZ;"]]) {
  test(`${fault} in the middle of writing timings or a snapshot leaves the old ones whole`, async () => {
    using home = withStandIn({
      "a.qmd": "---\n_quarto: {tests: {html: {ensureSnapshotMatches: true}}}\n---\nNew\n",
      "a.html.snapshot": "Old",
      "timing.txt": "",
    });
    const halves = () => readdirSync(home.dir).filter((name) => name.startsWith("."));
    const before = contentsOf(home.dir);
    for (const name of ["timing.txt", "a.html.snapshot"]) {
      const write = `import { writeAtomically } from "${ATOMIC_WRITE}";
        writeAtomically("${name}", new Uint8Array(4_000_000));`;
      const { success, stderr } = await new Deno.Command("bash", {
        args: ["-c", `${trap} ulimit -c 0 -f 2000; exec "$0" eval "$1"`, Deno.execPath(), write],
        cwd: home.dir,
        env: { DENO_DIR: home.machine.path("deno") },
      }).output();
      assert.equal(success, false);
      if (trap) assert.match(new TextDecoder().decode(stderr), /Cannot write/);
      assert.equal(home.read(name), before[name]);
    }
    assert.equal(halves().length, trap ? 0 : 2);
    assert.equal((await home.run(["a.qmd", "--update-timing", "--update-snapshots"])).code, 0);
    assert.match(home.read("timing.txt") + home.read("a.html.snapshot"), /real[^]*New/);
    assert.deepEqual(halves(), []);
  });
}
