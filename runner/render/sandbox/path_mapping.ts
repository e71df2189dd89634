import nativePath from "node:path";
import { type PathModule, withoutLongPrefix } from "../../base/paths.ts";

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
 * `C:\` becomes `C`, and `\\server\share\` becomes `server+share`. No server or share has a `+` in
 * its name. A `%` would not do, because Pandoc reads it as the start of an escape.
 */
function folderOfDrive(drive: string): string {
  const [first = "", share] = drive.split(/[\\/:]/).filter(Boolean);
  // A volume with no letter is `\\?\Volume{…}\`, and no folder may have a `?` in its name.
  return share === undefined ? first : `${first.replace("?", "")}+${share}`;
}

function driveOfFolder(folder: string): string {
  const [first, share] = folder.split("+");
  return share === undefined ? `${first}:\\` : `\\\\${first || "?"}\\${share}\\`;
}

/**
 * The sandbox repeats each path in full, so that `../` means there what it means outside. On
 * Windows, the drive or share becomes one folder.
 */
export function pathMapping(root: string, platform: PathModule = nativePath): PathMapping {
  const { join, parse, relative, sep } = platform;
  if (sep === "/") {
    return {
      root,
      inside: (path) => IS_NORMAL.test(path) ? root + path : join(root, path),
      outside: (path) =>
        path.startsWith(`${root}/`) ? path.slice(root.length) : join("/", relative(root, path)),
    };
  }
  return {
    root,
    inside(given) {
      const path = withoutLongPrefix(given);
      const drive = parse(path).root;
      return join(root, folderOfDrive(drive), path.slice(drive.length));
    },
    outside(path) {
      const [folder, ...rest] = relative(root, withoutLongPrefix(path)).split(sep);
      return folder ? join(driveOfFolder(folder), ...rest) : ".";
    },
  };
}

/** Rewrites the paths under a sandbox's `root` in a text as the user's own. */
export function withoutRoot(text: string, root: string, { sep }: PathModule = nativePath): string {
  if (sep === "/") return text.replaceAll(root, "");
  // Programs on Windows write either slash, double the backslash, and change a drive's case.
  const slash = String.raw`(?:/|\\{1,2})`;
  const longPrefix = String.raw`(?:${slash}{2}\?${slash})?`;
  const top = root.split(sep).map(RegExp.escape).join(slash);
  const folder = String.raw`[^\\/\s+]*\+[^\\/"\n]+|[a-z]\b`;
  return text.replace(
    new RegExp(`${longPrefix}${top}(${slash})(${folder})${slash}?`, "gi"),
    (_, used: string, name: string) => driveOfFolder(name).replaceAll(sep, used),
  );
}

/** Windows starts no program in a folder with a longer path, even with long paths turned on. */
const LONGEST_START_FOLDER = 258;

/** By how many characters a sandbox's path is too long for a render to start in it. */
export function excessLength(folder: string, { sep }: PathModule = nativePath): number {
  return sep === "/" ? 0 : Math.max(0, folder.length - LONGEST_START_FOLDER);
}
