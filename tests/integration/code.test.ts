import assert from "node:assert/strict";
import { NO_SHELL, page, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });
const cell = (language, code = "1") => `\`\`\`{${language}}\n${code}\n\`\`\`\n`;
const spec = (tests, body = "") => `---\n_quarto:\n  tests:\n    ${tests}\n---\n${body}\n`;
const mustFail = (body) => spec("html: {shouldError: default}", `DO fail\n\n${body}`);
const processes = (renders) => new Set(renders.map(({ pid }) => pid)).size;
const argsOf = ({ renders }, name) => renders.find(({ input }) => input === name).args.join(" ");

/** Makes the stand-in fail, in words that no list knows, on any document with an R cell. */
function breakR({ machine }) {
  const broken =
    'if (text.includes("{r}")) throw new Error("libR is damaged");\n  for (const [, when';
  machine.write(
    "bin/quarto.js",
    machine.read("bin/quarto.js").replace("for (const [, when", broken),
  );
}

function notebook(tests = "html: default") {
  const cells = [
    { cell_type: "raw", source: spec(tests).trim() },
    { cell_type: "code", source: "1 / 0", outputs: [] },
  ];
  return JSON.stringify({ cells, metadata: { kernelspec: { name: "python3" } } });
}

test("an expected failure counts only where a minimal document of its kind renders", async () => {
  using home = withStandIn({
    "a.qmd": mustFail(cell("r")),
    "b.qmd": spec("run: {expect-failure: known}", `{{< include _part.qmd >}}\n\nDO fail`),
    "_part.qmd": cell("r"),
    "c.qmd": mustFail(cell("python")),
    "d.qmd": mustFail(cell("python")),
  });
  breakR(home);
  const { statuses, tests, renders } = await home.run([".", "-n=1", "--cold", "--cache"]);
  assert.deepEqual(Object.values(statuses), ["failed", "failed", "passed", "passed"]);
  for (const { findings: [{ rule, message }] } of tests.slice(0, 2)) {
    assert.equal(rule, "machine");
    assert.match(message, /minimal knitr document.*libR is damaged/);
  }
  assert.equal(renders.filter(({ input }) => input === "trial.qmd").length, 2);
});

test("a suite's expected failure needs that proof too, and an ordinary failure none", async () => {
  using home = withStandIn({
    "a.qmd": page(cell("r")),
    "a.test.ts": 'import { shouldError, testQuartoCmd } from "quarto-smoke";\n' +
      'testQuartoCmd("render", ["a.qmd", "--toc"], [shouldError]);',
  });
  breakR(home);
  const suite = await home.run(["a.test.ts"]);
  assert.equal(suite.code, 1);
  assert.match(JSON.stringify(suite.tests), /minimal knitr document/);
  assert.match(argsOf(suite, "a.qmd"), /--no-execute-daemon/);
  const { renders } = await home.run(["a.qmd", "--cold"]);
  assert.deepEqual(renders.map(({ input }) => input), ["a.qmd"]);
});

test("projects with other variables get other warm workers, and no kernel is kept", async () => {
  const project = "project:\n  type: default\n";
  using home = withStandIn({
    "a/_quarto.yml": project,
    "a/one.qmd": page("ENV RSTUDIO\nENV VSCODE_PID", "RSTUDIO=;\\sVSCODE_PID=;"),
    "b/_quarto.yml": project,
    "b/two.qmd": page(""),
  });
  const editor = { RSTUDIO: "1", VSCODE_PID: "7" };
  const alike = await home.run([".", "-n=1"], editor);
  assert.deepEqual([alike.code, processes(alike.renders)], [0, 1]);
  assert.match(argsOf(alike, "one.qmd"), /--no-execute-daemon/);
  for (const name of ["_environment.local", ".python-version"]) {
    home.write(`b/${name}`, "QUARTO_PYTHON=/other/python\n");
    assert.equal(processes((await home.run([".", "-n=1"])).renders), 2);
    Deno.removeSync(home.path("b", name));
  }
});

