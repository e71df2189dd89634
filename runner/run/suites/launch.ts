import { dirname, join } from "node:path";
import { UserError } from "../../base/errors.ts";
import type { Machine } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import { flagsIn, withFlags } from "../../render/process/flag_lists.ts";
import type { Launch } from "../../render/process/tree.ts";
import {
  type Checkout,
  checkoutAround,
  checkoutVariables,
  denoDirOf,
  unconfigured,
} from "../../render/quarto/checkout.ts";
import { denoPlaces, V8_FLAGS } from "../../render/quarto/own_tools.ts";
import type { Settings } from "../settings.ts";
import { configFlags } from "./deno_flags.ts";
import { importMapFlags } from "./import_map.ts";
import { sourceImportMap } from "./layout.ts";

/** As quarto-cli's run-tests.sh starts its suites, which import Quarto's source. */
function inCheckout(checkout: Checkout, { env, os }: Machine, named?: string): Launch {
  const cwd = join(checkout.root, "tests");
  const config = join(cwd, "test-conf.json");
  const command = named ?? denoPlaces(checkout.bin).find(kindOf) ?? env.QUARTO_DENO;
  if (!command) throw unconfigured(checkout, "its Deno is missing", os);
  const flags = [
    kindOf(config) ? `--config=${config}` : "--no-config",
    ...["--unstable-kv", "--unstable-ffi", "--no-lock", `--v8-flags=${V8_FLAGS}`],
    // Each suite would check all of Quarto's source again.
    "--no-check",
    `--import-map=${checkout.importMap}`,
  ];
  return {
    command,
    args: withFlags(flags, flagsIn(env.QUARTO_DENO_EXTRA_OPTIONS)),
    cwd,
    env: {
      ...checkoutVariables(checkout, env),
      DENO_DIR: denoDirOf(checkout, env),
    },
  };
}

function defaultLaunch(suite: string, machine: Machine, scratch: string, named?: string): Launch {
  const importMap = sourceImportMap(suite);
  const checkout = importMap && checkoutAround(dirname(suite));
  if (checkout) return inCheckout(checkout, machine, named);
  return {
    command: named ?? Deno.execPath(),
    args: configFlags(suite, scratch, importMap),
    cwd: machine.cwd,
    env: machine.env,
  };
}

/** The Deno for a suite, with the flags for `deno test`. The user's settings override ours. */
export function suiteLaunch(
  suite: string,
  { suiteDeno, suiteImportMap, suiteFlag = [], suiteEnv }: Settings,
  machine: Machine,
  scratch: string,
): Launch {
  if (suiteDeno && kindOf(suiteDeno) !== "file") {
    throw new UserError(`Cannot find Deno at "${suiteDeno}"`, {
      fix: "Point --suite-deno at the deno program.",
    });
  }
  const launch = defaultLaunch(suite, machine, scratch, suiteDeno);
  const map = suiteImportMap ? importMapFlags(suite, scratch, suiteImportMap) : [];
  return {
    ...launch,
    args: withFlags(withFlags(["--allow-all", ...launch.args], map), suiteFlag),
    env: { ...launch.env, ...suiteEnv },
  };
}
