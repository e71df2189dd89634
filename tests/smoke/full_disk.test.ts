// A full temporary folder and a read-only home are named as the cause, and the fix works.
import assert from "node:assert/strict";
import { join } from "node:path";
import { environment, finish, onPath, QUARTO, ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { page } from "../stand_in.ts";
import { lacks } from "../tools.ts";

const LAUNCHER = join(ROOT, "run-tests.sh");
const UNSHARE = onPath("unshare");
const PRIVATE_MOUNTS = ["--mount", "--map-root-user"];
const canMount = () =>
  UNSHARE &&
  new Deno.Command(UNSHARE, { args: [...PRIVATE_MOUNTS, "true"], stderr: "null" }).outputSync()
    .success;
const ignore = lacks("quarto") || !canMount();

const FILES = {
  "site/_quarto.yml": "project: {type: website}\n",
  "site/index.qmd": page("Water", "Water"),
  "mounted/.keep": "",
};

/** Runs the launcher once the shell commands in `mount` have prepared the folder "$MOUNTED". */
function runAfter(mount, home, args, env) {
  const command = new Deno.Command(UNSHARE, {
    args: [...PRIVATE_MOUNTS, "sh", "-ec", `${mount}; exec "$@"`, "sh", LAUNCHER, ...args],
    cwd: home.path("site"),
    clearEnv: true,
    env: environment({ QUARTO_PATH: QUARTO, MOUNTED: home.path("mounted"), ...env }),
    stdout: "piped",
    stderr: "piped",
  });
  return finish(command.spawn());
}

const SMALL = 'mount -t tmpfs -o size=300k none "$MOUNTED"';
const FULL = `${SMALL}; cat /dev/zero >"$MOUNTED/fill" 2>/dev/null || true`;
const READ_ONLY = 'mount --bind "$MOUNTED" "$MOUNTED"; mount -o remount,ro,bind "$MOUNTED"';

Deno.test("a full TMPDIR is named, at the start or during a render", { ignore }, async () => {
  using home = scratch(FILES);
  const env = { TMPDIR: home.path("mounted") };
  for (const command of ["index.qmd", "site", "doctor"]) {
    const { code, stderr } = await runAfter(FULL, home, [command], env);
    assert.equal(code, 2);
    assert.match(
      stderr,
      /sandbox in ".*mounted": .*no space left.*\n.*point TMPDIR at another/i,
    );
  }
  const { code, stdout } = await runAfter(SMALL, home, ["index.qmd"], env);
  assert.equal(code, 1);
  assert.match(stdout, /could not run here: .*(no space|is full).*\n.*point TMPDIR at/i);
});

Deno.test("a read-only home is named, and the fix works", { ignore }, async () => {
  using home = scratch(FILES);
  const env = { HOME: home.path("mounted"), XDG_CACHE_HOME: undefined, XDG_DATA_HOME: undefined };
  const named = /home folder is read-only.*mounted[^]*point XDG_CACHE_HOME and XDG_DATA_HOME at/;
  assert.match((await runAfter(READ_ONLY, home, ["doctor"], env)).stdout, named);
  const site = await runAfter(READ_ONLY, home, ["site"], env);
  assert.equal(site.code, 1);
  assert.match(site.stdout, named);
  assert.doesNotMatch(site.stdout, /Warm workers are off|installation/);

  // With Quarto's folders in place, it fails later, and its message names no file.
  home.write("mounted/.cache/quarto/sass/.keep", "");
  home.write("mounted/.local/share/quarto/logs/.keep", "");
  assert.match((await runAfter(READ_ONLY, home, ["index.qmd", "--cold"], env)).stdout, named);

  const advised = { XDG_CACHE_HOME: home.path("other"), XDG_DATA_HOME: home.path("other") };
  const fixed = await runAfter(READ_ONLY, home, ["index.qmd"], { ...env, ...advised });
  assert.equal(fixed.code, 0, fixed.stdout);
});
