import { isAbsolute, join } from "node:path";
import type { Machine } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import type { Requirement } from "../../model/test.ts";
import { findOnPath } from "../tools.ts";
import { programQuery, type QueryProgram } from "./query_program.ts";
import { findBrowser } from "./browser.ts";
import { findPython, hasPythonPackage } from "./python.ts";
import { copyForR, findRscript, hasRSettings, rPackage } from "./r.ts";

/** Something that is installed. */
export interface Found {
  path: string;
  version?: string;
}

/** Finds tools as Quarto does, for a render that starts in `machine.cwd` and uses that `kernel`. */
export interface Toolbox {
  ask: QueryProgram;
  find(wanted: Requirement, machine: Machine, kernel?: string): Promise<Found | undefined>;
}

function findJulia(machine: Machine): string | undefined {
  const name = machine.env.QUARTO_JULIA || "julia";
  return isAbsolute(name) ? kindOf(name) && name : findOnPath(name, machine);
}

/** Quarto finds its own TinyTeX without PATH. */
function findTex(name: string | undefined, machine: Machine): string | undefined {
  const { HOME, APPDATA } = machine.env;
  const programs = name ? [name] : ["lualatex", "xelatex", "pdflatex", "tectonic"];
  return programs.map((program) => findOnPath(program, machine)).find(Boolean) ??
    [[HOME, ".TinyTeX"], [HOME, "Library/TinyTeX"], [APPDATA, "TinyTeX"]]
      .flatMap(([base, folder]) => base ? join(base, folder) : []).find(kindOf);
}

function at(path: string | undefined): Found | undefined {
  return path ? { path } : undefined;
}

/** A toolbox remembers what it finds, so each run needs a new one. */
export function openToolbox(scratch: string): Toolbox {
  const ask = programQuery(scratch);
  const startOfR = remembered((cwd) => hasRSettings(cwd) ? copyForR(cwd, scratch) : scratch);

  async function findR(name: string | undefined, machine: Machine): Promise<Found | undefined> {
    const path = await findRscript(machine, ask);
    if (!path || !name) return at(path);
    const version = await rPackage(name, path, { ...machine, cwd: startOfR(machine.cwd) }, ask);
    return version ? { path, version } : undefined;
  }

  const find: Toolbox["find"] = async (wanted, machine, kernel = "python3") => {
    const [kind, name] = wanted.split(":");
    if (kind === "quarto") return at(findOnPath("quarto", machine));
    if (kind === "julia") return at(findJulia(machine));
    if (kind === "latex") return at(findTex(name, machine));
    if (kind === "browser") return at(findBrowser(machine));
    if (kind === "r") return findR(name, machine);
    const python = await findPython(machine, ask);
    if (!python) return undefined;
    const { path, kernels, jupyter, version } = python;
    if (kind === "jupyter") return jupyter ? { path, version: jupyter } : undefined;
    if (kind === "kernel") return at(Object.hasOwn(kernels, name) ? kernels[name] : undefined);
    if (!name) return { path, version };
    // A kernel may run in another environment than Jupyter itself.
    const own = isAbsolute(kernels[kernel] ?? "") ? kernels[kernel] : path;
    return at(await hasPythonPackage(name, own, machine, ask) ? own : undefined);
  };
  return { ask, find };
}
