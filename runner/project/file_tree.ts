import { join } from "node:path";
import { kindOf } from "../base/paths.ts";

/** Files under a folder: from the relative path, in NFC with forward slashes, to the real one. */
export type FileTree = ReadonlyMap<string, string>;

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
  } catch (error) {
    const { NotFound, NotADirectory } = Deno.errors;
    if (error instanceof NotFound || error instanceof NotADirectory) return [];
    throw error;
  }
}

/** Lists files, leaving out what `skips` names. As in Quarto, links to folders are not followed. */
export function readFileTree(
  root: string,
  skips: (name: string, path: string) => boolean,
): FileTree {
  const files = new Map<string, string>();
  const visit = (folder: string, prefix: string): void => {
    for (const entry of entriesOf(folder)) {
      const path = prefix + entry.name.normalize();
      const real = join(folder, entry.name);
      if (skips(entry.name, path)) continue;
      if (entry.isDirectory) visit(real, `${path}/`);
      else if (entry.isFile || kindOf(real) === "file") files.set(path, real);
    }
  };
  visit(root, "");
  return files;
}
