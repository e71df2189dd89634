import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { validateAction } from "@action-validator/core";
import { parse } from "yaml";
import { finish, QUARTO, QUARTO_ENV, ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const ACTION = Deno.readTextFileSync(join(ROOT, "action.yml"));
const SHIPPED = [
  "runner",
  "package.json",
  "package-lock.json",
  "deno.json",
  "LICENSE",
  ".gitignore",
];
const NPM_INSTALL = ["npm", "install", "--prefer-offline", "--no-audit", "--no-fund"];

const spec = (selector) =>
  `---\n_quarto:\n  tests:\n    html:\n      ensureHtmlElements: [[${selector}]]\n---\n\n**Hi**\n`;
const PROJECT = {
  "package.json": "{}",
  "tests/good one.qmd": spec("strong"),
  "bad.qmd": spec("blink"),
  "tests/a.test.ts": `import { ensureHtmlElements, testRender } from "quarto-smoke";
// @ts-expect-error: without types, this line would be no error.
export const wrong = () => testRender(1);
testRender("bad.qmd", "html", false, [ensureHtmlElements("bad.html", ["strong"])]);`,
};

function launch([command, ...args], cwd, more = {}, detached = false) {
  const inherited = Object.entries(Deno.env.toObject())
    .filter(([name]) => !/^(QUARTO_|GITHUB_)/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    QUARTO_SMOKE_CACHE: join(cwd, ".cache"),
    ...more,
  };
  const pipes = { stdin: "null", stdout: "piped", stderr: "piped" };
  return new Deno.Command(command, { args, cwd, env, clearEnv: true, detached, ...pipes }).spawn();
}

async function expect(code, words, cwd, env) {
  const ended = await finish(launch(words, cwd, env));
  assert.equal(ended.code, code, `${words.join(" ")}\n${ended.stdout}${ended.stderr}`);
  return ended;
}

async function doesItsJob(program, { dir }, env = {}) {
  const run = await expect(0, [program, "--renderer=pandoc", "--reporter=json"], dir, env);
  assert.deepEqual(run.json().tests.map(({ status }) => status), ["passed", "passed"]);
  await expect(1, [program, "--renderer=pandoc", "bad.qmd"], dir, env);
  await expect(2, [program, "--nonsense"], dir, env);
}

/** A terminal signals the whole group; a script signals the one process that it started. */
async function stopsOnCtrlC(program, project, target) {
  project.write("hangs.test.ts", "for (;;);");
  const child = launch([program, "--renderer=pandoc", "hangs.test.ts"], project.dir, {}, true);
  const reader = child.stdout.getReader();
  await reader.read();
  reader.releaseLock();
  process.kill(target(child.pid), "SIGINT");
  const { code, stdout, stderr } = await finish(child);
  assert.equal(code, 130, stdout + stderr);
  assert.match(stdout, /Summary|nterrupted/);
}

Deno.test("action.yml is valid, and pastes no input into a script", () => {
  assert.deepEqual(validateAction(ACTION).errors, []);
  for (const { run } of parse(ACTION).runs.steps) assert.doesNotMatch(run, /\$\{\{/);
});

Deno.test({
  name: "Every way to install gives a working program",
  ignore: Deno.build.os === "windows",
  async fn(t) {
    using clone = scratch();
    for (const name of SHIPPED) cpSync(join(ROOT, name), clone.path(name), { recursive: true });
    const git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com"];
    for (const words of [["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]]) {
      await expect(0, [...git, ...words], clone.dir);
    }

    await t.step("the action's steps", async () => {
      using project = scratch(PROJECT);
      const [install, run] = parse(ACTION).runs.steps;
      const step = (code, { run }, inputs) =>
        expect(code, ["bash", "-eo", "pipefail", "-c", run], project.dir, {
          GITHUB_ACTION_PATH: clone.dir,
          INPUT_COMMAND: "run",
          INPUT_FLAGS: "--renderer=pandoc\n-n=1",
          ...inputs,
        });
      await step(0, install);
      await step(0, run, { INPUT_PATHS: "tests/good one.qmd\n" });
      await step(1, run, { INPUT_PATHS: "tests/good one.qmd\nbad.qmd" });
      await step(2, run, { INPUT_PATHS: "$(touch ran)" });
      assert.ok(!readdirSync(project.dir).includes("ran"));
    });

    await t.step("npm pack", async () => {
      using project = scratch({ ...PROJECT, "deno.json": '{ "imports": { "yaml": "./no.ts" } }' });
      await expect(0, ["npm", "pack", "--pack-destination", project.dir], clone.dir);
      const archive = readdirSync(project.dir).find((name) => name.endsWith(".tgz"));
      await expect(0, [...NPM_INSTALL, "--ignore-scripts", `./${archive}`], project.dir);
      assert.ok(existsSync(project.path("node_modules/quarto-smoke/dist/mod.js")), "not built");
      const program = project.path("node_modules/.bin/quarto-smoke");
      await doesItsJob(program, project);
      await stopsOnCtrlC(program, project, (pid) => pid);
      await stopsOnCtrlC(program, project, (pid) => -pid);
      assert.ok(!readdirSync(project.dir).includes("deno.lock"));
      if (lacks("quarto")) return;
      const doctor = [program, "doctor", `--quarto=${QUARTO}`];
      const { stdout } = await expect(0, doctor, project.dir, QUARTO_ENV);
      assert.match(stdout, /ok +Warm workers/);
      if (!lacks("chromium")) assert.match(stdout, /ok +Browser/);
    });

    await t.step("a git URL, with --global", async () => {
      using project = scratch(PROJECT);
      using logs = scratch();
      const url = `git+${pathToFileURL(clone.dir)}`;
      const global = ["--global", "--prefix", project.path(".npm"), "--logs-dir", logs.dir];
      for (const flags of [["--install-links"], []]) {
        await expect(0, [...NPM_INSTALL, ...global, ...flags, url], project.dir);
      }
      // Each npm writes one log. One that prepares the clone would race the first for the folder.
      assert.equal(readdirSync(logs.dir).length, 2, "npm started another npm");
      Deno.removeSync(project.path("package.json"));
      await doesItsJob(project.path(".npm/bin/quarto-smoke"), project);
    });

    await t.step("deno install", async () => {
      using project = scratch(PROJECT);
      const flags = ["-g", "-A", "--root", project.path(".deno"), "--name", "quarto-smoke"];
      await expect(0, [Deno.execPath(), "install", ...flags, "runner/cli/main.ts"], clone.dir);
      const PATH = [dirname(Deno.execPath()), Deno.env.get("PATH")].join(delimiter);
      await doesItsJob(project.path(".deno/bin/quarto-smoke"), project, { PATH });
    });
  },
});
