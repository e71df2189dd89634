// Code writes through a link into the real thing, so we link only what a tool has provably put
// there. A name or one marker file proves nothing, and an environment may share its folder with the
// user's work, as after `python -m venv .`. So we link an environment's parts, and copy the rest.
import { readFileSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { orNothing } from "../../base/errors.ts";
import { infoOf } from "../../base/file_info.ts";
import { kindOf, toPosix } from "../../base/paths.ts";
import { asList, valueAt } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import { unlessUnreadable } from "../../base/unreadable.ts";
import { namesIn } from "../../base/walk.ts";

/** The parts of a virtual environment that are large, or that would not work as copies. */
const VENV_PARTS = [
  String.raw`lib(?:64)?/(?:python|pypy)[\w.]+/site-packages`,
  String.raw`[Ll]ib/site-packages`,
  String.raw`lib/lib[^/]+\.(?:so[.\d]*|dylib)`,
  String.raw`bin/(?:python|pypy)[\d.]*t?`,
  String.raw`share/jupyter`,
];
const VENV_PART = new RegExp(`/(?:${VENV_PARTS.join("|")})$`);
const IN_VENV =
  /^(?:bin|Scripts|lib|lib64|include|share|etc|pyvenv\.cfg|CACHEDIR\.TAG|\.gitignore|\.lock)$/i;
const NPM_PACKAGE = /\/node_modules\/(?:@[^/]+\/)?[^/]+$/;
const NPM_TOOLS = /\/node_modules\/\.(?:bin|pnpm|deno|store|cache|vite)$/;
/** What npm, pnpm, Yarn and Deno leave in a `node_modules` that they have filled. */
const NPM_MARKERS = [".package-lock.json", ".modules.yaml", ".yarn-integrity", ".deno"];
const PIXI_ENVIRONMENT = /\/\.pixi\/envs\/[^/]+$/;

function holds(folder: string, name: string): boolean {
  return kindOf(join(folder, name)) !== undefined;
}

function isVirtualEnvironment(folder: string): boolean {
  const settings = join(folder, "pyvenv.cfg");
  if (kindOf(settings) !== "file") return false;
  return /^home\s*=/m.test(unlessUnreadable(() => readFileSync(settings, "utf8")) ?? "") &&
    ["bin/python", "Scripts/python.exe"].some((python) => infoOf(join(folder, python)));
}

function filesInCondaRecord(record: string): string[] {
  // A record that cannot be read is not conda's, so it proves nothing.
  const data = orNothing(() => JSON.parse(readFileSync(record, "utf8")));
  return asList(valueAt(data, "files")).map(String);
}

/** What conda's records say that it installed in `prefix`, cut to two levels, such as `lib/R`. */
const condaPartsOf = remembered((prefix): Set<string> => {
  const records = join(prefix, "conda-meta");
  const files = namesIn(records).filter((name) => name.endsWith(".json"))
    .flatMap((name) => filesInCondaRecord(join(records, name)));
  const parts = new Set(files.map((file) => file.split(/[\\/]/, 2).join("/")));
  return new Set([...parts].map((part) => join(prefix, part)));
});

/** The entries of `folder` that are conda's own, as paths. */
function condaPartsIn(folder: string): Set<string> {
  const installed = (prefix: string): string[] =>
    holds(prefix, "conda-meta") ? [...condaPartsOf(prefix)] : [];
  const paths = installed(dirname(folder));
  if (installed(folder).length > 0) {
    paths.push(join(folder, "conda-meta"));
    if (holds(folder, "pkgs/urls.txt")) paths.push(join(folder, "pkgs"));
  }
  return new Set(paths.filter((path) => dirname(path) === folder));
}

function isToolFolder(folder: string): boolean {
  const path = toPosix(folder);
  if (path.endsWith("/.git")) return holds(folder, "HEAD");
  if (path.endsWith("/__pycache__")) return namesIn(folder).every((name) => name.endsWith(".pyc"));
  if (NPM_PACKAGE.test(path)) return NPM_TOOLS.test(path) || holds(folder, "package.json");
  if (PIXI_ENVIRONMENT.test(path)) return holds(folder, "conda-meta");
  // Only R's installer writes this file, so the sources of a package do not have it.
  return holds(folder, "Meta/package.rds") && holds(folder, "DESCRIPTION");
}

/**
 * Makes a test of whether a file or a folder belongs to git, Python, conda, R or npm, with all that
 * it holds. The test remembers what it has seen, so make a new one for each walk.
 */
export function toolTest(): (path: string, isFolder: boolean) => boolean {
  const isVenv = remembered(isVirtualEnvironment);
  const condaParts = remembered(condaPartsIn);
  return (path, isFolder) => {
    const venvPart = VENV_PART.exec(toPosix(path));
    if (venvPart && isVenv(path.slice(0, venvPart.index))) return true;
    // This runs for every file, and is much quicker than `dirname`.
    const parent = path.slice(0, path.lastIndexOf(sep));
    return condaParts(parent).has(path) || (isFolder && isToolFolder(path));
  };
}

/** Whether a folder is an installed environment and, as far as its top level shows, nothing else. */
export function isOnlyAnEnvironment(folder: string): boolean {
  if (basename(folder) === "node_modules") return NPM_MARKERS.some((name) => holds(folder, name));
  return isVirtualEnvironment(folder) && namesIn(folder).every((name) => IN_VENV.test(name));
}
