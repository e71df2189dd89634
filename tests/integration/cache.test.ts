import assert from "node:assert/strict";
import { cpSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { finish } from "../command.ts";
import { copyOfProgram } from "../program_copy.ts";
import { recordsReads } from "../scratch.ts";
import { NO_SHELL, page, until, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });
const rendered = ({ renders }) => [...new Set(renders.map(({ input }) => input))].sort();
const CACHED = [".", "--cache"];

test("only documents whose inputs changed are rendered again", async () => {
  using home = withStandIn({
    "a.qmd": page("INCLUDE parts/_a.md", "first"),
    "parts/_a.md": "first",
    "b.qmd": page("B"),
  });
  assert.deepEqual(rendered(await home.run(CACHED)), ["a.qmd", "b.qmd"]);
  const again = await home.run(CACHED);
  assert.deepEqual([again.code, rendered(again), again.tests[0].cached], [0, [], true]);
  home.write("parts/_a.md", "other");
  const edited = await home.run(CACHED);
  assert.deepEqual([edited.statuses["a.qmd"], rendered(edited)], ["failed", ["a.qmd"]]);
  assert.deepEqual(rendered(await home.run([...CACHED, "--profile=x", "--filter=b.qmd"])), [
    "b.qmd",
  ]);
});

test("editing only expectations checks again with no render", async () => {
  using home = withStandIn({ "a.qmd": page("one two", "one") });
  await home.run([...CACHED, "--cold"]);
  home.write("a.qmd", page("one two", "two"));
  const pass = await home.run(CACHED);
  home.write("a.qmd", page("one two", "three"));
  const fail = await home.run(CACHED);
  assert.deepEqual([pass.code, fail.code, rendered(pass), rendered(fail)], [0, 1, [], []]);
});

test("a changed snapshot, --strict and a vanished file each undo a cached pass", async () => {
  const spec = (check) => `---\n_quarto:\n  tests:\n    html: {${check}}\n---\n`;
  using home = withStandIn({
    "a.qmd": spec("ensureSnapshotMatches: true"),
    "b.qmd": page("DO say (W) Careful"),
    "c.qmd": spec("fileExists: {outputPath: extra.txt}"),
    "extra.txt": "",
  });
  await home.run([".", "--update-snapshots"]);
  assert.equal((await home.run(CACHED)).code, 0);
  home.write("a.html.snapshot", "different");
  Deno.removeSync(home.path("extra.txt"));
  const { statuses } = await home.run([...CACHED, "--strict"]);
  assert.deepEqual(Object.values(statuses), ["failed", "failed", "failed"]);
});

test("a damaged entry is a miss, and the cache keeps within its bound", async () => {
  using home = withStandIn({ "a.qmd": page("A".repeat(3000)) });
  const entries = () =>
    readdirSync(home.machine.path("cache/renders")).map((name) =>
      home.machine.path("cache/renders", name)
    );
  await home.run(CACHED);
  for (const path of entries()) writeFileSync(path, Deno.readFileSync(path).slice(0, -1));
  const run = await home.run(CACHED, { QUARTO_SMOKE_CACHE_MB: "0.002" });
  assert.deepEqual([run.code, rendered(run)], [0, ["a.qmd"]]);
  assert.ok(entries().reduce((sum, path) => sum + statSync(path).size, 0) <= 2098);
});

/** The stand-in reads `data.txt`, although the page does not spell that name. */
const READS_UNNAMED = "DO sh cat data.t*t > /dev/null";

Deno.test("a file that a render read counts for --cache and --changed, though no source names it", {
  ignore: NO_SHELL || !recordsReads(),
}, async () => {
  using home = withStandIn({
    "a.qmd": page(READS_UNNAMED),
    "b.qmd": page("B"),
    "data.txt": "1",
    "other.txt": "1",
  });
  const git = (...args) => new Deno.Command("git", { args, cwd: home.dir }).outputSync();
  git("init");
  git("add", ".");
  git("-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-m", "Start");
  await home.run(CACHED);
  home.write("other.txt", "2");
  assert.deepEqual(rendered(await home.run(CACHED)), []);
  home.write("data.txt", "2");
  assert.deepEqual(rendered(await home.run([".", "--changed"])), ["a.qmd"]);
  assert.deepEqual(rendered(await home.run(CACHED)), ["a.qmd"]);
});

test("a document that computes names is not cached where reads cannot be seen, and a note says so", async () => {
  const computing = (body) => page(body).replace("---\n", "---\nfilters: [f.lua]\n");
  using home = withStandIn({
    // This is what a file system without access times leaves.
    "a.qmd": computing("DO sh touch -a -t 197001010000 *"),
    "f.lua": "io.open(name)",
  });
  const env = { TZ: "UTC" };
  const first = await home.run(CACHED, env);
  assert.match(first.stderr, /a\.qmd computes file names, and is not cached: the file system/);
  assert.deepEqual(rendered(await home.run(CACHED, env)), ["a.qmd"]);
});

test("another copy of the project, of this program and of Quarto hits, and another build misses", async () => {
  using home = withStandIn({
    "a.qmd": page("INCLUDE _a.md", "first"),
    "_a.md": "first",
    "sub/b.qmd": "---\n_quarto:\n  tests:\n    html: {ensureSnapshotMatches: true}\n---\nB\n",
  });
  await home.run([".", "--update-snapshots"]);
  await home.run(CACHED);

  using copy = withStandIn({});
  using program = copyOfProgram();
  cpSync(home.dir, copy.dir, { recursive: true });
  cpSync(home.machine.path("cache"), copy.machine.path("cache"), { recursive: true });
  const results = async () => {
    const run = await program.run([...CACHED, "--reporter=json"], { cwd: copy.dir, env: copy.env });
    return run.json().tests.map(({ status, cached }) => `${status}${cached ? " from cache" : ""}`);
  };
  assert.deepEqual(await results(), ["passed from cache", "passed from cache"]);
  copy.write("sub/b.html.snapshot", "different");
  assert.match((await results())[1], /^failed/);
  program.write("runner/mod.ts", `${program.read("runner/mod.ts")}\n`);
  assert.equal((await results())[0], "passed");
  copy.machine.write("bin/quarto.js", `${copy.machine.read("bin/quarto.js")}\n`);
  assert.equal((await results())[0], "passed");
});

test("--watch runs what a save affects, new files included, on the same worker", async () => {
  using home = withStandIn({
    "a.qmd": page("INCLUDE _a.md", "first"),
    "_a.md": "first",
    "b.qmd": page("B"),
  });
  const child = home.start([".", "--watch", "-n=1", "--reporter=json:report.json"]);
  const sees = (expected) =>
    until(() => {
      try {
        return `${
          JSON.parse(home.read("report.json")).tests.map((t) => `${t.file} ${t.status}`)
        }` === expected;
      } catch {
        return false;
      }
    });
  try {
    await sees("a.qmd passed,b.qmd passed");
    home.write("new/c.qmd", page("C"));
    await sees("new/c.qmd passed");
    assert.equal(new Set(home.pids()).size, 1);
    home.write("_a.md", "other");
    await sees("a.qmd failed");
  } finally {
    child.kill("SIGINT");
    assert.equal((await finish(child)).code, 130);
  }
});
