import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { environment, finish, onPath, ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { NO_SHELL, page, withStandIn } from "../stand_in.ts";
import { lacks } from "../tools.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL || lacks("pwsh") });
const SCRIPT = readFileSync(join(ROOT, "run-tests.ps1"), "utf8");

function pwsh(args, cwd, env) {
  return finish(
    new Deno.Command(onPath("pwsh"), {
      ...{ args: ["-NoProfile", ...args], cwd, stdout: "piped", stderr: "piped", clearEnv: true },
      env: environment({ QUARTO_TESTS_NO_CONFIG: "1", POWERSHELL_TELEMETRY_OPTOUT: "1", ...env }),
    }).spawn(),
  );
}

/** A copy of the launcher, and a program that prints its arguments and exits with 3. */
function launcherWith(program, path) {
  const home = scratch({ "run-tests.ps1": SCRIPT, "package-lock.json": "{}", [path]: program });
  Deno.chmodSync(home.path(path), 0o755);
  return home;
}

const ECHO = '#!/bin/sh\nshift 4; printf "<%s>" "$@"; exit 3';

test("run-tests.ps1 passes arguments as typed, and gives back the status and the session", async () => {
  using home = launcherWith(ECHO, "node_modules/deno/deno");
  const words = ["--profile=a,b", "--reporter=json:f.json", "*.json", 'a "b" $c', "1.10", "-n=4"];
  const expected = words.map((word) => `<${word}>`).join("");
  const file = await pwsh(["-File", "run-tests.ps1", ...words], home.dir);
  assert.deepEqual([file.code, file.stdout], [3, expected]);
  const typed = `./run-tests.ps1 --profile=a,b --reporter=json:f.json '*.json' 'a "b" $c' 1.10 -n=4
    $list = 'x', 'y'; & ./run-tests.ps1 $list --profile a,b
    "$LASTEXITCODE $env:DENO_DIR $(Test-Path env:QUARTO_SMOKE_LAUNCHER)"`;
  const prompt = await pwsh(["-Command", typed], home.dir, { DENO_DIR: "mine" });
  assert.equal(prompt.stdout, `${expected}<x><y><--profile><a,b>3 mine False\n`);
});

test("run-tests.ps1 exits 2, with a remedy, when it cannot get Deno", async () => {
  using home = launcherWith("#!/bin/sh\necho deno 2.4.5", "old/deno");
  home.write("failing/npm", "#!/bin/sh\nexit 1");
  Deno.chmodSync(home.path("failing/npm"), 0o755);
  const calls = [
    ["none", "1", /Cannot find Deno 2.7/],
    ["old", "1", /Cannot find Deno 2.7/],
    ["none", undefined, /npm was not found/],
    ["failing", undefined, /npm failed/],
  ];
  for (const [folder, QUARTO_TESTS_NO_CONFIG, message] of calls) {
    const line = `$env:PATH = '${home.path(folder)}'; ./run-tests.ps1; exit $LASTEXITCODE`;
    const { code, stderr } = await pwsh(["-Command", line], home.dir, { QUARTO_TESTS_NO_CONFIG });
    assert.equal(code, 2);
    assert.match(stderr, new RegExp(`${message.source}.*\n  fix: `));
  }
});

test("the command that run-tests.ps1 gives for a rerun works in PowerShell", async () => {
  using home = withStandIn({ "it's.qmd": page("", "absent") });
  Deno.symlinkSync(join(ROOT, "run-tests.ps1"), home.path("my launcher.ps1"));
  const run = (line) => pwsh(["-Command", `${line}; exit $LASTEXITCODE`], home.dir, home.env);
  const first = await run("& './my launcher.ps1' . --cold --profile=a,b");
  const [, rerun] = /rerun: (.*)/.exec(first.stdout);
  assert.equal(rerun, `& '${home.path("my launcher.ps1")}' 'it''s.qmd' '--profile=a,b'`);
  assert.deepEqual([first.code, (await run(rerun)).code], [1, 1]);
});
