// Quarto looks for extensions only beside a document and in its project. An extension's own tests
// are elsewhere in its repository, so for them we search further.
import { homedir, tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { orNothing } from "../base/errors.ts";
import { ancestors, isInside } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import { SKIPPED } from "../base/skipped_folders.ts";
import { kindsIn } from "../base/walk.ts";
import { readYaml } from "../base/yaml_source.ts";

export interface Extension {
  name: string;
  /** `name` or `owner/name`: its place under `_extensions`. */
  id: string;
  /** These three are absolute. `holder` is the folder that holds its `_extensions`. */
  folder: string;
  manifest: string;
  holder: string;
}

/** What a folder holds, by name. */
type List = (folder: string) => ReadonlyMap<string, "file" | "folder">;

/** As deep as `inst/extdata/_extensions`. */
const DEEPEST_HOLDER = 2;

function subfolders(folder: string, list: List): string[] {
  return [...list(folder)].flatMap(([name, kind]) => kind === "folder" ? name : []).sort();
}

/** The extensions in the `_extensions` of one folder. */
export function extensionsIn(holder: string, list: List = kindsIn): Extension[] {
  const top = join(holder, "_extensions");
  const at = (id: string): Extension | undefined => {
    const folder = join(top, id);
    const file = ["_extension.yml", "_extension.yaml"].find((name) => list(folder).has(name));
    return file
      ? { name: basename(id), id, folder, manifest: join(folder, file), holder }
      : undefined;
  };
  return subfolders(top, list).flatMap((first) =>
    at(first) ?? subfolders(join(top, first), list).flatMap((name) => at(`${first}/${name}`) ?? [])
  );
}

/** `folder` and those above it, as far as the top of its checkout. */
function inRepository(folder: string, list: List): string[] {
  const broad = [homedir(), tmpdir()];
  const above = ancestors(folder).filter((each) => !broad.some((path) => isInside(each, path)));
  const top = above.findIndex((each) => list(each).has(".git"));
  return top === -1 ? above : above.slice(0, top + 1);
}

/** The `tests` or `test` folder that holds `folder`, or that it is. */
export function testsFolderOf(folder: string, list: List = kindsIn): string | undefined {
  return inRepository(folder, list).find((each) => /^tests?$/.test(basename(each)));
}

/** The extensions of the folders above `folder`, nearest first. */
export function extensionsAbove(folder: string, list: List = kindsIn): Extension[] {
  return inRepository(folder, list).slice(1).flatMap((each) => extensionsIn(each, list));
}

/** The extensions of a repository that keeps them in subfolders, as in `ieee/_extensions`. */
export function extensionsBelow(top: string, list: List = kindsIn): Extension[] {
  const inside = (folders: string[], depth: number): string[] => {
    const next = folders.flatMap((folder) =>
      subfolders(folder, list).filter((name) => !SKIPPED.extensions.test(name))
        .map((name) => join(folder, name))
    );
    return depth === 1 ? next : [...next, ...inside(next, depth - 1)];
  };
  return inside([top], DEEPEST_HOLDER).flatMap((holder) => extensionsIn(holder, list));
}

/** For a test in `folder`: the extensions in subfolders beside its `tests` folder. */
export function extensionsBesideTests(folder: string, list: List = kindsIn): Extension[] {
  const tests = testsFolderOf(folder, list);
  return tests ? extensionsBelow(dirname(tests), list) : [];
}

/** The extension that a document in `folder` gets for `name` or `owner/name`. */
export function findExtension(folder: string, name: string): Extension | undefined {
  for (const search of [extensionsIn, extensionsAbove, extensionsBesideTests]) {
    const all = search(folder);
    const found = all.find(({ id }) => id === name) ?? all.find((each) => each.name === name);
    if (found) return found;
  }
  return undefined;
}

/** What its manifest contributes under `key`. Throws a `UserError` if that cannot be read. */
export function contributed({ manifest }: Extension, key: string): unknown {
  return valueAt(readYaml(manifest, manifest, { lastKeyWins: true }).data, "contributes", key);
}

/** The range of Quarto's versions that its manifest asks for. A broken manifest asks for none. */
export function quartoRequired({ manifest }: Pick<Extension, "manifest">): string | undefined {
  const range = orNothing(() => valueAt(readYaml(manifest).data, "quarto-required"));
  return typeof range === "string" ? range : undefined;
}
