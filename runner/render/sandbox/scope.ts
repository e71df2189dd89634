import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { infoOf, isLink } from "../../base/file_info.ts";
import type { Machine } from "../../base/host.ts";
import { ancestors, isInside, kindOf } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import { foldersUpTo } from "../../base/search_up.ts";
import { listFolder } from "../../base/walk.ts";
import { cacheFolder, temporaryFolder } from "../workspace.ts";
import { foldersWritten, namedFiles, type Subject } from "./subject.ts";
import { toolTest } from "./tool_files.ts";
import { foundAbove } from "./top.ts";

/** Which of the user's files a render with code gets. Most tests of a run have the same scope. */
export interface Scope {
  top: string;
  /** What the render needs from outside `top`, and from the folders that are left out. */
  extra: string[];
  /** What the sources name by an absolute path. Code uses the real ones, so they are only watched. */
  absolute: string[];
  /** Links and tools' folders that hold a document. They become real folders. */
  entered: string[];
  /** The folders inside a tool's folder that are on the way to data that the sources name. */
  opened: string[];
  /** What `--link` names, as given and as real paths. */
  linked: string[];
  /** Folders that tools find by a variable or in the home folder, and so never in the sandbox. */
  leftOut: string[];
  /** Folders that a variable calls a cache. A change there may be a tool's, so it fails no test. */
  possibleCaches: string[];
  /** A checkout of Quarto keeps Deno's cache in this folder, which changes whenever Quarto starts. */
  quartoTools?: string;
}

const TOOL_VARIABLE =
  /^(?:XDG_\w+_(?:HOME|DIR)|RENV_PATHS_(?:ROOT|CACHE|SANDBOX)|DENO_DIR|MPLCONFIGDIR|(?:UV|PIP|POETRY|PIXI|R_USER)_CACHE_DIR|npm_config_cache|PYTHONPYCACHEPREFIX|TEXMFCACHE)$/i;
const SYSTEM_PATH = /^\/(?:proc|sys|dev|run|usr|s?bin|lib\d*)(?:\/|$)/;
/** renv's start-up script names `~/.cache`, for example, and that is no data of the user's. */
const TOOLS_IN_HOME = /^(?:\.[^.]|Library\b|AppData\b)/;
/** A package's programs are no data, and they find their own files only from their real place. */
const PART_OF_PACKAGE = /(?:\.(?:[cm]?[jt]s|py)|[\\/]package\.json)$/;

function foldersInVariables(names: RegExp, { cwd, env }: Machine): string[] {
  return Object.entries(env).flatMap(([name, path]) => names.test(name) ? resolve(cwd, path) : []);
}

function hiddenFoldersIn(folder: string): string[] {
  return listFolder(folder).filter(({ name, isDirectory }) => isDirectory && name.startsWith("."))
    .map(({ path }) => path);
}

/** The existing files and folders outside `top` that the sources name by `/…`, `C:/…` or `~/…`. */
function absolutePathsOf({ inputs }: Subject, top: string, { env }: Machine): string[] {
  const home = env.HOME ?? env.USERPROFILE;
  const broad = [top, home ?? top, temporaryFolder(env), temporaryFolder({})];
  const paths = inputs.scans.flatMap(({ names }) => [...names?.exact ?? []])
    .map((name) => home && name.startsWith("~/") ? join(home, name.slice(2)) : name)
    // On Windows, asking about `//name/…` would search the network.
    .filter((name) => isAbsolute(name) && !name.startsWith("//"))
    .map((name) => resolve(name));
  const isWorthWatching = (path: string): boolean =>
    kindOf(path) === "file" ||
    (kindOf(path) === "folder" && !broad.some((folder) => isInside(path, folder)) &&
      !(home && TOOLS_IN_HOME.test(relative(home, path))));
  return [...new Set(paths)].sort().filter((path) => !isInside(top, path) && isWorthWatching(path));
}

/** The folders that hold the files which the sources name, as given and as real paths. */
function dataFoldersOf(subject: Subject): string[] {
  const files = subject.isWholeProject ? namedFiles(subject) : [...subject.inputs.files];
  const folders = files.filter((file) => !PART_OF_PACKAGE.test(file)).map((file) => dirname(file));
  return [...new Set(folders)].filter(kindOf).flatMap((folder) => [folder, realpathSync(folder)]);
}

export function scopeOf(subject: Subject, top: string, linked: string[], host: Machine): Scope {
  const { files, folders } = subject.inputs;
  const onTheWay = new Set(foldersWritten(subject).flatMap(ancestors));
  const isToolsOwn = toolTest();
  const isToolFolder = remembered((path) => isToolsOwn(path, true));
  const toolFolderAround = remembered((folder) =>
    ancestors(folder).findLast((each) => !onTheWay.has(each) && isToolFolder(each))
  );
  const holdsNoDocument = (folder: string): boolean =>
    isInside(top, folder) && !onTheWay.has(folder);

  const ourCache = resolve(host.cwd, cacheFolder(host));
  const userHome = host.env.HOME;
  const leftOut = [
    ourCache,
    ...foldersInVariables(TOOL_VARIABLE, host),
    ...userHome && isInside(top, userHome) ? hiddenFoldersIn(userHome) : [],
  ].filter((folder) => holdsNoDocument(folder) && !isToolFolder(folder));

  const absolute = absolutePathsOf(subject, top, host);
  const isExtra = (path: string): boolean =>
    path.startsWith(top + sep)
      ? leftOut.some((folder) => isInside(folder, path)) && !isInside(ourCache, path)
      : !isInside(path, top) && !absolute.includes(path);
  const extra = [...new Set([...foundAbove(top), ...files, ...folders])]
    .filter((path) => isExtra(path) && !toolFolderAround(dirname(path)));

  const opened = dataFoldersOf(subject).flatMap((folder) => {
    const toolFolder = toolFolderAround(folder);
    // Git would not work in a repository that is half a copy.
    return toolFolder && basename(toolFolder) !== ".git" ? foldersUpTo(folder, toolFolder) : [];
  });
  return {
    top,
    extra: extra.sort(),
    absolute: absolute.filter((path) => !SYSTEM_PATH.test(path)),
    entered: [...onTheWay].filter((path) => isLink(infoOf(path)) || isToolFolder(path)),
    opened: [...new Set(opened)].sort(),
    linked: linked.filter((path) => kindOf(path)).flatMap((path) => [path, realpathSync(path)]),
    leftOut,
    possibleCaches: foldersInVariables(/CACHE/, host).filter(holdsNoDocument),
    quartoTools: foldersInVariables(/^QUARTO_BIN_PATH$/, host).find(holdsNoDocument),
  };
}
