import { mkdirSync } from "node:fs";
import { dirname, sep } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { infoOf } from "../../base/file_info.ts";
import { ignoreUnreadable } from "../../base/unreadable.ts";
import { discard } from "../workspace.ts";
import type { PathMapping } from "./path_mapping.ts";
import { copy, copyInBackground, link } from "./placing.ts";
import type { Copied } from "./real_tree.ts";
import { FOLDER_STAMP, stampOf } from "./stamps.ts";
import type { Survey, SurveyEntry } from "./survey.ts";
import { type Contents, contentsOf, type Memory, stampAt } from "./written.ts";

/** Handing a small file to another thread costs more than copying it. */
const LARGE_BYTES = 1024 * 1024;
/** How long copying may keep signals and other tests waiting. */
const TURN_MS = 400;

/** What is known of one copy of the user's tree. */
export interface FullCopy extends Memory {
  copied: Copied;
}

/** The entries without old output, apart from the paths that are `needed`. */
export function withoutOldOutput(
  entries: Survey["entries"],
  isOldOutput: (path: string) => boolean,
  needed: Set<string>,
): Survey["entries"] {
  const kept: Survey["entries"] = new Map();
  const dropped = new Set<string>();
  for (const [path, entry] of entries) {
    const isDropped = isOldOutput(path) || (dropped.size > 0 && dropped.has(dirname(path)));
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
  const kept = new Set<string>();
  const gone = new Set<string>();
  const { mode } = infoOf(root)!;
  const isCurrent = (path: string, stamp: string): boolean => {
    const entry = wanted.get(path);
    const made = copied.get(path);
    if (entry?.kind === "file") return made?.source === entry.stamp && made.copy === stamp;
    if (entry?.kind === "link") return stamp === `link ${path}`;
    return entry?.kind === "folder" && stamp === `${FOLDER_STAMP} ${mode}`;
  };
  for (const [name, stamp] of contents) {
    const path = sep === "/" ? name : outside(root + name);
    const isGone = gone.size > 0 && gone.has(name.slice(0, name.lastIndexOf(sep)));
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

/** Returns the state of the source, if it is a file that was copied. */
async function make(
  path: string,
  to: string,
  entry: SurveyEntry,
  mapping: PathMapping,
): Promise<Deno.FileInfo | undefined> {
  if (entry.kind === "folder") mkdirSync(to, { recursive: true });
  else if (entry.kind === "link") link(path, to, entry.isFolder);
  else if (entry.kind === "alias") link(mapping.inside(entry.target), to, true);
  else return entry.bytes < LARGE_BYTES ? copy(path, to) : await copyInBackground(path, to);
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
  const { copied } = state;
  const { root, inside } = mapping;
  const contents = state.contents ?? contentsOf(root);
  state.contents = undefined;
  const kept = prune(wanted, contents, copied, mapping);
  for (const path of copied.keys()) if (!kept.has(path)) copied.delete(path);
  let turnBegan = performance.now();
  for (const [path, entry] of wanted) {
    const to = kept.has(path) ? root : inside(path);
    if (to === root) continue;
    await make(path, to, entry, mapping).then((source) => {
      const stamp = stampAt(to);
      contents.set(to.slice(root.length), stamp);
      if (source) copied.set(path, { source: stampOf(source), copy: stamp });
    }).catch(ignoreUnreadable);
    if (performance.now() - turnBegan < TURN_MS) continue;
    await nextTurn();
    turnBegan = performance.now();
  }
  state.contents = contents;
}
