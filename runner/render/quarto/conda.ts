// Conda's Quarto finds its Deno, Pandoc and the rest only through variables that activation sets.
import { readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../base/errors.ts";
import type { Host } from "../../base/host.ts";
import { ancestors, kindOf } from "../../base/paths.ts";
import { checkoutBehind, checkoutVariables } from "./checkout.ts";

type CondaVariables = Host["env"];

const SCRIPTS = ["quarto", "deno_dom", "typst_activate"];
const ASSIGNMENT = /^\s*(?:export|@?set) +"?(\w+)=(.*?)\s*$/gim;

function scriptIn(prefix: string, name: string): string {
  return join(
    prefix,
    "etc/conda/activate.d",
    name + (Deno.build.os === "windows" ? ".bat" : ".sh"),
  );
}

/** The conda environment whose Quarto is in the folder `bin`. */
function prefixOf(bin: string): string | undefined {
  return ancestors(bin).slice(0, 3).find((folder) => kindOf(scriptIn(folder, "quarto")));
}

/** What activating an environment sets for its Quarto. The scripts are read, and never run. */
function activationVariables(prefix: string): CondaVariables {
  const text = SCRIPTS.map((name) => scriptIn(prefix, name)).filter(kindOf)
    .map((path) => readFileSync(path, "utf8")).join("\n");
  return Object.fromEntries(
    [...text.matchAll(ASSIGNMENT)].map(([, name, value]) => [
      name,
      value.replace(/^["']|["']$/g, "")
        .replace(/\$\{?CONDA_PREFIX\}?|%CONDA_PREFIX%/g, () => prefix),
    ]).filter(([, value]) => !/[$%]/.test(value)),
  );
}

/** Leaves out the variables of another conda environment, which would mix two Quartos. */
function withoutOtherQuarto(env: CondaVariables): CondaVariables {
  const other = env.QUARTO_CONDA_PREFIX ? activationVariables(env.QUARTO_CONDA_PREFIX) : {};
  const isFromOther = (name: string): boolean =>
    env[name] === other[name] || (name in other && env[name].startsWith(env.QUARTO_CONDA_PREFIX));
  return Object.fromEntries(Object.entries(env).filter(([name]) => !isFromOther(name)));
}

/** The variables that `program` works with. One that the user named needs no activation. */
export function variablesFor(
  program: string,
  isNamed: boolean,
  env: CondaVariables,
): CondaVariables {
  const bin = dirname(realpathSync(program));
  const checkout = checkoutBehind(bin);
  if (checkout) return checkoutVariables(checkout, env);
  // A wrapper may lead to the Quarto that is active.
  if (!kindOf(join(bin, "quarto.js"))) return env;
  const prefix = prefixOf(bin);
  if (!prefix) return isNamed ? withoutOtherQuarto(env) : env;
  const own = activationVariables(prefix);
  const isActive = env.QUARTO_CONDA_PREFIX === own.QUARTO_CONDA_PREFIX;
  const variables = isNamed ? { ...own, ...isActive ? env : withoutOtherQuarto(env) } : env;
  // Some builds name the plug-in by its path on the machine that built them.
  const plugin = variables.DENO_DOM_PLUGIN ?? own.DENO_DOM_PLUGIN;
  const isMissing = variables.QUARTO_DENO_DOM && !kindOf(variables.QUARTO_DENO_DOM);
  return isMissing && plugin ? { ...variables, QUARTO_DENO_DOM: plugin } : variables;
}

/** Throws if `quarto --paths` shows a conda Quarto that does not use its own files. */
export function assertActivated(bin: string, share: string): void {
  const prefix = kindOf(bin) && prefixOf(bin);
  if (!prefix || kindOf(join(share, "version")) && share.startsWith(prefix)) return;
  if (share === activationVariables(prefix).QUARTO_SHARE_PATH) return;
  throw new UserError(
    `Cannot use the Quarto in "${prefix}": that conda environment is not activated`,
    {
      fix: `Run \`conda activate ${prefix}\`, or pass --quarto=${bin}, which needs no activation.`,
    },
  );
}
