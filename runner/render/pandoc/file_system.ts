import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Directory, File, type Inode } from "@bjorn3/browser_wasi_shim";
import { kindOf } from "../../base/paths.ts";
import { readFolder } from "../../base/walk.ts";

/** Pandoc's view of a real folder. It reads on demand, and its writes stay in memory until `save`. */
export interface MountedFolder {
  directory: Directory;
  save(): void;
}

/** Makes `object[key]` come from `load` the first time that it is read. */
function lazily<Owner, Key extends keyof Owner>(object: Owner, key: Key, load: () => Owner[Key]): {
  peek(): Owner[Key] | undefined;
} {
  let value: Owner[Key] | undefined;
  Object.defineProperty(object, key, {
    get: () => value ??= load(),
    set: (next) => value = next,
  });
  return { peek: () => value };
}

export function mountFolder(root: string): MountedFolder {
  const savers = new Map<Inode, (path: string) => void>();

  function saveFile(path: string, data: Uint8Array): void {
    // The old entry may be a link into the user's tree.
    rmSync(path, { force: true });
    writeFileSync(path, data);
  }

  function save(node: Inode, path: string): void {
    const saver = savers.get(node);
    if (saver) return saver(path);
    if (node instanceof File) return saveFile(path, node.data);
    mkdirSync(path, { recursive: true });
    for (const [name, child] of (node as Directory).contents) save(child, join(path, name));
  }

  function file(source: string): File {
    const node = new File([]);
    const data = lazily(node, "data", () => new Uint8Array(readFileSync(source)));
    savers.set(node, (path) => {
      const now = path === source ? data.peek() : node.data;
      if (now && (path !== source || !readFileSync(source).equals(now))) saveFile(path, now);
    });
    return node;
  }

  function folder(source: string, isLink: boolean): Directory {
    const node = new Directory([]);
    const contents = lazily(node, "contents", () =>
      new Map(
        readFolder(source).flatMap(({ name, path, isSymlink }): [string, Inode][] => {
          const kind = kindOf(path);
          return kind ? [[name, kind === "file" ? file(path) : folder(path, isSymlink)]] : [];
        }),
      ));
    savers.set(node, (path) => {
      if (isLink) return;
      for (const [name, child] of contents.peek() ?? []) save(child, join(path, name));
    });
    return node;
  }

  const directory = folder(root, false);
  return { directory, save: () => save(directory, root) };
}
