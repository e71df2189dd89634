import { delimiter, dirname, isAbsolute, join } from "node:path";
import { kindOf } from "../base/paths.ts";
import { folderWith } from "../base/search_up.ts";
import { namesIn } from "../base/walk.ts";
import { findProjectDir, type ProjectConfig } from "../project/config.ts";
import { readEnvironmentFile, type Variables } from "../project/environment_file.ts";
import type { RenderRequest } from "./renderer.ts";

/** The environment once Quarto has added a project's `_environment` files, which override nothing. */
export function withProjectVariables(
  env: Variables,
  project: ProjectConfig | undefined,
): Variables {
  if (!project) return env;
  // Quarto reads the strongest file first, and each can use the variables of those before it.
  const endings = [".local", ...project.profiles.map((name) => `-${name}`), ""];
  return endings.map((ending) => join(project.dir, `_environment${ending}`))
    .reduce((set, path) => ({ ...readEnvironmentFile(path, set), ...set }), env);
}

const CHOOSES_TOOLS =
  /^(?:QUARTO_(?!SMOKE)|JUPYTER_|CONDA_|PYENV_|(?:PATH|R_HOME|VIRTUAL_ENV|PY_PYTHON|JULIA_HOME)$)/i;
/** With these, what `python3` means depends on the folder. */
const PINS = [".python-version", ".tool-versions", "mise.toml", ".mise.toml"];

/** Renders with the same key find the same R, Python and kernels, and have the same profiles. */
export function toolsKey({ env, input, sandbox }: RenderRequest): string {
  const dir = findProjectDir(input);
  const files = dir ? namesIn(dir).filter((name) => name.startsWith("_environment")) : [];
  const added = files.map((name) => readEnvironmentFile(join(dir!, name), env));
  const choices = [env, ...added].flatMap((each) => Object.entries(each))
    .filter(([name]) => CHOOSES_TOOLS.test(name));
  // Such a tool is found in the sandbox, which the next render does not have.
  const isRelative = choices.flatMap(([, value]) => value.split(delimiter)).some((path) =>
    !isAbsolute(path) && dirname(path) !== "." && kindOf(join(sandbox.cwd, path))
  );
  const pinned = folderWith(sandbox.outside(sandbox.cwd), ...PINS);
  const project = files.length > 0 && sandbox.outside(dir!);
  return JSON.stringify([choices, added, project, pinned, isRelative && sandbox.cwd]);
}
