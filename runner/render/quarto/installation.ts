import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../base/errors.ts";
import type { Host } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import { runProcess } from "../process/run_process.ts";
import { siblingScript } from "../process/service.ts";
import type { Launch } from "../process/tree.ts";
import { refuseInactive } from "./conda.ts";
import { direct, type RunQuarto, throughWrapper } from "./wrapper.ts";

export interface Installation {
  program: string;
  version: string;
  run: RunQuarto;
  /** Changes when Quarto does, for cache keys. Absent for a source checkout, which can change freely. */
  identity?: string;
  /** How to start a warm worker, or why there can be none. */
  warm: Launch | { unavailable: string };
}

const V8_FLAGS = "--enable-experimental-regexp-engine,--max-old-space-size=8192," +
  "--max-heap-size=8192,--stack-trace-limit=100";

function ownDeno(bin: string, env: Host["env"]): string | undefined {
  return env.QUARTO_DENO ||
    [Deno.build.arch, "x86_64"].map((arch) => join(bin, "tools", arch))
      .flatMap((folder) => [join(folder, "deno"), join(folder, "deno.exe")]).find(kindOf);
}

/** Repeats what Quarto's own launcher does before it starts `quarto.js`. */
function warmLaunch(
  { version, bin, share }: Record<"version" | "bin" | "share", string>,
  env: Host["env"],
  cwd: string,
): Launch | string {
  const bundle = join(bin, "quarto.js");
  if (!kindOf(bundle)) return `there is no quarto.js in "${bin}"`;
  if (/^1\.[0-3]\./.test(version)) return "they need Quarto 1.4 or later";
  const tools = join(bin, "tools", Deno.build.arch);
  const deno = ownDeno(bin, env);
  if (!deno) return `Quarto's own Deno is not in "${tools}"`;
  const plugin = Deno.build.os === "windows"
    ? join(bin, "tools", "deno_dom", "plugin.dll")
    : join(tools, "deno_dom", Deno.build.os === "darwin" ? "libplugin.dylib" : "libplugin.so");
  return {
    command: deno,
    args: [
      "run",
      ...version.startsWith("1.4.") ? ["--unstable"] : ["--unstable-ffi", "--unstable-kv"],
      ...["--no-config", "--no-lock", "--cached-only", "--allow-all", "--no-check"],
      `--v8-flags=${[V8_FLAGS, env.QUARTO_DENO_V8_OPTIONS].filter(Boolean).join(",")}`,
      siblingScript("warm_worker", import.meta.url),
      bundle,
    ],
    cwd,
    env: {
      QUARTO_ROOT: dirname(dirname(dirname(bin))),
      QUARTO_BIN_PATH: bin,
      QUARTO_SHARE_PATH: share,
      QUARTO_DENO: deno,
      DENO_DOM_PLUGIN: env.QUARTO_DENO_DOM || plugin,
      DENO_TLS_CA_STORE: "system,mozilla",
      DENO_NO_UPDATE_CHECK: "1",
    },
  };
}

/** A wrapper script may set things up that a worker, which bypasses it, would lack. */
function isOwnLauncher(program: string, bin: string): boolean {
  return kindOf(bin) === "folder" && dirname(realpathSync(program)) === realpathSync(bin);
}

/** Asks a `quarto` program what it is. Throws a `UserError` if it does not answer. */
export async function inspectQuarto(
  program: string,
  env: Host["env"],
  scratch: string,
): Promise<Installation> {
  const ask = async (flag: string): Promise<string[]> => {
    const launch = { command: program, args: [flag], cwd: scratch, env };
    const { code, printed } = await runProcess(launch, {
      signal: AbortSignal.timeout(20_000),
      scratch,
    }).catch(() => ({ code: 1, printed: "" }));
    return code === 0 ? printed.trim().split(/\r?\n/) : [];
  };
  const [said, paths] = await Promise.all([ask("--version"), ask("--paths")]);
  const [bin = "", share = ""] = paths.slice(-2);
  refuseInactive(bin, share);
  // A Quarto that fails at everything would pass every test that expects an error.
  if (said.length === 0) {
    throw new UserError(`Cannot use "${program}": it does not answer --version`, {
      fix: "Mend that installation, name another with --quarto, or use --renderer=pandoc.",
    });
  }
  const version = said.find((line) => /^\d+\.\d+/.test(line)) ?? "of unknown version";
  const isOwn = isOwnLauncher(program, bin);
  const launch = isOwn
    ? warmLaunch({ version, bin, share }, env, scratch)
    : `"${program}" is not the launcher of a Quarto release`;
  const bundle = kindOf(join(bin, "quarto.js")) && statSync(join(bin, "quarto.js"));
  const stamp = bundle ? `${bundle.size} ${bundle.mtimeMs}` : readFileSync(program, "base64");
  return {
    program,
    version,
    run: isOwn
      ? direct(program)
      : throughWrapper({ command: program, cwd: scratch, env }, ownDeno(bin, env)),
    identity: /^(?!99)\d/.test(version) ? `quarto ${version} ${bin} ${stamp}` : undefined,
    warm: typeof launch === "string" ? { unavailable: launch } : launch,
  };
}
