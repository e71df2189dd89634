import assert from "node:assert/strict";
import { NO_SHELL, page, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });
const processes = (renders) => new Set(renders.map(({ pid }) => pid)).size;

test("one warm worker renders many documents, and --cold starts a process for each", async () => {
  using home = withStandIn({ "a.qmd": page("A"), "b.qmd": page("B"), "c.qmd": page("C") });
  const [warm, cold] = [await home.run([".", "-n=1"]), await home.run([".", "-n=1", "--cold"])];
  assert.deepEqual([warm.code, processes(warm.renders)], [0, 1]);
  assert.deepEqual([cold.code, processes(cold.renders)], [0, 3]);
  assert.equal(new Set(warm.renders.map(({ cwd }) => cwd)).size, 3);
});

test("a failure, an exit or a crash that only a warm worker has is not reported", async () => {
  using home = withStandIn({
    "a.qmd": page("DO warm fail"),
    "b.qmd": page("DO warm exit"),
    "c.qmd": page("DO warm crash"),
  });
  const { code, renders, stderr } = await home.run([".", "-n=1"]);
  assert.equal(code, 0);
  assert.deepEqual(renders.map(({ isWarm }) => isWarm), [true, false, true, false, true, false]);
  assert.match(stderr, /killed by SIGKILL.*c\.qmd \(html\) is rendered again, cold/);
});

test("a warning that Quarto gives once in a process reaches every test", async () => {
  const expected = "---\n_quarto:\n  tests:\n    html: {noErrors: default}\n---\nDO warn Careful\n";
  using home = withStandIn({ "a.qmd": expected, "b.qmd": page("DO warn Careful") });
  assert.deepEqual((await home.run([".", "-n=1"])).statuses, {
    "a.qmd": "passed",
    "b.qmd": "failed",
  });
});

test("each test has its own profile and log", async () => {
  using home = withStandIn({
    "a.qmd": page("ENV QUARTO_PROFILE\nDO say first", "=one,two;", "profile: [one, two]"),
    "b.qmd": page("ENV QUARTO_PROFILE\nDO say second", "=asked;"),
    "c.qmd": page("ENV QUARTO_PROFILE\nDO say third", "=asked;"),
  });
  const { code, tests, renders } = await home.run([".", "-n=1", "--profile=asked", "--verbose"]);
  assert.equal(code, 0);
  assert.equal(renders.length, 3);
  assert.deepEqual(tests.map(({ log }) => log.match(/first|second|third/g)), [
    ["first"],
    ["second"],
    ["third"],
  ]);
});

test("an installation that is not as expected falls back to child processes, saying so", async () => {
  using home = withStandIn({ "a.qmd": page("A"), "b.qmd": page("B") });
  const bundle = home.machine.read("bin/quarto.js");
  const faults = [
    [bundle.replace("export async", "async"), /exports no quarto/],
    [bundle.replace("return console.log(`${levelName} ${msg}`)", "return"), /log did not come/],
    [`if (!import.meta.main) Deno.exit(3);\n${bundle}`, /failed to load Quarto/],
    [`const prefix = "quarto-session";\n${bundle}`, /has no variable "cleanupHandlers"/],
  ];
  for (const [text, why] of faults) {
    home.machine.write("bin/quarto.js", text);
    const { code, stderr, renders } = await home.run([".", "-n=1"]);
    assert.equal(code, 0);
    assert.match(stderr, /Warm workers are off/);
    assert.match(stderr, why);
    assert.equal(renders.filter(({ isWarm }) => !isWarm).length, 2);
  }
});

test("a worker forgets what Quarto kept in a variable, an object or a hidden Map", async () => {
  using home = withStandIn({ "a.qmd": page("A", "1 1 1"), "b.qmd": page("B", "1 1 1") });
  const state = `let count = 0;
const nested = { lists: [[]] };
const remember = ((map) => () => map.set(map.size, "").size)(new Map());
`;
  const bundle = home.machine.read("bin/quarto.js")
    .replace("${body}", "${++count} ${nested.lists[0].push(0)} ${remember()}");
  home.machine.write("bin/quarto.js", state + bundle);
  const { code, renders } = await home.run([".", "-n=1"]);
  assert.deepEqual([code, renders.length, processes(renders)], [0, 2, 1]);
});

test("a later Quarto and a development build render cold, with one note", async () => {
  using home = withStandIn({ "a.qmd": page("A"), "b.qmd": page("B") });
  const launcher = home.machine.read("bin/quarto");
  for (const version of ["1.11.2", "2.0.1", "99.9.9"]) {
    home.machine.write("bin/quarto", launcher.replace("1.10.18", version));
    const { code, stderr, renders } = await home.run([".", "-n=1"]);
    assert.deepEqual([code, renders.map(({ isWarm }) => isWarm)], [0, [false, false]]);
    assert.equal(stderr.split(`but not what Quarto ${version} does`).length, 2, stderr);
  }
});

test("a lack of resources that only a warm worker has fails neither a document nor a suite", async () => {
  using home = withStandIn({
    "a.qmd": page("DO warm say Too many open files\nDO warm fail"),
    "a.test.ts": 'import { testRender } from "quarto-smoke";\ntestRender("a.qmd", "html", true);',
  });
  assert.deepEqual((await home.run(["."])).statuses, { "a.qmd": "passed", "a.test.ts": "passed" });
});

test("a site with findings is rendered once, and one whose render fails is confirmed cold", async () => {
  using home = withStandIn({
    "_quarto.yml": "project: {type: website, output-dir: .}\n",
    "index.qmd": "Home",
    "secret.qmd": "---\ndraft: true\n---\nThe stand-in publishes every draft in full.",
  });
  const found = await home.run(["site"]);
  assert.deepEqual([found.code, found.renders.map(({ isWarm }) => isWarm)], [1, [true]]);
  assert.ok(found.rules.includes("draft-page"));
  home.write("index.qmd", "DO fail");
  const failed = await home.run(["site"]);
  assert.deepEqual([failed.code, failed.renders.map(({ isWarm }) => isWarm)], [1, [true, false]]);
});

test("a worker never comes back to a project's folder", async () => {
  using home = withStandIn({ "_quarto.yml": "", "a.qmd": page("A"), "b.qmd": page("B") });
  const [apart, inPlace] = [
    await home.run([".", "-n=1"]),
    await home.run([".", "-n=1", "--in-place"]),
  ];
  assert.deepEqual([apart.code, processes(apart.renders)], [0, 1]);
  assert.deepEqual([inPlace.code, processes(inPlace.renders)], [0, 2]);
});
