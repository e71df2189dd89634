import assert from "node:assert/strict";
import { join } from "node:path";
import { validateWorkflow } from "@action-validator/core";
import { parse } from "yaml";
import { finish, QUARTO, ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";

const FOLDER = join(ROOT, ".github/workflows");
const workflows = Object.fromEntries(
  [...Deno.readDirSync(FOLDER)].map((
    { name },
  ) => [name, Deno.readTextFileSync(join(FOLDER, name))]),
);
const { jobs } = parse(workflows["smoke.yml"]);

Deno.test("The workflows are valid, and paste no expression into a script", () => {
  for (const [name, text] of Object.entries(workflows)) {
    assert.deepEqual(validateWorkflow(text).errors, [], name);
    const steps = Object.values(parse(text).jobs).flatMap((job) => job.steps ?? []);
    assert.deepEqual(steps.filter(({ run }) => run?.includes("${{")), [], name);
  }
  const misspelt = workflows["smoke.yml"].replace("runs-on", "runs_on");
  assert.notDeepEqual(validateWorkflow(misspelt).errors, []);
});

Deno.test("Windows runs a shard with the same flags as Linux, and each system is merged", () => {
  const flags = (id) =>
    jobs.shard.steps.find((step) => step.id === id).run.replace(/"|env:/g, "").split(" ").slice(1);
  assert.deepEqual(flags("windows"), flags("linux"));
  assert.ok(flags("linux").includes("--renderer=quarto"));
  assert.deepEqual(jobs.merge.strategy.matrix.os, jobs.shard.strategy.matrix.os);
});

const document = (selector, run = "") =>
  `---\ntitle: A\n_quarto:\n  tests:\n    html:\n      ensureHtmlElements:\n` +
  `        - ["${selector}"]\n${run}---\n\nSome *stress*.\n`;
const SUITE = 'Deno.test("It runs", () => {});\n';

/** Runs one step's script as the Actions runner would, in a small repository. */
function runStep(dir, job, id, matrixJob = {}) {
  const env = Object.entries(jobs[job].env ?? {})
    .map((
      [name, text],
    ) => [name, text.replace(/\$\{\{ matrix\.job\.(\w+) \}\}/g, (_, key) => matrixJob[key])]);
  const script = jobs[job].steps.find((step) => step.id === id).run;
  return finish(new Deno.Command("bash", {
    args: ["-e", "-c", QUARTO ? script : script.replace("--renderer=quarto", "--renderer=pandoc")],
    cwd: dir.dir,
    env: {
      ...Object.fromEntries(env),
      GITHUB_ACTIONS: "true",
      GITHUB_WORKSPACE: dir.dir,
      GITHUB_OUTPUT: dir.path("output"),
      GITHUB_STEP_SUMMARY: dir.path("summary.md"),
      QUARTO_SMOKE_CACHE: dir.path(".cache"),
      QUARTO_TESTS_NO_CONFIG: "true",
    },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn());
}

Deno.test("The workflow's plan, shard and merge commands work together", {
  ignore: Deno.build.os === "windows",
}, async (t) => {
  using dir = scratch({
    "docs/smoke-all/a b.qmd": document("em"),
    "tests/one.test.ts": SUITE,
    "tests/two.test.ts": SUITE,
    "timing.txt": "./tests/gone.test.ts\n        1.00 real 1.00 user 1.00 sys\n",
  });
  Deno.symlinkSync(join(ROOT, "run-tests.sh"), dir.path("run-tests.sh"));
  const passes = async (running) => {
    const { code, stdout, stderr } = await running;
    assert.equal(code, 0, stdout + stderr);
  };
  await passes(runStep(dir, "plan", "plan"));
  const { include } = JSON.parse(/^matrix=(.*)\n$/.exec(dir.read("output"))[1]);
  assert.equal(include.length, 3);
  for (const job of include) await passes(runStep(dir, "shard", "linux", job));
  const planned = dir.read("timing.txt");

  await t.step("whole shards give one passing report, and fresh timings", async () => {
    await passes(runStep(dir, "merge", "merge"));
    const { tests } = JSON.parse(dir.read("report.json"));
    assert.deepEqual(tests.map(({ status }) => status), ["passed", "passed", "passed"]);
    assert.match(dir.read("report.html"), /<h1>3 tests passed/);
    assert.match(dir.read("junit.xml"), /<testsuites [^>]*tests="3" failures="0"/);
    assert.deepEqual(dir.read("timing.txt").match(/^\S.*/gm), [
      "./smoke/smoke-all.test.ts -- docs/smoke-all/a b.qmd",
      "./tests/one.test.ts",
      "./tests/two.test.ts",
    ]);
  });

  await t.step("a failure is annotated on its line, and a withheld shard is named", async () => {
    dir.write("timing.txt", planned);
    dir.write("docs/smoke-all/a b.qmd", document("table", "    run: { render: false }\n"));
    dir.write("docs/smoke-all/a b.html", "<p>No table</p>");
    assert.equal((await runStep(dir, "shard", "linux", include[0])).code, 1);
    Deno.removeSync(dir.path("reports/shard-2.json"));
    const { code, stdout } = await runStep(dir, "merge", "merge");
    assert.equal(code, 1);
    assert.match(stdout, /^::error file=docs\/smoke-all\/a b\.qmd,line=7,/m);
    assert.match(stdout, /^::error .*shard 2\/3 is missing.*tests\/one\.test\.ts/m);
    assert.match(dir.read("summary.md"), /❌.*2 failed, 1 passed/);
  });
});
