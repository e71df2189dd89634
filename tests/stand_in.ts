import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { finish, ROOT, start } from "./command.ts";
import { scratch } from "./scratch.ts";

/** The stand-in's launcher is a shell script. */
export const NO_SHELL = Deno.build.os === "windows";

/** A document whose HTML must match `regex`. `run` is YAML for `tests.run`. */
export function page(body, regex = "<p>", run = "") {
  return `---\n_quarto:\n  tests:\n${run && `    run: {${run}}\n`}    html:\n` +
    `      ensureFileRegexMatches: [[${JSON.stringify(regex)}]]\n---\n\n${body}\n`;
}

/** A user's folder holding `files`, with a stand-in Quarto, a cache and a TMPDIR of its own. */
export function withStandIn(files) {
  const tree = scratch(files);
  const machine = scratch({
    "bin/quarto.js": readFileSync(join(ROOT, "tests/fixtures/stand_in/quarto.js")),
    "bin/quarto": `#!/bin/sh\nbin=$(dirname "$0")\ncase $1 in\n--version) echo 1.10.18 ;;\n` +
      `--paths) echo "$bin"; echo "$bin" ;;\n` +
      `*) "$bin"/tools/*/deno run -A --no-config "$bin/quarto.js" "$@" ;;\nesac\n`,
    "calls": "",
  });
  Deno.chmodSync(machine.path("bin/quarto"), 0o755);
  Deno.mkdirSync(machine.path("bin/tools", Deno.build.arch), { recursive: true });
  Deno.symlinkSync(Deno.execPath(), machine.path("bin/tools", Deno.build.arch, "deno"));
  Deno.mkdirSync(machine.path("tmp"));
  const env = {
    QUARTO_PATH: machine.path("bin/quarto"),
    QUARTO_SMOKE_CACHE: machine.path("cache"),
    STAND_IN_CALLS: machine.path("calls"),
    TMPDIR: machine.path("tmp"),
  };
  const records = () => machine.read("calls").split("\n").filter(Boolean).map((l) => JSON.parse(l));
  const begin = (args, more = {}) => start(args, { cwd: tree.dir, env: { ...env, ...more } });
  return {
    ...tree,
    machine,
    env,
    start: begin,
    plain: (args, more) => finish(begin(args, more)),
    /** Runs with the JSON reporter. `renders` are the stand-in's calls during this run. */
    async run(args, more) {
      const before = records().length;
      const result = await finish(begin([...args, "--reporter=json"], more));
      const tests = result.stdout ? result.json().tests : [];
      const statuses = Object.fromEntries(tests.map((test) => [test.file, test.status]));
      const renders = records().slice(before).filter((record) => record.input);
      return { ...result, tests, statuses, renders, rules: tests[0]?.findings.map((f) => f.rule) };
    },
    pids: () => records().map((record) => record.pid ?? record.child),
    leftovers: () => readdirSync(machine.path("tmp")),
    [Symbol.dispose]() {
      tree[Symbol.dispose]();
      machine[Symbol.dispose]();
    },
  };
}

export function isAlive(pid) {
  const stat = `/proc/${pid}/stat`;
  try {
    process.kill(pid, 0);
    return !existsSync(stat) || !/\) Z /.test(readFileSync(stat, "utf8"));
  } catch {
    return false;
  }
}

/** Waits for something to become true. The bound only keeps a broken test from hanging. */
export async function until(isTrue) {
  for (let tries = 0; !isTrue(); tries++) {
    if (tries > 3000) throw new Error(`Never became true: ${isTrue}`);
    await new Promise((done) => setTimeout(done, 20));
  }
}

/** Every path under a folder, with each file's bytes. */
export function contentsOf(dir) {
  const entries = readdirSync(dir, { withFileTypes: true }).map((entry) => {
    const path = join(dir, entry.name);
    if (entry.isSymbolicLink()) return [entry.name, Deno.readLinkSync(path)];
    return [entry.name, entry.isDirectory() ? contentsOf(path) : readFileSync(path, "latin1")];
  });
  return Object.fromEntries(entries);
}
