import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { withCheckout } from "../checkout.ts";
import { smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { NO_SHELL, page, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });
const A = "docs/smoke-all/a.qmd";
const suite = (body, imports = "") => `${imports}\nDeno.test("it", async () => { ${body} });`;
const must = (condition) => `if (!(${condition})) throw new Error(${JSON.stringify(condition)});`;
const timed = (...names) => names.map((name) => `${name}\n 1 real 1 user 0 sys\n`).join("");

test("a plan holds the suites, but not the wrapper or what the suites work on", async () => {
  using home = withCheckout({
    [A]: page(""),
    "docs/fixture.qmd": "",
    "unit/deep/u.test.ts": "",
    "integration/i.test.ts": "",
    "smoke/s.test.ts": "",
    "smoke/README.md": "",
  });
  const planned = async (args, folder) =>
    (await home.plain([...args, "--json-for-ci"], {}, folder)).json().flat().sort();
  const all = ["./integration/i.test.ts", "./smoke/s.test.ts", "./unit/deep/u.test.ts", A];
  assert.deepEqual(await planned([]), all);
  assert.deepEqual(await planned([], "."), all.map((name) => name.replace(/\w/, "tests/$&")));
  assert.deepEqual(await planned(["smoke/s.test.ts", "smoke/smoke-all.test.ts"]), [all[1], A]);
});

test("a timed test that a run with no path leaves out is named", async () => {
  const wrapper = "./smoke/smoke-all.test.ts";
  using home = withCheckout({
    [A]: page(""),
    "smoke/s.test.ts": "",
    "other/o.test.ts": "",
    "timing.txt": timed("./other/o.test.ts", "./gone.test.ts", wrapper, `${wrapper} -- ${A}`),
  });
  const { stderr } = await home.plain(["--dry-run", "--filter=s.test"]);
  assert.match(stderr, /timing.txt names 1 test file .* leaves out: other\/o.test.ts\n/);
  assert.doesNotMatch((await home.plain(["--dry-run", "smoke"])).stderr, /warning/);
});

test("a checkout's suites get its Deno, import map, flags, variables and folder", async () => {
  const body = [
    'word === "first" && typeof Deno.openKv === "function" && new RegExp("a", "l")',
    'Deno.env.get("OWN_DENO") && Deno.env.get("QUARTO_DEBUG") === "true"',
    'Deno.env.get("QUARTO_SHARE_PATH") === Deno.realPathSync("../src/resources")',
    'Deno.env.get("PATH").startsWith(Deno.realPathSync("../package/dist/bin"))',
  ].map(must).join("\n");
  using home = withCheckout({
    "unit/a.test.ts": suite(body, 'import { word } from "word";'),
    "unit/b.test.ts": suite(must("false")),
  });
  const deno = "package/dist/bin/tools/deno";
  Deno.removeSync(home.path(deno));
  home.write(deno, `#!/bin/sh\nOWN_DENO=1 exec "${Deno.execPath()}" "$@"`);
  Deno.chmodSync(home.path(deno), 0o755);
  const { tests } = await home.run([], { QUARTO_DENO_EXTRA_OPTIONS: "--no-check" }, ".");
  assert.deepEqual(tests.map(({ findings }) => findings.map(({ line }) => line)), [[], [2]]);
});

const CLAIMS_A_FILE = suite(`Deno.writeTextFileSync("claim", "", { createNew: true });
  await new Promise((done) => setTimeout(done, 200));
  Deno.removeSync("claim");`);

function assertOneByOne(tests) {
  assert.deepEqual(new Set(tests.map(({ status }) => status)), new Set(["passed"]));
  tests.toSorted((a, b) => a.start - b.start).reduce((earlier, later) => {
    assert.ok(earlier.start + earlier.seconds <= later.start + 0.002, `${later.name} overlaps`);
    return later;
  });
}

test("a checkout's suites each have the tree to themselves", async () => {
  const suites = { "smoke/a.test.ts": CLAIMS_A_FILE, "smoke/b.test.ts": CLAIMS_A_FILE };
  using home = withCheckout({ [A]: page("DO sleep"), ...suites });
  assertOneByOne((await home.run(["-n=3"])).tests);
});

test("the settings give suites a Deno, an import map, flags, variables and turns", async () => {
  const body = must('one === 1 && Deno.env.get("A") === "b=c" && Deno.env.get("OWN_DENO")') +
    must("Deno.openKv && hasQuarto");
  using home = scratch({
    ".quarto-smoke.yml": `quarto-smoke:
  defaults:
    suite-deno: tools/deno
    suite-import-map: lib/map.json
    suite-flag: [--unstable-kv, --no-check, --no-lock]
    suite-env: [A=b=c]
    serial-suites: true`,
    "tools/deno": `#!/bin/sh\nOWN_DENO=1 exec "${Deno.execPath()}" "$@"`,
    "lib/map.json": '\ufeff{ "imports": { "mine/": "./" } }',
    "lib/one.ts": "export const one: string = 1;",
    "my tests/a.test.ts": CLAIMS_A_FILE,
    "my tests/b.test.ts": CLAIMS_A_FILE +
      suite(body, 'import { one } from "mine/one.ts"; import { hasQuarto } from "quarto-smoke";'),
  });
  Deno.chmodSync(home.path("tools/deno"), 0o755);
  const run = (...args) => smoke([".", "-n=2", ...args], { cwd: home.path("my tests") });
  assertOneByOne((await run("--reporter=json")).json().tests);
  const wrong = {
    "--suite-deno=absent": /Cannot find Deno at/,
    "--suite-import-map=../lib/one.ts": /Cannot read the import map/,
    "--suite-env=A": /NAME=VALUE/,
    "--suite-flag=--seed 1": /one flag at a time/,
  };
  for (const [flag, message] of Object.entries(wrong)) {
    const { code, stdout, stderr } = await run(flag);
    assert.notEqual(code, 0);
    assert.match(stdout + stderr, message);
  }
});

test("--allow-all-skipped passes a skipped document and an empty suite, and no failure", async () => {
  using home = withCheckout({
    [A]: page("", "x", "skip: true"),
    "unit/empty.test.ts": "",
    "unit/broken.test.ts": "import 'absent';",
  });
  const status = async (...args) => (await home.plain(args)).code;
  assert.deepEqual([await status(A), await status("unit/empty.test.ts")], [2, 1]);
  home.write("tests/.quarto-smoke.yml", "quarto-smoke: { defaults: { allow-all-skipped: true } }");
  assert.deepEqual([await status(A, "unit/empty.test.ts"), await status("unit")], [0, 1]);
});

test("QUARTO_TEST_TIMING may say yes or no", async () => {
  using home = withStandIn({ "a.qmd": page("") });
  const written = async (QUARTO_TEST_TIMING) => {
    await home.run(["a.qmd"], { QUARTO_TEST_TIMING });
    return ["true", "false", "timing.txt"].filter((name) => existsSync(home.path(name)));
  };
  assert.deepEqual([await written("false"), await written("true")], [[], ["timing.txt"]]);
});
