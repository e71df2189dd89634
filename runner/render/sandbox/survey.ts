import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { LIMITS } from "../../base/limits.ts";
import { ancestors, isInside } from "../../base/paths.ts";
import { isEnvironment } from "../inputs/folder_index.ts";
import { unlessUnreadable } from "./placing.ts";
import type { Scope } from "./scope.ts";
import { childOf, infoOf, namesIn, stampOf } from "./stamps.ts";
import { isScratch } from "./subject.ts";

export type SurveyEntry =
  | { kind: "file"; stamp: string; bytes: number }
  | { kind: "folder" }
  /** One of the user's links to a folder. It is to lead to the copy of `target`. */
  | { kind: "alias"; target: string }
  /** An environment, or what `--link` names. It is to lead to the real thing. */
  | { kind: "link"; isFolder: boolean };

/** The user's tree at one moment. */
export interface Survey {
  /** What a copy holds, by path, each after its folder. It stops just past the limit. */
  entries: Map<string, SurveyEntry>;
  /** The files and folders in which a change would be a write to the user's data. */
  stamps: Map<string, string>;
}

const FOLDER = "folder";
/** Python's and conda's environments can have any name. */
const IN_ENVIRONMENT = ["pyvenv.cfg", "conda-meta"];

function following(path: string, info = infoOf(path)): Deno.FileInfo | undefined {
  return info?.isSymlink ? unlessUnreadable(() => Deno.statSync(path)) : info;
}

/** Adds what lies behind a link that the user asked for, as far as the limit. */
function watchLinked(path: string, stamps: Survey["stamps"]): void {
  const info = stamps.size < 2 * LIMITS.sandboxEntries ? infoOf(path) : undefined;
  if (!info || isScratch(basename(path)) || isEnvironment(path)) return;
  stamps.set(path, info.isDirectory ? FOLDER : stampOf(info));
  for (const name of info.isDirectory ? namesIn(path) : []) {
    watchLinked(childOf(path, name), stamps);
  }
}

export function survey(scope: Scope): Survey {
  const [entries, stamps]: [Survey["entries"], Survey["stamps"]] = [new Map(), new Map()];
  const roots = [{ root: scope.top, isWatched: true }];
  const walked = new Set<string>();
  const isToolFolder = (path: string): boolean =>
    isEnvironment(path) || scope.toolFolders.includes(path) ||
    (dirname(path) === scope.userHome && basename(path).startsWith("."));

  function addFolder(path: string, isWatched: boolean): void {
    const names = namesIn(path);
    if (path !== scope.top && IN_ENVIRONMENT.some((name) => names.includes(name))) {
      entries.set(path, { kind: "link", isFolder: true });
      return;
    }
    entries.set(path, { kind: "folder" });
    if (isWatched) stamps.set(path, FOLDER);
    for (const name of names) if (!isScratch(name)) add(childOf(path, name), isWatched);
  }

  function add(path: string, isWatched: boolean): void {
    if (entries.size > LIMITS.sandboxEntries || walked.has(path)) return;
    const own = infoOf(path);
    const info = following(path, own);
    // Sockets, pipes and links to nothing are left out.
    if (!info?.isFile && !info?.isDirectory) return;
    const isOnTheWay = path === scope.top || scope.entered.includes(path);
    const target = own!.isSymlink ? realpathSync(path) : path;
    if (!isOnTheWay && (scope.linked.includes(path) || scope.linked.includes(target))) {
      entries.set(path, { kind: "link", isFolder: info.isDirectory });
      watchLinked(target, stamps);
    } else if (info.isFile) {
      const stamp = stampOf(info);
      entries.set(path, { kind: "file", stamp, bytes: info.size });
      if (isWatched) stamps.set(path, stamp);
    } else if (!isOnTheWay && isToolFolder(path)) {
      entries.set(path, { kind: "link", isFolder: true });
    } else if (!isOnTheWay && own!.isSymlink) {
      entries.set(path, { kind: "alias", target });
      // A link to a folder above the tree would bring in all that lies around it.
      if (!isInside(target, scope.top)) roots.push({ root: target, isWatched });
    } else {
      walked.add(path);
      addFolder(path, isWatched);
    }
  }

  function addRoots(): void {
    for (const { root, isWatched } of roots) {
      const above = ancestors(root).slice(1).reverse();
      if (above.some((path) => (entries.get(path)?.kind ?? "folder") !== "folder")) continue;
      for (const path of above) entries.set(path, { kind: "folder" });
      add(root, isWatched);
    }
    roots.length = 0;
  }

  addRoots();
  for (const root of scope.beyond) roots.push({ root, isWatched: false });
  addRoots();
  return { entries, stamps };
}
