import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { linkTrails } from "../../base/links.ts";
import { ancestors, kindOf } from "../../base/paths.ts";
import { remembered, rememberedByValue } from "../../base/remembered.ts";
import { foldersUpTo } from "../../base/search_up.ts";
import { isEnvironment } from "../../base/skipped_folders.ts";
import { entriesUnder, type FolderEntry, kindsIn } from "../../base/walk.ts";
import { anySpelling } from "../../project/site_paths.ts";

export type Kind = "file" | "folder";

/** Folder listings, each read once, so that trying thousands of names costs no system calls. */
export interface FolderIndex {
  entries(folder: string): ReadonlyMap<string, Kind>;
  kind(path: string): Kind | undefined;
  /** The files that `path` names with its ending left out, or as a Sass partial. */
  withEndings(path: string): string[];
  /** The files that Quarto may read in place of `path`: `a-dark.theme` for `a`, `a-fr.yml` for `a.yml`. */
  variantsOf(path: string): string[];
  /** Every file under a folder, apart from hidden folders, environments and `skip`. */
  filesUnder(folder: string, skip?: string): string[];
  /** A project's own files. Like Quarto, it does not follow links to folders. */
  filesOf(project: { dir: string; outputDir: string }): string[];
}

const VARIANT = /-(?:light|dark)\.theme$|-[a-z]{2,3}(?:-[A-Z]\w+)*\.ya?ml$/;

/** Lists folders with the deleted files put back, under whichever links lead to them. */
function listerWith(deleted: string[]): (folder: string) => Map<string, Kind> {
  const trailOf = linkTrails();
  const real = (path: string): string => trailOf(path).at(-1)!;
  const gone = new Map(
    deleted.flatMap((file) =>
      ancestors(join(real(dirname(file)), basename(file))).filter((path) => !kindOf(path))
        .map((path, up): [string, Kind] => [path, up === 0 ? "file" : "folder"])
    ),
  );
  const goneFrom = Map.groupBy(gone, ([path]) => dirname(path));
  return (folder) =>
    new Map([
      ...(goneFrom.get(real(folder)) ?? []).map(([path, kind]) => [basename(path), kind] as const),
      ...kindsIn(folder, (link) => kindOf(link) ?? gone.get(real(link))),
    ]);
}

/** `deleted` files are listed as if they were still there, to find what used to need them. */
export function folderIndex(deleted: string[] = []): FolderIndex {
  const entries = remembered(
    deleted.length > 0 ? listerWith(deleted) : (folder) => kindsIn(folder),
  );
  const byStem = remembered((folder) =>
    Map.groupBy(
      [...entries(folder)].flatMap(([name, kind]) => kind === "file" ? name : []),
      (name) => name.replace(/^_|\.[^.]*$/g, ""),
    )
  );
  const byPlainName = remembered((folder) =>
    Map.groupBy(
      [...entries(folder).keys()].filter((name) => VARIANT.test(name)),
      (name) => name.replace(VARIANT, ""),
    )
  );
  // macOS and Windows find a file under another case or another spelling of its accents.
  const folded = remembered((folder) => new Set([...entries(folder).keys()].map(anySpelling)));
  const real = remembered((folder) => kindOf(folder) ? realpathSync(folder) : folder);
  const list = (folder: string): FolderEntry[] =>
    [...entries(folder)].map(([name, kind]) => ({
      name,
      path: join(folder, name),
      isFile: kind === "file",
      isDirectory: kind === "folder",
      isSymlink: false,
    }));
  function filesIn(root: string, skip: string, followsLinks: boolean): string[] {
    const isLink = (path: string): boolean =>
      real(path) !== join(real(dirname(path)), basename(path));
    const isLoop = (path: string): boolean =>
      foldersUpTo(dirname(path), root).map(real).includes(real(path));
    const isSkipped = ({ name, path, isDirectory }: FolderEntry): boolean =>
      isDirectory && (name.startsWith(".") || path === skip || isEnvironment(path) ||
        (followsLinks ? isLoop(path) : isLink(path)));
    return entriesUnder(root, isSkipped, list).flatMap(({ path, isDirectory }) =>
      isDirectory ? [] : path
    );
  }
  const walked = rememberedByValue(filesIn);
  return {
    entries,
    kind(path) {
      const folder = dirname(path);
      const name = basename(path);
      return entries(folder).get(name) ??
        (folded(folder).has(anySpelling(name)) ? kindOf(path) : undefined);
    },
    withEndings: (path) =>
      (byStem(dirname(path)).get(basename(path).replace(/^_/, "")) ?? [])
        .map((name) => join(dirname(path), name)),
    variantsOf: (path) =>
      (byPlainName(dirname(path)).get(basename(path).replace(/\.ya?ml$/, "")) ?? [])
        .map((name) => join(dirname(path), name)),
    filesUnder: (folder, skip = "") => walked(folder, skip, true),
    filesOf: ({ dir, outputDir }) => walked(dir, outputDir, false),
  };
}
