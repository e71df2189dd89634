// Which files of the output use which others, read from the output itself.
import { join, posix } from "node:path";
import { remembered, rememberedFor } from "../../../base/remembered.ts";
import { readTextOrNothing } from "../../../base/text_file.ts";
import { libraryFolder } from "../../../project/config.ts";
import { type FileTree, readFileTree } from "../../../project/file_tree.ts";
import { removedFiles } from "../../../project/removed_files.ts";
import {
  anySpelling,
  folderOf,
  isUnder,
  pathFrom,
  pathOfUrl,
} from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";
import { canReadLinks, isScriptOrJson, linksIn, type WrittenLink } from "../output/links.ts";
import { COMPUTED } from "../output/script_strings.ts";

/** What some files use, directly or through others. */
export interface Uses {
  files: Set<string>;
  /** The names that their scripts compute, such as `"years/" + year + ".csv"`. */
  computed: RegExp[];
}

export interface UseReader {
  /**
   * The output's files and the libraries' style sheets. A file that has been removed is read from
   * the guard's copy or from the project, so a run that was killed hides nothing from the next.
   */
  readable: FileTree;
  /** Whether a file belongs to Quarto's shared scripts and styles. */
  isLibrary(path: string): boolean;
  /** Follows the links of `starts`, and then those of each file that `mayEnter` allows. */
  usesOf(starts: string[], mayEnter: (path: string) => boolean): Uses;
}

const nameIn = (path: string): string => anySpelling(posix.basename(path));

/** A computed name is too vague to count unless it has a folder, or a name and an extension. */
function computedName(url: string, folder: string): RegExp | undefined {
  const parts = pathOfUrl(url).normalize().split(COMPUTED);
  const hasFolder = /[^./]\//.test(parts[0]);
  if (!hasFolder && !/[^\0./].*\.\w+$/.test(parts.join(COMPUTED))) return undefined;
  // What is computed at the start may be any folder, or the site's own address.
  const path = parts[0] ? pathFrom(folder, parts.join(COMPUTED)) : `/${parts.join(COMPUTED)}`;
  const pattern = path.replace(/^\/\0[./]*/, COMPUTED).split(COMPUTED).map(RegExp.escape);
  return new RegExp(`^${pattern.join(".*")}$`);
}

export const useReader: (inspection: Inspection) => UseReader = rememberedFor(
  ({ site: { config, tree }, output, pageAt }) => {
    const libraries = libraryFolder(config);
    const isLibrary = (path: string): boolean =>
      isUnder(libraries, path) || /(^|\/)site_libs\/|_files\/libs\//.test(path);
    const themes = [...readFileTree(join(config.outputDir, "site_libs"), () => false)]
      .map(([path, real]) => [`site_libs/${path}`, real] as const);
    const originals = [...tree].filter(([path]) => canReadLinks(path) && !pageAt(path));
    const readable = new Map(
      [...originals, ...removedFiles(config.dir), ...themes, ...output.files]
        .filter(([path]) => !isLibrary(path) || path.endsWith(".css")),
    );
    const byName = Map.groupBy(readable.keys(), nameIn);

    /** The files that a link leads to. Some disks and servers ignore case. */
    function targetsOf(url: string, folder: string): string[] {
      const target = output.resolve(url, folder);
      if (readable.has(target)) return [target];
      const spellings = [target, pathFrom(folder, url)].map((path) => path.toLowerCase());
      return spellings.flatMap((path) => byName.get(nameIn(path)) ?? [])
        .filter((path) => spellings.includes(path.toLowerCase()));
    }

    /** A server adds ".html" to a link, but most strings are no link: they must have a whole name. */
    function mayNameFile({ url, kind }: WrittenLink): boolean {
      if (kind !== "mention" || url.includes(COMPUTED) || url.endsWith("/")) return true;
      return [url, pathOfUrl(url.trim())]
        .some((each) => byName.has(nameIn(each)));
    }

    const readLinks = (path: string): WrittenLink[] =>
      canReadLinks(path)
        ? linksIn(path, readTextOrNothing(readable.get(path))).filter(mayNameFile)
        : [];
    // Many pages share one script or style sheet. Pages are many and large, and are not kept.
    const sharedLinks = remembered(readLinks);

    function usesOf(starts: string[], mayEnter: (path: string) => boolean): Uses {
      const files = new Set<string>();
      const computed = new Map<string, RegExp | undefined>();
      // A script is read once for each folder whose pages load it.
      const queue = new Map<string, { path: string; pageFolder: string }>();
      const enter = (path: string, pageFolder: string): void => {
        const from = isScriptOrJson(path) ? pageFolder : folderOf(path);
        queue.set(`${from}\n${path}`, { path, pageFolder: from });
      };
      for (const path of starts) enter(path, folderOf(path));
      for (const { path, pageFolder } of queue.values()) {
        const links = output.pages.has(path) ? readLinks(path) : sharedLinks(path);
        for (const folder of new Set([folderOf(path), pageFolder])) {
          for (const { url, kind, place } of links) {
            const isFolder = kind === "mention" && !place && url.endsWith("/");
            if (isFolder || url.includes(COMPUTED)) {
              const key = `${folder}\n${url}`;
              const name = isFolder ? url + COMPUTED : url;
              if (!computed.has(key)) computed.set(key, computedName(name, folder));
            }
            for (const target of targetsOf(url, folder).filter(mayEnter)) {
              files.add(target);
              enter(target, pageFolder);
            }
          }
        }
      }
      return { files, computed: [...computed.values()].filter((each) => each !== undefined) };
    }
    return { readable, isLibrary, usesOf };
  },
);
