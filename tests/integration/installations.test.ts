import assert from "node:assert/strict";
import { delimiter } from "node:path";
import { environment } from "../command.ts";
import { NO_SHELL, page, withStandIn } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });
const mustFail = (body) => `---\n_quarto:\n  tests:\n    html: {shouldError: true}\n---\n${body}\n`;

function program({ machine }, name, text) {
  machine.write(name, `#!/bin/sh\n${text}\n`);
  Deno.chmodSync(machine.path(name), 0o755);
  return machine.path(name);
}

/** A Quarto laid out as conda lays it out, which works only with its variables. */
function conda(home, name, more = "") {
  const [{ machine }, prefix] = [home, home.machine.path(name)];
  const variables = {
    QUARTO_DENO: Deno.execPath(),
    QUARTO_DENO_DOM: "/where/it/was/built.so",
    QUARTO_PANDOC: `${prefix}/bin/pandoc`,
    QUARTO_SHARE_PATH: `${prefix}/share/quarto`,
    QUARTO_CONDA_PREFIX: prefix,
    ...more && { [more]: `${prefix}/more` },
  };
  const script = Object.entries(variables).map((pair) => `  export ${pair.join("=")}\n`).join("");
  machine.write(`${name}/etc/conda/activate.d/quarto.sh`, script);
  machine.write(
    `${name}/etc/conda/activate.d/deno_dom.sh`,
    'export DENO_DOM_PLUGIN="${CONDA_PREFIX}/lib/dom.so"\n',
  );
  machine.write(`${name}/bin/quarto.js`, machine.read("bin/quarto.js"));
  const launcher = program(
    home,
    `${name}/bin/quarto`,
    `case $1 in\n--version) echo 1.9.38 ;;\n` +
      `--paths) echo "${prefix}/bin"; echo "\${QUARTO_SHARE_PATH:-${prefix}/share}" ;;\n` +
      `*) "$QUARTO_DENO" run -A --no-config "${prefix}/bin/quarto.js" "$@" ;;\nesac`,
  );
  return { prefix, variables, launcher };
}

test("a conda Quarto on PATH that is not activated says so, and the advice works", async () => {
  using home = withStandIn({ "a.qmd": page("A") });
  const { prefix, variables } = conda(home, "one");
  const env = { QUARTO_PATH: undefined, PATH: `${prefix}/bin${delimiter}${environment().PATH}` };
  const { code, stderr } = await home.run(["a.qmd"], env);
  assert.equal(code, 2);
  assert.match(stderr, /conda environment is not activated/);
  assert.equal((await home.run(["a.qmd", /--quarto=[^,]+/.exec(stderr)[0]], env)).code, 0);
  assert.equal((await home.run(["a.qmd"], { ...env, ...variables })).code, 0);
});

test("a Quarto that is named gets its own variables, and none of another conda's", async () => {
  const shown = "ENV QUARTO_PANDOC\nENV QUARTO_TYPST\nENV QUARTO_DENO_DOM";
  using home = withStandIn({
    "a.qmd": page(shown, "/two/bin/pandoc;\\sQUARTO_TYPST=;\\s.*/two/lib/dom.so;"),
    "b.qmd": page(shown, "PANDOC=;\\sQUARTO_TYPST=;"),
  });
  const [{ variables }, { prefix }] = [conda(home, "one", "QUARTO_TYPST"), conda(home, "two")];
  assert.equal((await home.run(["a.qmd", `--quarto=${prefix}`], variables)).code, 0);
  assert.equal((await home.run(["b.qmd"], variables)).code, 0);
});

test("a warning at Quarto 1.4's level WARNING fails a test, warm and cold", async () => {
  using home = withStandIn({ "a.qmd": page("DO warn Careful") });
  home.machine.write(
    "bin/quarto.js",
    home.machine.read("bin/quarto.js").replaceAll("WARN", "WARNING"),
  );
  const { rules, renders } = await home.run(["a.qmd"]);
  assert.deepEqual(rules, ["noErrorsOrWarnings"]);
  assert.deepEqual(renders.map(({ isWarm }) => isWarm), [true, false]);
});

const SILENT = {
  "bad.qmd": page("DO write bad.html\nDO exit", "overwritten"),
  "expected.qmd": mustFail("DO exit"),
  "good.qmd": page("A"),
};

test("a wrapper that always exits 0 hides no failure, even one that logs no error", async () => {
  using home = withStandIn({ ...SILENT, "quiet.qmd": mustFail("DO nothing") });
  const { launcher, variables } = conda(home, "one");
  const wrapper = program(home, "pip/quarto", `"${launcher}" "$@"\nexit 0`);
  const { statuses, rules } = await home.run([".", `--quarto=${wrapper}`], variables);
  assert.deepEqual(Object.values(statuses), ["failed", "passed", "passed", "failed"]);
  assert.deepEqual(rules, ["render-failed"]);
});

test("where the status cannot be had, a render must say that it finished", async () => {
  using home = withStandIn(SILENT);
  const wrapper = program(home, "pip/quarto", `"${home.env.QUARTO_PATH}" "$@"\nexit 0`);
  const { statuses, tests } = await home.run([".", `--quarto=${wrapper}`]);
  assert.deepEqual(Object.values(statuses), ["failed", "passed", "passed"]);
  assert.match(tests[0].findings[0].detail, /wrapper around Quarto exits 0 whatever happens/);
});

test("a wrapper that keeps the status is believed", async () => {
  using home = withStandIn({ "a.qmd": page("DO write a.html\nDO nothing", "overwritten") });
  const wrapper = program(home, "own/quarto", `exec "${home.env.QUARTO_PATH}" "$@"`);
  assert.equal((await home.run([".", `--quarto=${wrapper}`])).code, 0);
});
