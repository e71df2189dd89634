import { mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { ancestors, isInside, kindOf } from "../../base/paths.ts";
import type { Rendered } from "../renderer.ts";
import { digest, getJson, putJson, type Store } from "./store.ts";

interface CachedRender {
  /** The root of the sandbox that it was rendered in. */
  root: string;
  rendered: Rendered;
  /** Digests by path under the root. Files that many renders write are stored once. */
  files: Record<string, string>;
}

export function saveRender(
  store: Store,
  key: string,
  root: string,
  rendered: Rendered,
  written: string[],
): void {
  if (!written.every((path) => kindOf(path) === "file")) return;
  const files = written.map((path) => {
    const data = readFileSync(path);
    const name = digest(data);
    if (!store.get(name)) store.put(name, data);
    return [relative(root, path), name];
  });
  const entry: CachedRender = { root, rendered, files: Object.fromEntries(files) };
  putJson(store, `render-${key}`, entry);
}

/** Writes a saved render's files into a new sandbox: all of them, or none on a miss. */
export function restoreRender(store: Store, key: string, root: string): Rendered | undefined {
  const entry = getJson<CachedRender>(store, `render-${key}`);
  if (!entry) return undefined;
  const files = Object.entries(entry.files)
    .map(([path, name]) => ({ path: join(root, path), data: store.get(name) }));
  const staysInside = (path: string): boolean =>
    isInside(root, realpathSync(ancestors(dirname(path)).find(kindOf)!));
  if (!files.every(({ path, data }) => data && staysInside(path))) return undefined;
  for (const { path, data } of files) {
    mkdirSync(dirname(path), { recursive: true });
    rmSync(path, { force: true });
    writeFileSync(path, data!);
  }
  const { announced, printed } = entry.rendered;
  return {
    ...entry.rendered,
    printed: printed.replaceAll(entry.root, root),
    announced: announced && join(root, relative(entry.root, announced)),
    cpu: undefined,
  };
}