test("a notebook that was not run says so, and --execute runs it every time", async () => {
  using home = withStandIn({ "n.ipynb": notebook(), "a.qmd": page("A") });
  const saved = await home.run([".", "--strict", "--cache"]);
  assert.equal(saved.code, 0);
  assert.deepEqual(saved.tests.map(({ reason }) => /code not run/.test(reason)), [false, true]);
  for (const _ of ["first", "again"]) {
    const ran = await home.run(["n.ipynb", "--execute", "--cache"]);
    assert.match(argsOf(ran, "n.ipynb"), / --execute\b/);
    assert.equal(ran.tests[0].reason, undefined);
  }
  assert.doesNotMatch(argsOf(await home.run(["a.qmd", "--execute"]), "a.qmd"), / --execute\b/);
});

test("--execute reaches suites and the rerun line, and needs Quarto", async () => {
  using home = withStandIn({
    "n.ipynb": notebook('html: {ensureFileRegexMatches: [["z{9}"]]}'),
    "a.test.ts": 'import { testRender } from "quarto-smoke";\ntestRender("n.ipynb", "html", true);',
  });
  assert.match(argsOf(await home.run(["a.test.ts", "--execute"]), "n.ipynb"), / --execute\b/);
  assert.match((await home.plain(["n.ipynb", "--execute"])).stdout, /rerun: .*--execute/);
  const { rules } = await home.run(["n.ipynb", "--execute", "--renderer=pandoc"]);
  assert.deepEqual(rules, ["needs-quarto"]);
});

test("params or frozen that would have no effect fail the test", async () => {
  using home = withStandIn({
    "a.qmd": spec("html: {params: {n: 1}}", "No code."),
    "b.qmd": spec("run: {params: {n: 1}}", cell("python")),
    "c.ipynb": notebook("run: {params: {n: 1}}"),
    "d.qmd": spec("run: {frozen: true}", cell("r")),
    "e.qmd": spec("html: {params: {n: 1}}", cell("python", "#| tags: [parameters]\nn = 0")),
  });
  const result = await home.run(["."]);
  const said = result.tests.map(({ findings }) => findings.map((f) => f.message + f.fix).join());
  [/runs no code/, /tags: \[parameters\]/, /enabled: true/, /no project freezes/, /^$/]
    .forEach((pattern, index) => assert.match(said[index], pattern));
  assert.match(argsOf(result, "e.qmd"), /--execute-params/);
});

test("requires: latex asks for the document's own pdf-engine", async () => {
  const needing = (engine) =>
    spec("html: {requires: latex}").replace("---\n", `---\npdf-engine: ${engine}\n`);
  using home = withStandIn({
    "a.qmd": needing("lualatex"),
    "b.qmd": needing("tectonic"),
    "bin/lualatex": "",
  });
  const PATH = [home.path("bin"), Deno.env.get("PATH")].join(":");
  const { tests } = await home.run(["a.qmd", "b.qmd"], { PATH, HOME: home.dir });
  assert.deepEqual(tests.map(({ reason }) => reason), [
    undefined,
    "requires the pdf-engine tectonic, not found here",
  ]);
});

test("requires under one format skips that test alone, and doctor says the same", async () => {
  using home = withStandIn({
    "_quarto.yml": "project:\n  type: default\n",
    "_environment": "QUARTO_JULIA=/absent/julia\n",
    "a.qmd": spec("html: default\n    html5: {requires: [julia, kernel: absent]}"),
  });
  const { tests } = await home.run(["a.qmd"], { QUARTO_JULIA: undefined });
  assert.deepEqual(tests.map(({ status, reason }) => [status, reason]), [
    ["passed", undefined],
    ["skipped", "requires julia and the Jupyter kernel absent, not found here"],
  ]);
  const { stdout } = await home.plain(["doctor", "a.qmd"]);
  assert.match(stdout, /1 of 2 .*\n +skipped +a\.qmd \(html5\): needs Julia .*kernel absent/);
});
