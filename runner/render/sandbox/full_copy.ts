import { mkdirSync } from "node:fs";
import { dirname, sep } from "node:path";
import { discard } from "../workspace.ts";
import type { PathMapping } from "./path_mapping.ts";
import { copyAside, ignoreUnreadable, link } from "./placing.ts";
import { infoOf } from "./stamps.ts";
import type { Entry, Survey } from "./survey.ts";
import { type Contents, contentsOf, FOLDER_STAMP, type Memory, stampAt } from "./written.ts";

const COPIES_AT_ONCE = 8;

/** For each of the user's files that was copied: its stamp, and that of the copy when it was new. */
type Copied = Map<string, { source: string; copy: string }>;

/** What is known of one copy of the user's tree. */
export interface FullCopy extends Memory {
  copied: Copied;
}

/** The entries without what earlier renders left. `needed` paths stay even so. */
export function withoutOldOutput(
  entries: Survey["entries"],
  isOldOutput: (path: string) => boolean,
  needed: Set<string>,
): Survey["entries"] {
  const [kept, dropped]: [Survey["entries"], Set<string>] = [new Map(), new Set()];
  for (const [path, entry] of entries) {
    const isDropped = isOldOutput(path) || dropped.has(dirname(path));
    if (isDropped) dropped.add(path);
    if (!isDropped || needed.has(path)) kept.set(path, entry);
  }
  return kept;
}

/** Removes from the copy, and from `contents`, all that is not as `wanted`. Returns what stays. */
function prune(
  wanted: Survey["entries"],
  contents: Contents,
  copied: Copied,
  { root, outside }: PathMapping,
): Set<string> {
  const [kept, gone] = [new Set<string>(), new Set<string>()];
  const { mode } = infoOf(root)!;
  const isCurrent = (path: string, stamp: string): boolean => {
    const [entry, made] = [wanted.get(path), copied.get(path)];
    if (entry?.kind === "file") return made?.source === entry.stamp && made.copy === stamp;
    if (entry?.kind === "link") return stamp === `link ${path}`;
    return entry?.kind === "folder" && stamp === `${FOLDER_STAMP} ${mode}`;
  };
  for (const [name, stamp] of contents) {
    const path = outside(root + name);
    const isGone = gone.has(name.slice(0, name.lastIndexOf(sep)));
    if (!isGone && isCurrent(path, stamp)) {
      kept.add(path);
      continue;
    }
    gone.add(name);
    contents.delete(name);
    if (isGone) continue;
    discard(root + name);
    if (infoOf(root + name)) {
      throw new Error(`an earlier test left ${path}, which cannot be removed`);
    }
  }
  return kept;
}

async function make(path: string, entry: Entry, { inside }: PathMapping): Promise<void> {
  if (entry.kind === "folder") mkdirSync(inside(path), { recursive: true });
  else if (entry.kind === "link") link(path, inside(path), entry.isFolder);
  else if (entry.kind === "alias") link(inside(entry.target), inside(path), true);
  else await copyAside(path, inside(path));
}

/**
 * Makes the folder `mapping.root` hold just what is `wanted`, whatever a test did to it before.
 * Only files that differ are copied.
 */
export async function refresh(
  wanted: Survey["entries"],
  state: FullCopy,
  mapping: PathMapping,
): Promise<void> {
  const [{ copied }, { root, inside }] = [state, mapping];
  const contents = state.contents ?? contentsOf(root);
  state.contents = undefined;
  const kept = prune(wanted, contents, copied, mapping);
  for (const path of copied.keys()) if (!kept.has(path)) copied.delete(path);
  // Each takes the next entry. A folder is made before its turn ends, so its files find it.
  const missing = [...wanted].filter(([path]) => !kept.has(path) && inside(path) !== root).values();
  async function makeSome(): Promise<void> {
    for (const [path, entry] of missing) {
      await make(path, entry, mapping).then(() => {
        const stamp = stampAt(inside(path));
        contents.set(inside(path).slice(root.length), stamp);
        if (entry.kind === "file") copied.set(path, { source: entry.stamp, copy: stamp });
      }).catch(ignoreUnreadable);
    }
  }
  const ends = await Promise.allSettled(Array.from({ length: COPIES_AT_ONCE }, makeSome));
  for (const end of ends) if (end.status === "rejected") throw end.reason;
  state.contents = contents;
}
