import { realpathSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import type { Host } from "../../base/host.ts";
import { ancestors, isInside, kindOf } from "../../base/paths.ts";
import { isEnvironment } from "../inputs/folder_index.ts";
import { cacheFolder } from "../workspace.ts";
import { infoOf } from "./stamps.ts";
import { foldersWritten, type Subject } from "./subject.ts";
import { foundAbove } from "./top.ts";

/** How much of the user's tree a render with code is to see. Most tests of a run have the same. */
export interface Scope {
  top: string;
  /** Files and folders outside `top` that the render needs. */
  beyond: string[];
  /** Links on the way to the documents. They become folders, so that output is where it is said. */
  entered: string[];
  /** What `--link` names, as spelt and as real paths. */
  linked: string[];
  /** Where tools keep their own files. Inside the tree, they count as environments. */
  toolFolders: string[];
  userHome?: string;
}

const TOOL_VARIABLE = /CACHE|^XDG_\w+_(?:HOME|DIR)$|^RENV_PATHS_|^(?:DENO_DIR|MPLCONFIGDIR)$/;

export function scopeOf(
  subject: Subject,
  top: string,
  linked: string[],
  host: Pick<Host, "cwd" | "env" | "os">,
): Scope {
  const [{ files, folders, scans }, homes] = [subject.inputs, foldersWritten(subject)];
  const isBeyond = (path: string): boolean => !isInside(top, path) && !isInside(path, top);
  const isInEnvironment = (path: string): boolean =>
    ancestors(dirname(path)).some((each) => isEnvironment(each) && !isInside(each, top));
  // Code reads the real one, so a copy would be wasted.
  const isNamedInFull = (path: string): boolean =>
    scans.some(({ names }) => names?.exact.has(path));
  const named = [...files, ...folders].filter((path) => !path.startsWith(top + sep));
  const onTheWay = new Set(homes.flatMap(ancestors));
  const tools = Object.entries(host.env).filter(([name]) => TOOL_VARIABLE.test(name));
  // A checkout of Quarto keeps its Deno's cache there, which changes whenever Quarto starts.
  const quartoTools = host.env.QUARTO_BIN_PATH || [];
  return {
    top,
    beyond: [...new Set([...foundAbove(top), ...named])]
      .filter((path) => isBeyond(path) && !isInEnvironment(path) && !isNamedInFull(path)).sort(),
    entered: [...onTheWay].filter((path) => infoOf(path)?.isSymlink),
    linked: linked.filter((path) => kindOf(path)).flatMap((path) => [path, realpathSync(path)]),
    toolFolders: [cacheFolder(host), ...tools.map(([, path]) => path)].concat(quartoTools)
      .map((path) => resolve(host.cwd, path))
      .filter((path) => isInside(top, path) && !homes.some((home) => isInside(path, home))),
    userHome: host.env.HOME,
  };
}
