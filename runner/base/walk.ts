// Whole trees are walked for each test, so this uses Deno's own calls, which take half the time of
// `node:fs`.
import { sep } from "node:path";
import { kindOf } from "./paths.ts";
import { unlessUnreadable } from "./unreadable.ts";

/** Something in a folder. A link is neither `isFile` nor `isDirectory`, whatever it leads to. */
export interface FolderEntry extends Deno.DirEntry {
  path: string;
}

/** A folder's entries in the order in which the disk lists them. */
export function entriesOnDisk(folder: string): FolderEntry[] {
  const prefix = folder.endsWith(sep) ? folder : folder + sep;
  try {
    return Array.from(Deno.readDirSync(folder), ({ name, isFile, isDirectory, isSymlink }) => {
      return { name, isFile, isDirectory, isSymlink, path: prefix + name };
    });
  } catch (error) {
    const { NotFound, NotADirectory } = Deno.errors;
    if (error instanceof NotFound || error instanceof NotADirectory) return [];
    throw error;
  }
}

/** A folder's entries, sorted by name. A missing folder has none, and an unreadable one throws. */
export function readFolder(folder: string): FolderEntry[] {
  return entriesOnDisk(folder).sort((a, b) => a.name < b.name ? -1 : 1);
}

/** The same, but an unreadable folder has no entries either. */
export function listFolder(folder: string): FolderEntry[] {
  return unlessUnreadable(() => readFolder(folder)) ?? [];
}

export function namesIn(folder: string): string[] {
  return listFolder(folder).map(({ name }) => name);
}

/** Whether each name in a folder is a file or a folder, once links are followed. */
export function kindsIn(folder: string, kindOfLink = kindOf): Map<string, "file" | "folder"> {
  const kinds = new Map<string, "file" | "folder">();
  for (const { name, path, isFile, isDirectory } of listFolder(folder)) {
    const kind = isFile ? "file" : isDirectory ? "folder" : kindOfLink(path);
    if (kind) kinds.set(name, kind);
  }
  return kinds;
}

/** Calls `visit` for each entry of `folder`, and goes into those for which it returns true. */
export function walk(
  folder: string,
  visit: (entry: FolderEntry) => boolean,
  list = listFolder,
): void {
  for (const entry of list(folder)) {
    if (visit(entry)) walk(entry.path, visit, list);
  }
}

/** All that lies under `folder`, each folder before its contents. Links are not followed. */
export function entriesUnder(
  folder: string,
  isSkipped: (entry: FolderEntry) => boolean = () => false,
  list = listFolder,
): FolderEntry[] {
  const entries: FolderEntry[] = [];
  walk(folder, (entry) => {
    if (isSkipped(entry)) return false;
    entries.push(entry);
    return entry.isDirectory;
  }, list);
  return entries;
}
