import { join, parse, relative, sep } from "node:path";

export interface PathMapping {
  /** The folder under which renders write. */
  root: string;
  /** The sandbox's counterpart of a path in the user's tree, and the reverse. */
  inside(path: string): string;
  outside(path: string): string;
}

/** The sandbox repeats each path in full, so that `../` means there what it means outside. */
export function pathMapping(root: string): PathMapping {
  const isWindows = Deno.build.os === "windows";
  return {
    root,
    inside(path) {
      const drive = parse(path).root;
      return join(root, isWindows ? encodeURIComponent(drive) : "", path.slice(drive.length));
    },
    outside(path) {
      if (!isWindows && path.startsWith(`${root}/`)) return path.slice(root.length);
      const [first, ...rest] = relative(root, path).split(sep);
      return join(isWindows ? decodeURIComponent(first) : `/${first}`, ...rest);
    },
  };
}
