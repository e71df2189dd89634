import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { currentVariables } from "../runner/base/host.ts";
import { kindOf } from "../runner/base/paths.ts";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const FOLDERS = (Deno.env.get("PATH") ?? "").split(delimiter);

const programIn = (folder, name) =>
  [join(folder, name), join(folder, `${name}.exe`)].find((path) => kindOf(path) === "file");

/** The first program on PATH that has one of these names. */
export function onPath(...names) {
  return FOLDERS.flatMap((folder) => names.map((name) => programIn(folder, name))).find(Boolean);
}

/** Lets a machine that has the real tools run the tests as one that has none. */
export const TOOLS_ARE_HIDDEN = Boolean(Deno.env.get("TESTS_HIDE_TOOLS"));

/** Real Quarto, when this machine has it. Tests that need it say `ignore: lacks("quarto")`. */
export const QUARTO = TOOLS_ARE_HIDDEN
  ? undefined
  : Deno.env.get("QUARTO_PATH") || onPath("quarto");

/** What tells a Quarto, such as conda's, where its parts and its languages are. */
const INSTALLATION =
  /^QUARTO_(DENO|DENO_DOM|PANDOC|ESBUILD|TYPST|DART_SASS|SHARE_PATH|CONDA_PREFIX|R|PYTHON|JULIA)$/;

/** All that real Quarto needs. A test that reaches it through a wrapper passes this as `env`. */
export const QUARTO_ENV = {
  ...Object.fromEntries(
    Object.entries(currentVariables()).filter(([name]) => INSTALLATION.test(name)),
  ),
  PATH: Deno.env.get("PATH"),
  QUARTO_PATH: QUARTO,
};

const cache = Deno.makeTempDirSync({ prefix: "qs-test-cache-" });
addEventListener("unload", () => Deno.removeSync(cache, { recursive: true }));

/**
 * An environment with no Quarto in sight, unless `env.QUARTO_PATH` names one. The real one comes
 * with its variables and the programs beside it. A value of `undefined` unsets a variable.
 */
export function environment(env = {}) {
  const inherited = Object.entries(currentVariables())
    .filter(([name]) => !/^(QUARTO_|GITHUB_|CI$|FORCE_COLOR$)/.test(name));
  const whole = {
    ...Object.fromEntries(inherited),
    PATH: FOLDERS.filter((folder) => !programIn(folder, "quarto")).join(delimiter),
    QUARTO_SMOKE_CACHE: cache,
    ...(QUARTO && env.QUARTO_PATH === QUARTO ? QUARTO_ENV : {}),
    ...env,
  };
  return Object.fromEntries(Object.entries(whole).filter(([, value]) => value !== undefined));
}

/** A cache folder for one version of Deno. runner/base/deno_dir.ts says why each needs its own. */
export const denoDir = (name) =>
  join(Deno.env.get("XDG_CACHE_HOME") || join(homedir(), ".cache"), "quarto-smoke", name);

/** Starts the program as its launchers do, in the `environment` that `env` gives. */
export function start(args, { cwd = ROOT, env = {} } = {}) {
  const callers = environment(env);
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-check", join(ROOT, "runner/cli/main.ts"), ...args],
    cwd,
    clearEnv: true,
    env: {
      QUARTO_SMOKE_CALLERS_DENO_DIR: callers.DENO_DIR || "default",
      ...callers,
      DENO_DIR: denoDir("deno"),
    },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** Waits for a started program. `json()` parses what it printed. */
export async function finish(child) {
  const result = await child.output();
  const [stdout, stderr] = [result.stdout, result.stderr].map((b) => new TextDecoder().decode(b));
  return { code: result.code, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** Runs the program as a user would. */
export function smoke(args, options = {}) {
  return finish(start(args, options));
}
