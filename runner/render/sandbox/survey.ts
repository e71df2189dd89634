import { realpathSync } from "node:fs";
import { dirname, sep } from "node:path";
import { infoOf, isLink, targetInfoOf } from "../../base/file_info.ts";
import { LIMITS } from "../../base/limits.ts";
import { ancestors, isInside } from "../../base/paths.ts";
import { SKIPPED } from "../../base/skipped_folders.ts";
import { walk } from "../../base/walk.ts";
import type { FileStates } from "./real_tree.ts";
import type { Scope } from "./scope.ts";
import { FOLDER_STAMP, stampOf } from "./stamps.ts";
import { toolTest } from "./tool_files.ts";

export type SurveyEntry =
  | { kind: "file"; stamp: string; bytes: number }
  | { kind: "folder" }
  /** One of the user's links to a folder. In the sandbox it leads to the copy of `target`. */
  | { kind: "alias"; target: string }
  /** A tool's own, or what `--link` names. In the sandbox it leads to the real thing. */
  | { kind: "link"; isFolder: boolean };

/** The user's files at one moment. */
export interface Survey extends FileStates {
  /** What a copy holds, by path, each after its folder. It stops just past the limit. */
  entries: Map<string, SurveyEntry>;
}

/** How much is watched of a folder that the sources name by an absolute path. */
const MOST_WATCHED_OUTSIDE = 2000;

/** Calls `visit` for `root` and for what lies under it. It returns whether to go into a folder. */
function walkFrom(root: string, visit: (path: string) => boolean): void {
  if (visit(root)) walk(root, ({ name, path }) => !SKIPPED.sandbox.test(name) && visit(path));
}

export function survey(scope: Scope): Survey {
  const entries: Survey["entries"] = new Map();
  const stamps: Survey["stamps"] = new Map();
  const unblamed: Survey["unblamed"] = new Set();
  const walked = new Set<string>();
  const isToolsOwn = toolTest();

  function watch(path: string, info: Deno.FileInfo, mayBlame: boolean): void {
    if (mayBlame) unblamed.delete(path);
    else if (!stamps.has(path)) unblamed.add(path);
    stamps.set(path, info.isDirectory ? FOLDER_STAMP : stampOf(info));
  }

  /** Watches what the sandbox has no copy of, until `limit` paths are watched in all. */
  function watchOnly(root: string, mayBlame: boolean, limit: number): void {
    walkFrom(root, (path) => {
      const info = stamps.size < limit && !stamps.has(path) ? targetInfoOf(path) : undefined;
      if (!info?.isFile && !info?.isDirectory) return false;
      if (isToolsOwn(path, info.isDirectory) || scope.leftOut.includes(path)) return false;
      watch(path, info, mayBlame);
      if (info.isFile || !isLink(infoOf(path))) return info.isDirectory;
      const target = realpathSync(path);
      if (!isInside(target, scope.top)) watchOnly(target, false, limit);
      return false;
    });
  }

  function staysLink(path: string, target: string, isFolder: boolean): boolean {
    // Windows would copy the file anyway.
    if (!isFolder) return Deno.build.os !== "windows" && isToolsOwn(path, false);
    if (scope.opened.includes(target)) return false;
    const isInOpenedFolder = scope.opened.includes(dirname(path));
    return isInOpenedFolder || path === scope.quartoTools || isToolsOwn(target, true);
  }

  /** Returns whether to go into it. The targets of the user's links are added to `roots`. */
  function add(path: string, mayBlame: boolean, roots: string[]): boolean {
    if (entries.size > LIMITS.sandboxEntries || walked.has(path)) return false;
    const own = infoOf(path);
    const info = isLink(own) ? targetInfoOf(path) : own;
    // Sockets, pipes and links to nothing are left out.
    if (!info?.isFile && !info?.isDirectory) return false;
    const isOnTheWay = path === scope.top || scope.entered.includes(path);
    const target = isLink(own) ? realpathSync(path) : path;
    if (!isOnTheWay && (scope.linked.includes(path) || scope.linked.includes(target))) {
      entries.set(path, { kind: "link", isFolder: info.isDirectory });
      watchOnly(target, true, 2 * LIMITS.sandboxEntries);
    } else if (!isOnTheWay && staysLink(path, target, info.isDirectory)) {
      entries.set(path, { kind: "link", isFolder: info.isDirectory });
    } else if (info.isFile) {
      watch(path, info, mayBlame);
      entries.set(path, { kind: "file", stamp: stamps.get(path)!, bytes: info.size });
    } else if (!isOnTheWay && isLink(own)) {
      entries.set(path, { kind: "alias", target });
      // A link to a folder above the tree would bring in all that lies around it.
      if (!isInside(target, scope.top)) roots.push(target);
    } else {
      walked.add(path);
      watch(path, info, mayBlame);
      entries.set(path, { kind: "folder" });
      return true;
    }
    return false;
  }

  function addTrees(roots: string[], mayBlame: boolean): void {
    for (const root of roots) {
      const above = ancestors(root).slice(1).reverse();
      if (above.some((path) => (entries.get(path)?.kind ?? "folder") !== "folder")) continue;
      for (const path of above) entries.set(path, { kind: "folder" });
      walkFrom(root, (path) => {
        if (path !== root && scope.leftOut.includes(path)) return false;
        const isInCache = scope.possibleCaches.some((cache) =>
          (path + sep).startsWith(cache + sep)
        );
        return add(path, mayBlame && !isInCache, roots);
      });
    }
  }

  addTrees([scope.top], true);
  addTrees([...scope.extra], false);
  for (const path of scope.absolute) watchOnly(path, false, stamps.size + MOST_WATCHED_OUTSIDE);
  return { entries, stamps, unblamed };
}
