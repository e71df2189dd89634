import { readdirSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import { parseEnv } from "node:util";
import { variableName } from "../base/host.ts";
import { ancestors, kindOf } from "../base/paths.ts";
import { readText } from "../base/text_file.ts";
import { findProjectDir, type ProjectConfig } from "../project/config.ts";
import type { RenderRequest } from "./renderer.ts";

type Variables = Record<string, string>;

function variablesIn(path: string, env: Variables): Variables {
  if (kindOf(path) !== "file") return {};
  const own = parseEnv(readText(path)) as Variables;
  const expanded = (value: string): string =>
    value.replace(
      /\$\{(\w+)(?::-([^}]*))?\}|\$(\w+)/g,
      (_, braced, fallback = "", name = braced) => env[variableName(name)] ?? own[name] ?? fallback,
    );
  return Object.fromEntries(Object.entries(own).map(([name, value]) => [name, expanded(value)]));
}

/** The environment once Quarto has added a project's `_environment` files, which override nothing. */
export function withProjectVariables(
  env: Variables,
  project: ProjectConfig | undefined,
): Variables {
  if (!project) return env;
  const endings = ["", ...project.profiles.toReversed().map((name) => `-${name}`), ".local"];
  const files = endings.map((ending) => join(project.dir, `_environment${ending}`));
  return Object.assign({}, ...files.map((path) => variablesIn(path, env)), env);
}

const CHOOSES_TOOLS =
  /^(?:QUARTO_(?!SMOKE)|JUPYTER_|CONDA_|PYENV_|(?:PATH|R_HOME|VIRTUAL_ENV|PY_PYTHON|JULIA_HOME)$)/i;
/** With these, what `python3` means depends on the folder. */
const PINS = [".python-version", ".tool-versions", "mise.toml", ".mise.toml"];

/** Renders with the same key find the same R, Python and kernels, and have the same profiles. */
export function toolsKey({ env, input, sandbox }: RenderRequest): string {
  const dir = findProjectDir(input);
  const files = dir ? readdirSync(dir).filter((name) => name.startsWith("_environment")) : [];
  const added = files.sort().map((name) => variablesIn(join(dir!, name), env));
  const choices = [env, ...added].flatMap((each) => Object.entries(each))
    .filter(([name]) => CHOOSES_TOOLS.test(name));
  // Such a tool is found in the sandbox, which the next render does not have.
  const isRelative = choices.flatMap(([, value]) => value.split(delimiter)).some((path) =>
    !isAbsolute(path) && dirname(path) !== "." && kindOf(join(sandbox.cwd, path))
  );
  const pinned = ancestors(sandbox.outside(sandbox.cwd))
    .find((folder) => PINS.some((name) => kindOf(join(folder, name))));
  const project = files.length > 0 && sandbox.outside(dir!);
  return JSON.stringify([choices, added, project, pinned, isRelative && sandbox.cwd]);
}
