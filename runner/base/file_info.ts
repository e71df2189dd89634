// Whole trees are walked for each test, so this uses Deno's own calls, which take half the time of
// `node:fs`.
import { unlessUnreadable } from "./unreadable.ts";

/** What `path` itself is. A link is not followed. */
export function infoOf(path: string): Deno.FileInfo | undefined {
  return unlessUnreadable(() => Deno.lstatSync(path));
}

/** What `path` is or leads to. */
export function targetInfoOf(path: string): Deno.FileInfo | undefined {
  return unlessUnreadable(() => Deno.statSync(path));
}

/** On Windows, Deno also says `isSymlink` of real files and folders that OneDrive manages. */
export function isLink(info: Deno.FileInfo | undefined): boolean {
  return info !== undefined && info.isSymlink && !info.isDirectory && !info.isFile;
}
