import { mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isInside, kindOf } from "../../base/paths.ts";
import { nearestExisting } from "../../base/search_up.ts";
import type { Rendered } from "../renderer.ts";
import type { Sandbox } from "../sandbox/sandbox.ts";
import { getJson, putContent, putJson, type Store, withPathReplaced } from "./store.ts";

interface CachedRender {
  /** The sandbox's root and the document's folder in it, when it was rendered. */
  root: string;
  folder: string;
  rendered: Rendered;
  /** Digests by path from `folder`. Files that many renders write are stored once. */
  files: Record<string, string>;
}

/** `folder` is the document's folder in the sandbox. */
export function saveRender(
  store: Store,
  key: string,
  { root }: Sandbox,
  folder: string,
  { written, ...rendered }: Rendered & { written: string[] },
): void {
  if (!written.every((path) => kindOf(path) === "file")) return;
  const files = written.map((path) => [
    relative(folder, path),
    putContent(store, readFileSync(path)),
  ]);
  const entry: CachedRender = { root, folder, rendered, files: Object.fromEntries(files) };
  putJson(store, `render-${key}`, entry);
}

/** Writes a saved render's files into a new sandbox: all of them, or none on a miss. */
export function restoreRender(
  store: Store,
  key: string,
  { root }: Sandbox,
  folder: string,
): Rendered | undefined {
  const entry = getJson<CachedRender>(store, `render-${key}`);
  if (!entry) return undefined;
  const files = Object.entries(entry.files)
    .map(([path, name]) => ({ path: join(folder, path), data: store.get(name) }));
  const staysInside = (path: string): boolean =>
    isInside(root, realpathSync(nearestExisting(dirname(path))));
  if (!files.every(({ path, data }) => data && staysInside(path))) return undefined;
  for (const { path, data } of files) {
    mkdirSync(dirname(path), { recursive: true });
    rmSync(path, { force: true });
    writeFileSync(path, data!);
  }
  const { announced } = entry.rendered;
  return {
    ...withPathReplaced(withPathReplaced(entry.rendered, entry.folder, folder), entry.root, root),
    announced: announced && join(folder, relative(entry.folder, announced)),
    cpu: undefined,
  };
}
