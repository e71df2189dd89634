import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { contentsOf, NO_SHELL, page, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });
const inProject = (body) => page(body).replace("_quarto:\n", "_quarto:\n  render-project: true\n");

test("a project is rendered once for its tests, and its failure fails only those", async () => {
  using home = withStandIn({
    "bad/_quarto.yml": "project: {}",
    "bad/a.qmd": inProject("Fine"),
    "bad/b.qmd": inProject("DO fail"),
    "good/_quarto.yml": "project: {}",
    "good/c.qmd": inProject("Fine"),
    "good/d.qmd": inProject("Fine"),
  });
  const { tests, renders } = await home.run([".", "-n=1", "--cold"]);
  assert.deepEqual(tests.map(({ findings }) => findings[0]?.rule), [
    "project-render-failed",
    "project-render-failed",
    undefined,
    undefined,
  ]);
  assert.deepEqual(renders.map(({ args }) => args[1]), [".", ".", "c.qmd", "d.qmd"]);
});

test("a failure ends with its line, what was found, and a command that repeats it", async () => {
  using home = withStandIn({
    "it's [1].qmd": page("Hello wold", "Hello world"),
    "b.qmd": page(""),
  });
  const { code, stdout } = await home.plain([".", "--strict"]);
  assert.equal(code, 1);
  const closing = stdout.split("────")[3];
  assert.match(closing, /it's \[1\]\.qmd:5\n[^]*Hello wold/);
  assert.ok(closing.includes(`rerun: quarto-smoke 'it'\\''s [1].qmd' --strict`));
  assert.match(closing, /2 tests: 1 failed, 1 passed/);
  assert.ok(!stdout.includes("\x1b"));
});

test("an invalid spec fails its document alone, before any render", async () => {
  using home = withStandIn({ "a.qmd": page("").replace("Matches", "Matchs"), "b.qmd": page("") });
  const { statuses, renders, code } = await home.run(["."]);
  assert.deepEqual([code, statuses], [1, { "a.qmd": "failed", "b.qmd": "passed" }]);
  assert.deepEqual(renders.map(({ input }) => input), ["b.qmd"]);
  const listed = await home.run(["list", "."]);
  assert.deepEqual([listed.code, listed.statuses], [1, { "a.qmd": "failed", "b.qmd": "listed" }]);
  assert.deepEqual(listed.renders, []);
});

test("expect-failure turns a failure into a pass, and a pass into a failure", async () => {
  using home = withStandIn({
    "a.qmd": page("Text", "absent", "expect-failure: known"),
    "b.qmd": page("Text", "Text", "expect-failure: known"),
  });
  assert.deepEqual((await home.run(["."])).statuses, { "a.qmd": "passed", "b.qmd": "failed" });
});

test("--strict makes a filter's warning a failure", async () => {
  using home = withStandIn({ "a.qmd": page("DO say (W) Mind the gap") });
  const [lax, strict] = [await home.run(["."]), await home.run([".", "--strict"])];
  assert.deepEqual([lax.code, lax.tests[0].findings[0].severity], [0, "warning"]);
  assert.deepEqual([strict.code, strict.tests[0].findings[0].severity], [1, "error"]);
});

test("--retries marks a test that passes later as flaky", async () => {
  using home = withStandIn({ "b.qmd": page("DO fail") });
  home.write("a.qmd", page(`DO once ${home.machine.path("tried")}`));
  const { tests } = await home.run([".", "--cold", "--retries=2"]);
  assert.deepEqual(tests.map((t) => [t.status, t.attempts]), [["flaky", 2], ["failed", 3]]);
});

test("--fail-fast stops at the first failure and says what did not run", async () => {
  using home = withStandIn({ "a.qmd": page("DO fail"), "b.qmd": page("") });
  const { code, tests } = await home.run([".", "-n", "1", "--fail-fast"]);
  assert.equal(code, 1);
  assert.deepEqual([tests[1].status, tests[1].reason], [
    "skipped",
    "not run: stopped by --fail-fast",
  ]);
});

test("--failed reruns failures until they pass", async () => {
  using home = withStandIn({ "a.qmd": page("", "absent"), "b.qmd": page("") });
  await home.run(["."]);
  await home.run(["b.qmd"]);
  home.write("a.qmd", page(""));
  assert.deepEqual((await home.run(["--failed"])).statuses, { "a.qmd": "passed" });
  assert.equal((await home.run(["--failed"])).code, 2);
});

test("the longest test starts first, and a run records real timings", async () => {
  const entry = (name, s) => `./smoke/smoke-all.test.ts -- ${name}\n ${s} real 0 user 0 sys\n`;
  using home = withStandIn({
    "a.qmd": page(""),
    "b.qmd": page(""),
    "timing.txt": entry("a.qmd", 70) + entry("b.qmd", 90),
  });
  const { renders, tests } = await home.run([".", "-n=1", "--cold", "--update-timing"]);
  assert.deepEqual(renders.map(({ input }) => input), ["b.qmd", "a.qmd"]);
  assert.ok(tests.every(({ cpu }) => cpu.user > 0));
  assert.doesNotMatch(home.read("timing.txt"), / [79]0(\.0+)? real| 0(\.0+)? user/);
});

test("with no timings, a whole project starts before a single document", async () => {
  using home = withStandIn({
    "a.qmd": page(""),
    "site/_quarto.yml": "project: {}",
    "site/b.qmd": inProject(""),
  });
  const { renders } = await home.run([".", "-n=1", "--cold"]);
  assert.deepEqual(renders.map(({ args }) => args[1]), [".", "b.qmd", "a.qmd"]);
});

test("a run in which every test is skipped is no pass", async () => {
  using home = withStandIn({ "a.qmd": page("", "x", "requires: [julia]"), "b.qmd": page("") });
  const env = { PATH: "/usr/bin:/bin", QUARTO_JULIA: "" };
  const alone = await home.run(["a.qmd"], env);
  assert.deepEqual([alone.code, alone.tests[0].reason], [2, "requires julia, not found here"]);
  assert.equal((await home.run(["."], env)).code, 0);
});

test("--no-render checks the output that is there, and writes nothing", async () => {
  using home = withStandIn({ "a.qmd": page("", "old"), "a.html": "old", "b.qmd": page("") });
  const before = contentsOf(home.dir);
  const { statuses, renders } = await home.run([".", "--no-render"]);
  assert.deepEqual([statuses, renders], [{ "a.qmd": "passed", "b.qmd": "failed" }, []]);
  assert.deepEqual(contentsOf(home.dir), before);
});

test("--keep-outputs says where the output is, and --trace reaches Quarto", async () => {
  using home = withStandIn({ "a.qmd": page("Kept") });
  const { tests, renders } = await home.run(["a.qmd", "-k", "--trace"]);
  assert.match(readFileSync(tests[0].outputs, "utf8"), /Kept/);
  assert.ok(renders[0].args.includes("--trace"));
  assert.deepEqual(Object.keys(contentsOf(home.dir)), ["a.qmd"]);
});

test("--in-place renders in the tree, one at a time in a folder, and cleans up as asked", async () => {
  const cleans = page("DO sleep\nDO write junk.txt").replace(
    "    html:\n",
    "$&      postRenderCleanup: [junk.txt]\n",
  );
  using home = withStandIn({ "a.qmd": cleans, "b.qmd": page("DO sleep") });
  const { code, tests: [a, b] } = await home.run([".", "--in-place", "-n=2"]);
  assert.equal(code, 0);
  assert.ok(b.start >= a.start + a.seconds - 0.002);
  assert.deepEqual(Object.keys(contentsOf(home.dir)).sort(), [
    "a.html",
    "a.qmd",
    "b.html",
    "b.qmd",
  ]);
});

test("a .venv beside the tests is used unless it is turned off", async () => {
  using home = withStandIn({
    "tests/.venv/bin/python": "",
    "tests/a.qmd": page("ENV PATH", "=[^:]*\\.venv/bin:"),
  });
  assert.equal((await home.run([])).code, 0);
  assert.equal((await home.run([], { QUARTO_TESTS_FORCE_NO_VENV: "true" })).code, 1);
});

test("kernels share their bytecode outside an environment that has none, and else write none", async () => {
  const kernel = "tests/.venv/lib/python3.13/site-packages/ipykernel";
  const asked = "ENV PYTHONPYCACHEPREFIX\nENV PYTHONDONTWRITEBYTECODE";
  using home = withStandIn({
    [`${kernel}/__init__.py`]: "",
    "tests/shared.qmd": page(
      asked,
      "PREFIX=[^;]*quarto-smoke-run-[^;]*/bytecode;[^1]*BYTECODE=[^1]",
    ),
    "tests/none.qmd": page(asked, "PREFIX=[^/]*BYTECODE=1;"),
  });
  const passed = async (env) =>
    (await home.run([], env)).tests.filter(({ status }) => status === "passed").map(({ file }) =>
      file
    );
  assert.deepEqual(await passed(), ["tests/shared.qmd"]);
  assert.deepEqual(await passed({ PYTHONPYCACHEPREFIX: "theirs" }), ["tests/none.qmd"]);
  home.write(`${kernel}/__pycache__/__init__.cpython-313.pyc`, "");
  assert.deepEqual(await passed(), ["tests/none.qmd"]);
});

test("the project's configuration gives flags their defaults", async () => {
  using home = withStandIn({
    ".quarto-smoke.yml": "quarto-smoke:\n  defaults:\n    strict: true\n    profile: [a, b]\n",
    "a.qmd": page("DO say (W) Careful\nENV QUARTO_PROFILE", "=a,b;"),
  });
  const warnedOnly = await home.run(["."]);
  assert.deepEqual([warnedOnly.code, warnedOnly.tests[0].findings.length], [1, 1]);
  assert.equal((await home.run([".", "--no-defaults", "--profile=a,b"])).code, 0);
  home.write(".quarto-smoke.yml", "quarto-smoke:\n  defaults:\n    strikt: true\n");
  const { code, stderr } = await home.run(["."]);
  assert.equal(code, 2);
  assert.match(stderr, /\.quarto-smoke\.yml:3: [^]*Did you mean "strict"/);
});
