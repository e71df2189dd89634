import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { kindOf } from "../runner/base/paths.ts";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Real Quarto, when this machine has it. Tests that need it say `ignore: !QUARTO`. */
export const QUARTO = Deno.env.get("QUARTO_PATH") ||
  (Deno.env.get("PATH") ?? "").split(delimiter)
    .flatMap((dir) => [join(dir, "quarto"), join(dir, "quarto.exe")])
    .find((path) => kindOf(path) === "file");

const cache = Deno.makeTempDirSync({ prefix: "qs-test-cache-" });
addEventListener("unload", () => Deno.removeSync(cache, { recursive: true }));

/** Starts the program with no Quarto in sight, unless `env.QUARTO_PATH` names one. */
export function start(args, { cwd = ROOT, env = {} } = {}) {
  const inherited = Object.entries(Deno.env.toObject())
    .filter(([name]) => !/^(QUARTO_|GITHUB_|CI$|FORCE_COLOR$)/.test(name));
  const path = (Deno.env.get("PATH") ?? "").split(delimiter)
    .filter((dir) => !kindOf(join(dir, "quarto")) && !kindOf(join(dir, "quarto.exe")));
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--no-check", join(ROOT, "runner/cli/main.ts"), ...args],
    cwd,
    clearEnv: true,
    env: {
      ...Object.fromEntries(inherited),
      PATH: path.join(delimiter),
      QUARTO_SMOKE_CACHE: cache,
      ...env,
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
