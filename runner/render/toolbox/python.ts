import { isAbsolute, resolve } from "node:path";
import type { Machine } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import { findOnPath, programIn } from "../tools.ts";
import type { QueryProgram } from "./query_program.ts";

export interface Python {
  path: string;
  version: string;
  isConda: boolean;
  /** Jupyter's version, if every module that Quarto imports is installed. */
  jupyter?: string;
  /** The program that each kernel starts. */
  kernels: Record<string, string>;
}

const DESCRIBE = `
import glob, importlib.util, json, os, sys
found = {"path": sys.executable, "version": sys.version.split()[0], "kernels": {},
  "isConda": os.path.exists(os.path.join(sys.prefix, "conda-meta", "history"))}
if all(map(importlib.util.find_spec, ["jupyter_core", "nbclient", "nbformat", "yaml"])):
  import jupyter_core.paths
  if importlib.util.find_spec("ipykernel"): found["kernels"]["python3"] = sys.executable
  for folder in reversed(jupyter_core.paths.jupyter_path("kernels")):
    for path in glob.glob(os.path.join(glob.escape(folder), "*", "kernel.json")):
      try:
        with open(path, encoding="utf-8") as file: program = json.load(file)["argv"][0]
      except Exception: continue
      found["kernels"][os.path.basename(os.path.dirname(path))] = program
  if found["kernels"]: found["jupyter"] = jupyter_core.__version__
print("found:", json.dumps(found))`;

/** Takes the name to import, or the name to install. */
const FIND_PACKAGE = `
import importlib.metadata, importlib.util, sys
importlib.util.find_spec(sys.argv[1]) or importlib.metadata.version(sys.argv[1])`;

function namedPython(machine: Machine): string | undefined {
  const { env: { QUARTO_PYTHON: name }, cwd, os } = machine;
  if (!name) return undefined;
  const path = !isAbsolute(name) && findOnPath(name, machine) || resolve(cwd, name);
  if (kindOf(path) !== "folder") return path;
  return programIn(path, "python3", os) ?? programIn(path, "python", os);
}

/** Chooses as Quarto chooses: QUARTO_PYTHON, conda's `python`, then `python3` or Windows's `py`. */
export async function findPython(machine: Machine, ask: QueryProgram): Promise<Python | undefined> {
  const { env, cwd, os } = machine;
  async function describe(command: string | undefined): Promise<Python | undefined> {
    const printed = command && await ask({ command, args: ["-c", DESCRIBE], cwd, env });
    const json = /^found: (.*)/m.exec(printed ?? "")?.[1];
    return json ? JSON.parse(json) : undefined;
  }
  const usual = findOnPath(os === "windows" ? "py" : "python3", machine);
  const chosen = await describe(namedPython(machine)) ??
    await describe(os === "windows" && env.PY_PYTHON ? usual : undefined);
  if (chosen) return chosen;
  const plain = await describe(findOnPath("python", machine));
  return plain?.isConda ? plain : await describe(usual) ?? (os === "windows" ? plain : undefined);
}

export async function hasPythonPackage(
  name: string,
  command: string,
  { env, cwd }: Machine,
  ask: QueryProgram,
): Promise<boolean> {
  return await ask({ command, args: ["-c", FIND_PACKAGE, name], cwd, env }) !== undefined;
}
