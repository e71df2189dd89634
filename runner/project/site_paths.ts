import { posix } from "node:path";
import { orNothing } from "../base/errors.ts";

/** The folder of a relative path; "" at the top. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function withoutExtension(path: string): string {
  return path.replace(/\.[^./]+$/, "");
}

/** Where `written`, found in `folder`, leads. A leading slash means the top of the site. */
export function pathFrom(folder: string, written: string): string {
  const path = written.replaceAll("\\", "/").normalize();
  const joined = posix.join(path.startsWith("/") ? "." : folder || ".", path);
  return joined.replace(/^\.(\/|$)/, "").replace(/\/$/, "");
}

export function isUnder(folder: string, path: string): boolean {
  return folder === "" || path.startsWith(`${folder}/`);
}

export function isExternal(url: string): boolean {
  return /^([a-z][a-z\d+.-]*:|\/\/)/i.test(url);
}

/** Undoes percent-encoding, where it is that. */
export function decodeUrl(url: string): string {
  return url.includes("%") ? orNothing(() => decodeURIComponent(url)) ?? url : url;
}

/** A URL without its query and fragment, decoded. */
export function pathOfUrl(url: string): string {
  return decodeUrl(url.replace(/[?#].*/s, ""));
}

/** The same for two spellings of one name, whether they differ by case or by Unicode form. */
export function anySpelling(path: string): string {
  return path.normalize().toLowerCase();
}

/** A Mac often stores "é" as "e" and an accent. Quarto then misses the name as people type it. */
export function decomposedNameFix(onDisk: string): string | undefined {
  if (onDisk === onDisk.normalize()) return undefined;
  return `Rename "${onDisk.normalize()}" with plain letters, and write the new name here: the disk ` +
    "stores its accents as separate characters, and Quarto needs exactly that spelling.";
}
