// A clone of quarto-cli runs from its TypeScript source, with tools that its configure script gets.
import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { UserError } from "../../base/errors.ts";
import type { Host } from "../../base/host.ts";
import { ancestors, kindOf } from "../../base/paths.ts";
import { valueAt } from "../../base/plain_data.ts";

export interface Checkout {
  root: string;
  /** Quarto's code and resources. */
  source: string;
  /** The module that exports `quarto()`. */
  entry: string;
  importMap: string;
  /** Holds the launcher and the tools, once the checkout is configured. */
  bin: string;
}

function checkoutAt(root: string): Checkout | undefined {
  const source = join(root, "src");
  const entry = join(source, "quarto.ts");
  const importMap = join(source, "import_map.json");
  const bin = join(root, "package", "dist", "bin");
  return kindOf(entry) && kindOf(importMap) ? { root, source, entry, importMap, bin } : undefined;
}

export function checkoutAround(path: string): Checkout | undefined {
  return ancestors(path).values().map(checkoutAt).find(Boolean);
}

/** The checkout whose source a launcher in `bin` runs. As the launcher does, we look three folders up. */
export function checkoutBehind(bin: string): Checkout | undefined {
  const checkout = bin ? checkoutAt(resolve(bin, "../../..")) : undefined;
  return checkout && { ...checkout, bin };
}

/** The variables that its own test scripts set. Without them it could use a conda Quarto's resources. */
export function checkoutVariables(
  { root, source, bin }: Checkout,
  env: Host["env"],
): Host["env"] {
  return {
    QUARTO_DEBUG: "true",
    // After an edit, each process that starts would type-check the whole source again.
    QUARTO_NO_TYPECHECK: "true",
    ...env,
    QUARTO_ROOT: root,
    QUARTO_BIN_PATH: bin,
    QUARTO_SHARE_PATH: join(source, "resources"),
    PATH: [bin, env.PATH].filter(Boolean).join(delimiter),
  };
}

/** Where the checkout's dependencies were downloaded to. */
export function denoDirOf({ bin }: Checkout, env: Host["env"]): string {
  return env.QUARTO_DENO_DIR || join(bin, "deno_cache");
}

export function unconfigured({ root }: Checkout, why: string, os: Host["os"]): UserError {
  const script = os === "windows" ? ".\\configure.cmd" : "./configure.sh";
  return new UserError(`Cannot use the Quarto source in "${root}": ${why}`, {
    fix: `Run ${script} there, or name another Quarto with --quarto.`,
  });
}

const PINNED = ["deno", "deno_dom", "pandoc", "dartsass", "esbuild", "typst"];

/** What has changed since the checkout was configured, if anything. */
function outdatedPart({ root, bin, importMap }: Checkout): string | undefined {
  try {
    const configured = JSON.parse(readFileSync(join(bin, "..", "config", "dev-config"), "utf8"));
    const pins = readFileSync(join(root, "configuration"), "utf8");
    const md5 = hash("md5", readFileSync(importMap), "hex");
    const tool = PINNED.find((name) =>
      valueAt(configured, name) !==
        (new RegExp(`${name.toUpperCase()}=(\\S+)`).exec(pins)?.[1] ?? "")
    );
    if (tool) return `its version of ${tool}`;
    return valueAt(configured, "importMap") === md5 ? undefined : "its import map";
  } catch {
    // There is no record to compare with, so we leave the check to Quarto.
    return undefined;
  }
}

/** An outdated checkout starts its configure script itself, and would do so in every worker at once. */
export function assertUpToDate(checkout: Checkout, env: Host["env"]): void {
  const part = env.QUARTO_DEBUG === "true" && outdatedPart(checkout);
  if (part) throw unconfigured(checkout, `${part} changed after it was configured`, Deno.build.os);
}
