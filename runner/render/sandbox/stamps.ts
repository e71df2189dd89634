import { sep } from "node:path";
import { unlessUnreadable } from "./placing.ts";

/** Differs once a file has changed. Copies keep their `mtime`, so that alone would not tell. */
export function stampOf({ ino, size, mode, mtime, ctime }: Deno.FileInfo): string {
  return `${ino} ${size} ${mode} ${mtime?.getTime()} ${ctime?.getTime()}`;
}

/** Whole trees are walked for each test, and this takes half the time of `node:fs`. */
export function infoOf(path: string): Deno.FileInfo | undefined {
  return unlessUnreadable(() => Deno.lstatSync(path));
}

export function namesIn(folder: string): string[] {
  return unlessUnreadable(() => Array.from(Deno.readDirSync(folder), ({ name }) => name).sort()) ??
    [];
}

/** `join` for a plain name, without the cost of normalising. */
export function childOf(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}
