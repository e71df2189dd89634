import { join } from "node:path";
import type { Host } from "../base/host.ts";
import { kindOf } from "../base/paths.ts";
import { namesIn } from "../base/walk.ts";

/** uv and pixi do not compile a package when they install it. The first import does. */
function isUncompiled(prefix: string): boolean {
  const lib = join(prefix, "lib");
  const pythons = namesIn(lib).filter((name) => name.startsWith("python"));
  return [join(prefix, "Lib"), ...pythons.map((name) => join(lib, name))]
    .map((folder) => join(folder, "site-packages", "ipykernel"))
    .some((kernel) => kindOf(kernel) && !kindOf(join(kernel, "__pycache__")));
}

/**
 * Tests must not write bytecode into the user's environment. If that has none, each kernel would
 * compile a thousand modules, so the kernels share their bytecode in `folder` instead.
 */
export function withSharedBytecode(env: Host["env"], folder: string): Host["env"] {
  const prefix = env.VIRTUAL_ENV || env.CONDA_PREFIX;
  if (!prefix || env.PYTHONPYCACHEPREFIX || !isUncompiled(prefix)) return env;
  const { PYTHONDONTWRITEBYTECODE: _, ...rest } = env;
  return { ...rest, PYTHONPYCACHEPREFIX: folder };
}
