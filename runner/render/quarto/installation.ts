import { readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../base/errors.ts";
import type { Host } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import { digest } from "../cache/store.ts";
import { flagsIn, withFlags } from "../process/flag_lists.ts";
import { runProcess } from "../process/run_process.ts";
import { siblingScript } from "../process/service.ts";
import type { Launch } from "../process/tree.ts";
import { assertUpToDate, type Checkout, checkoutBehind, denoDirOf } from "./checkout.ts";
import { assertActivated } from "./conda.ts";
import { denoPlaces, pluginPlaces, WORKER_V8_FLAGS } from "./own_tools.ts";
import { scoopTarget } from "./scoop.ts";
import { runDirectly, type RunQuarto, runThroughWrapper } from "./wrapper.ts";

export interface Installation {
  program: string;
  version: string;
  /** Its share and bin folders. */
  folders: string[];
  run: RunQuarto;
  /** Changes when Quarto does, for cache keys. Absent for a source checkout, which can change freely. */
  identity?: string;
  /** Where it runs from, if that is its source. */
  checkout?: Checkout;
  /** How to start a warm worker, or why there can be none. */
  warm: Launch | { unavailable: string };
}

function ownDeno(bin: string, env: Host["env"]): string | undefined {
  return env.QUARTO_DENO || denoPlaces(bin).find(kindOf);
}

/** Repeats what Quarto's own launcher does before it starts its bundle, or its source. */
function warmLaunch(
  { version, bin, share }: Record<"version" | "bin" | "share", string>,
  env: Host["env"],
  cwd: string,
): Launch | string {
  const checkout = checkoutBehind(bin);
  const entry = checkout?.entry ?? join(bin, "quarto.js");
  if (!kindOf(entry)) return `there is no quarto.js in "${bin}"`;
  // A checkout gives whatever version QUARTO_FORCE_VERSION says.
  const release = checkout ? "" : version;
  if (/^1\.[0-3]\./.test(release)) return "they need Quarto 1.4 or later";
  const deno = ownDeno(bin, env);
  if (!deno) return `Quarto's own Deno is not in "${dirname(denoPlaces(bin)[0])}"`;
  const plugins = pluginPlaces(bin);
  const v8Flags = [WORKER_V8_FLAGS, env.QUARTO_DENO_V8_OPTIONS];
  const flags = [
    ...release.startsWith("1.4.") ? ["--unstable"] : ["--unstable-ffi", "--unstable-kv"],
    ...["--no-config", "--no-lock", "--cached-only", "--allow-all", "--no-check"],
    `--v8-flags=${v8Flags.filter(Boolean).join(",")}`,
  ];
  const forSource = checkout
    ? withFlags([`--import-map=${checkout.importMap}`], flagsIn(env.QUARTO_DENO_EXTRA_OPTIONS))
    : [];
  return {
    command: deno,
    args: [
      "run",
      ...withFlags(flags, forSource),
      siblingScript("warm_worker", import.meta.url),
      entry,
    ],
    cwd,
    env: {
      QUARTO_ROOT: dirname(dirname(dirname(bin))),
      QUARTO_BIN_PATH: bin,
      QUARTO_SHARE_PATH: share,
      QUARTO_DENO: deno,
      DENO_DOM_PLUGIN: env.QUARTO_DENO_DOM || (plugins.find(kindOf) ?? plugins[0]),
      DENO_TLS_CA_STORE: "system,mozilla",
      DENO_NO_UPDATE_CHECK: "1",
      ...Deno.build.os === "windows" && { NO_COLOR: "TRUE" },
      ...checkout && { DENO_DIR: denoDirOf(checkout, env) },
    },
  };
}

/** A wrapper script may set things up that a worker, which bypasses it, would lack. */
function isOwnLauncher(program: string, bin: string): boolean {
  const launcher = scoopTarget(program) ?? program;
  return kindOf(bin) === "folder" && dirname(realpathSync(launcher)) === realpathSync(bin);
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
  const [versionLines, paths] = await Promise.all([ask("--version"), ask("--paths")]);
  const [bin = "", share = ""] = paths.slice(-2);
  assertActivated(bin, share);
  const checkout = checkoutBehind(bin);
  if (checkout) assertUpToDate(checkout, env);
  // A Quarto that fails at everything would pass every test that expects an error.
  if (versionLines.length === 0) {
    throw new UserError(`Cannot use "${program}": it does not answer --version`, {
      fix: "Repair that installation, name another with --quarto, or use --renderer=pandoc.",
    });
  }
  const version = versionLines.find((line) => /^\d+\.\d+/.test(line)) ?? "of unknown version";
  const isOwn = isOwnLauncher(program, bin);
  const launch = isOwn
    ? warmLaunch({ version, bin, share }, env, scratch)
    : `"${program}" is not the launcher of a Quarto release`;
  const bundle = join(bin, "quarto.js");
  const code = [kindOf(bundle) ? bundle : program, join(share, "filters", "main.lua")];
  const content = code.filter(kindOf).map((file) => digest(readFileSync(file))).join(" ");
  return {
    program,
    version,
    folders: [share, bin].filter((path) => kindOf(path) === "folder"),
    run: isOwn
      ? runDirectly(program)
      : runThroughWrapper({ command: program, cwd: scratch, env }, ownDeno(bin, env)),
    identity: !checkout && /^(?!99)\d/.test(version) ? `quarto ${version} ${content}` : undefined,
    checkout,
    warm: typeof launch === "string" ? { unavailable: launch } : launch,
  };
}
