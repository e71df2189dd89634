import { basename, dirname, join, parse, relative, resolve, sep } from "node:path";
import { isDocument, isInside } from "../../base/paths.ts";
import { isScriptDocument } from "../../base/script.ts";
import { isEnvironment } from "../../base/skipped_folders.ts";
import type { ProjectConfig } from "../../project/config.ts";
import type { FolderIndex } from "./folder_index.ts";
import type { SourceScan } from "./source_scan.ts";

/** What a render may read, going by the names in its sources. It errs towards too much. */
export interface Inputs {
  /** Every file, as an absolute path. */
  files: Set<string>;
  /** Those that are only there because they lie in a named folder. */
  inFolders: Set<string>;
  /** Those that lie in a folder from which code picks a file. Only a render can tell which. */
  candidates: Set<string>;
  /** Folders that are named, or in which a file is named that may yet be written. */
  folders: Set<string>;
  /** Documents whose code is run. */
  withCode: Set<string>;
  scans: SourceScan[];
}

/** Folders and files, each read once. */
interface SourceReader {
  index: FolderIndex;
  scansOf(path: string): SourceScan[];
}

export function union(parts: Partial<Inputs>[]): Inputs {
  const all = (key: Exclude<keyof Inputs, "scans">): Set<string> =>
    new Set(parts.flatMap((part) => [...part[key] ?? []]));
  // A file that one part names outright is no longer only in a folder, or only a candidate.
  const inEveryPart = (key: "inFolders" | "candidates"): Set<string> => {
    const files = all(key);
    for (const part of files.size > 0 ? parts : []) {
      for (const file of part.files ?? []) if (!part[key]?.has(file)) files.delete(file);
    }
    return files;
  };
  return {
    files: all("files"),
    inFolders: inEveryPart("inFolders"),
    candidates: inEveryPart("candidates"),
    folders: all("folders"),
    withCode: all("withCode"),
    scans: [...new Set(parts.flatMap((part) => part.scans ?? []))],
  };
}

/** A page in its own right, as opposed to an include. */
export function isPage(path: string, projectDir: string): boolean {
  return (isDocument(path) || isScriptDocument(path)) &&
    !relative(projectDir, path).split(sep).some((part) => /^_/.test(part));
}

/** The part of a project's configuration that can put one document inside every page. */
function sharedSettings(config: ProjectConfig | undefined): string {
  const { project: _, website, book, ...rest } = config?.data ?? {};
  const frames = Object.entries({ ...Object(website), ...Object(book) })
    .filter(([key]) => /^(?:margin|body)-/.test(key));
  return JSON.stringify([rest, frames]);
}

/** The folder of the extension that a file belongs to: `_extensions/NAME` or `_extensions/OWNER/NAME`. */
function extensionAround(file: string, index: FolderIndex): string | undefined {
  const [, first, second] = /^(.*[\\/]_extensions[\\/][^\\/]+)(?:([\\/][^\\/]+)[\\/]|[\\/])/
    .exec(file) ?? [];
  const hasManifest = (folder: string): boolean =>
    index.withEndings(join(folder, "_extension")).length > 0;
  return second && !hasManifest(first) && hasManifest(first + second) ? first + second : first;
}

/** Everything that `starts` name, directly or through other files, for a document in `folder`. */
export function followNames(
  starts: string[],
  folder: string,
  project: ProjectConfig | undefined,
  { index, scansOf }: SourceReader,
): Inputs {
  const root = project?.dir ?? folder;
  const outputDir = project?.outputDir === root ? undefined : project?.outputDir;
  const inputs = union([]);
  const shared = sharedSettings(project);
  const queue: string[] = [];
  const extensions = new Set<string>();
  const candidateFolders: string[] = [];
  // A script that is a page may be a resource too.
  const isOtherPage = (file: string): boolean => isDocument(file) && isPage(file, root);

  function add(file: string, isInFolder = false): void {
    if (!isInFolder) inputs.inFolders.delete(file);
    if (inputs.files.has(file) || (outputDir && isInside(outputDir, file))) return;
    inputs.files.add(file);
    if (isInFolder) inputs.inFolders.add(file);
    queue.push(file);
    const extension = extensionAround(file, index);
    if (extension && !extensions.has(extension)) {
      extensions.add(extension);
      addFolder(extension);
    }
  }

  function addFolder(path: string): void {
    if (isInside(path, folder) || path === outputDir || isEnvironment(path)) return;
    for (const file of index.filesUnder(path, outputDir)) {
      if (!isOtherPage(file)) add(file, !file.includes(`${sep}_extensions${sep}`));
    }
  }

  function addGlob(glob: string): void {
    const ending = /\.\w+$/.exec(glob)?.[0] ?? "";
    const top = dirname(`${glob.slice(0, glob.indexOf("*"))}x`);
    if (!ending) return addFolder(top);
    for (const file of index.filesUnder(top, outputDir)) {
      if (file.endsWith(ending) && !isOtherPage(file)) add(file, true);
    }
  }

  function tryName(name: string, from: SourceScan, isLoose: boolean): void {
    if (name.includes("://")) return;
    for (const base of new Set([dirname(from.path), folder, root])) {
      const path = join(base, name.endsWith("/") ? `${name}.` : name);
      const kind = index.kind(path);
      const near = kind === "folder" ? path : dirname(path);
      if (near !== base && index.kind(near) === "folder") inputs.folders.add(near);
      if (isLoose) index.variantsOf(path).forEach((file) => add(file));
      if (kind === "file") {
        // Navigation names every page, but holds none of them.
        const isNavigation = /^_quarto.*\.ya?ml|^_schedule/.test(basename(from.path));
        if (!isNavigation || !isPage(path, root) || shared.includes(basename(path))) add(path);
      } else if (!isLoose || !/\w/.test(name)) continue;
      else if (kind === "folder") {
        // A folder that YAML names may be one that Quarto itself reads.
        if (from.computesNames && from.settings === undefined) candidateFolders.push(path);
        else addFolder(path);
      } else if (name.includes("*")) addGlob(path);
      else index.withEndings(path).filter((file) => !isDocument(file)).forEach((file) => add(file));
    }
    if (parse(name).root && index.kind(resolve(name)) === "file") add(resolve(name));
  }

  function followQueue(): void {
    for (const file of queue) {
      // An extension's README is not rendered.
      if (!starts.includes(file) && /\/readme\.md$/i.test(file)) continue;
      for (const scan of scansOf(file)) {
        inputs.scans.push(scan);
        for (const name of scan.names?.exact ?? []) tryName(name, scan, false);
        for (const name of scan.names?.loose ?? []) tryName(name, scan, true);
      }
    }
    queue.length = 0;
  }

  for (const path of starts) {
    if (index.kind(path) === "folder") addFolder(path);
    else add(path);
  }
  followQueue();
  const named = new Set(inputs.files);
  for (const path of candidateFolders) {
    addFolder(path);
    followQueue();
  }
  return { ...inputs, candidates: inputs.files.difference(named) };
}
