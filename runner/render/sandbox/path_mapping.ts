import nativePath from "node:path";
import type { PathModule } from "../../base/paths.ts";

export interface PathMapping {
  /** The folder under which renders write. */
  root: string;
  /** The sandbox's counterpart of a path in the user's tree, and the reverse. */
  inside(path: string): string;
  outside(path: string): string;
}

/** Whole trees are mapped for each test, and most paths need no `join`. */
const IS_NORMAL = /^(?:\/[^/.][^/]*)+$/;

/**
 * The sandbox repeats each path in full, so that `../` means there what it means outside. On
 * Windows, the drive or share becomes one folder's name.
 */
export function pathMapping(root: string, platform: PathModule = nativePath): PathMapping {
  const { join, parse, relative, sep } = platform;
  const hasDrives = sep !== "/";
  return {
    root,
    inside(path) {
      if (!hasDrives && IS_NORMAL.test(path)) return root + path;
      const drive = parse(path).root;
      const folder = hasDrives ? encodeURIComponent(drive.replaceAll("/", sep)) : "";
      return join(root, folder, path.slice(drive.length));
    },
    outside(path) {
      if (!hasDrives && path.startsWith(`${root}/`)) return path.slice(root.length);
      const [first, ...rest] = relative(root, path).split(sep);
      return join(hasDrives ? decodeURIComponent(first) : `/${first}`, ...rest);
    },
  };
}

/** A text in which the paths under a sandbox's `root` are the user's own. */
export function withoutRoot(text: string, root: string, { sep }: PathModule = nativePath): string {
  if (sep === "/") return text.replaceAll(root, "");
  // Programs on Windows write either slash, double the backslash, and change a drive's case.
  const slash = String.raw`(?:/|\\{1,2})`;
  const top = root.split(sep).map(RegExp.escape).join(slash);
  return text.replace(
    new RegExp(String.raw`${top}(${slash})(\w%3A%5C|%5C%5C[^\\/\s]+%5C)${slash}?`, "gi"),
    (_, used: string, drive: string) => decodeURIComponent(drive).replaceAll(sep, used),
  );
}
