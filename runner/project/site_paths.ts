import { posix } from "node:path";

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
  try {
    return url.includes("%") ? decodeURIComponent(url) : url;
  } catch {
    return url;
  }
}
