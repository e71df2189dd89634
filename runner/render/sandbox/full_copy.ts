import { chmodSync, mkdirSync, readlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { discard } from "../workspace.ts";
import type { PathMapping } from "./path_mapping.ts";
import { copy, link, unlessUnreadable } from "./placing.ts";
import { childOf, infoOf, namesIn, stampOf } from "./stamps.ts";
import type { Entry, Survey } from "./survey.ts";

/** For each of the user's files that was copied: its stamp, and that of the copy when it was new. */
export type Copied = Map<string, { source: string; copy: string }>;

/** The entries without what earlier renders left. `needed` paths stay even so. */
export function withoutLeftovers(
  entries: Survey["entries"],
  isLeftover: (path: string) => boolean,
  needed: Set<string>,
): Survey["entries"] {
  const [kept, dropped]: [Survey["entries"], Set<string>] = [new Map(), new Set()];
  for (const [path, entry] of entries) {
    const isDropped = isLeftover(path) || dropped.has(dirname(path));
    if (isDropped) dropped.add(path);
    if (!isDropped || needed.has(path)) kept.set(path, entry);
  }
  return kept;
}

/** Removes all that is not as `wanted` has it. Returns the paths that may stay. */
function prune(wanted: Survey["entries"], copied: Copied, mapping: PathMapping): Set<string> {
  const kept = new Set<string>();
  const isCurrent = (path: string, inside: string, info: Deno.FileInfo): boolean => {
    const [entry, made] = [wanted.get(path), copied.get(path)];
    if (entry?.kind === "file") return made?.source === entry.stamp && made.copy === stampOf(info);
    if (entry?.kind === "link") return info.isSymlink && readlinkSync(inside) === path;
    return entry?.kind === "folder" && info.isDirectory;
  };
  const usualMode = infoOf(mapping.root)!.mode;
  const visit = (path: string, inside: string): void => {
    const info = infoOf(inside);
    if (info && isCurrent(path, inside, info)) {
      kept.add(path);
      if (!info.isDirectory) return;
      if (usualMode && info.mode !== usualMode) chmodSync(inside, usualMode);
      for (const name of namesIn(inside)) visit(childOf(path, name), childOf(inside, name));
    } else {
      discard(inside);
      if (infoOf(inside)) throw new Error(`an earlier test left ${path}, which cannot be removed`);
    }
  };
  for (const name of namesIn(mapping.root)) {
    const inside = join(mapping.root, name);
    visit(mapping.outside(inside), inside);
  }
  return kept;
}

function make(path: string, entry: Entry, copied: Copied, { inside }: PathMapping): void {
  const to = inside(path);
  if (entry.kind === "folder") mkdirSync(to, { recursive: true });
  else if (entry.kind === "link") link(path, to, entry.isFolder);
  else if (entry.kind === "alias") link(inside(entry.target), to, true);
  else {
    copy(path, to);
    copied.set(path, { source: entry.stamp, copy: stampOf(infoOf(to)!) });
  }
}

/**
 * Makes the folder `mapping.root` hold just what is `wanted`, whatever a test did to it before.
 * Only files that differ are copied.
 */
export function refresh(wanted: Survey["entries"], copied: Copied, mapping: PathMapping): void {
  const kept = prune(wanted, copied, mapping);
  for (const path of copied.keys()) if (!kept.has(path)) copied.delete(path);
  for (const [path, entry] of wanted) {
    if (!kept.has(path)) unlessUnreadable(() => make(path, entry, copied, mapping));
  }
}
