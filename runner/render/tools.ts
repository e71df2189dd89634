import { delimiter, join, resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import { type Host, type Machine } from "../base/host.ts";
import { kindOf } from "../base/paths.ts";
import { checkoutAround, unconfigured } from "./quarto/checkout.ts";

export const GET_QUARTO =
  "Install Quarto from https://quarto.org/docs/get-started/, or name it with --quarto.";

export function programIn(folder: string, name: string, os: Host["os"]): string | undefined {
  const endings = os === "windows" ? [".exe", ".cmd", ".bat"] : [""];
  return endings.map((ending) => join(folder, name + ending))
    .find((path) => kindOf(path) === "file");
}

export function findOnPath(name: string, { env, os, cwd }: Machine): string | undefined {
  return (env.PATH ?? "").split(delimiter).filter(Boolean)
    .map((folder) => programIn(resolve(cwd, folder), name, os)).find(Boolean);
}

/** Inside Quarto's source tree we must use that source. Another Quarto would miss its bugs. */
function unnamedQuarto(machine: Machine): string | undefined {
  const checkout = checkoutAround(machine.cwd);
  if (!checkout) return findOnPath("quarto", machine);
  const launcher = programIn(checkout.bin, "quarto", machine.os);
  if (!launcher) throw unconfigured(checkout, "it is not configured", machine.os);
  return launcher;
}

/**
 * Quarto from `--quarto`, QUARTO_PATH, the checkout around the caller, or PATH. One that is named
 * but absent is an error.
 */
export function findQuarto(flag: string | undefined, machine: Machine): string | undefined {
  const named = flag ?? machine.env.QUARTO_PATH;
  if (!named) return unnamedQuarto(machine);
  const path = resolve(machine.cwd, named);
  const found = kindOf(path) === "file" ? path : programIn(path, "quarto", machine.os) ??
    programIn(join(path, "bin"), "quarto", machine.os) ?? findOnPath(named, machine);
  if (found) return found;
  throw new UserError(`Cannot find Quarto at "${named}"`, {
    fix: `Point ${flag ? "--quarto" : "QUARTO_PATH"} at the quarto program or its folder.`,
  });
}
