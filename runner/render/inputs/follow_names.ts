import { basename, dirname, join, parse, relative, resolve, sep } from "node:path";
import { isDocument, isInside } from "../../base/paths.ts";
import { isScriptDocument } from "../../base/script.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { type FolderIndex, isEnvironment } from "./folder_index.ts";
import { type Inputs, noInputs } from "./input_set.ts";
import type { SourceScan } from "./source_scan.ts";

/** Folders and files, each read once. */
interface Reader {
  index: FolderIndex;
  scanOf(path: string): SourceScan;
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

/** Everything that `starts` name, directly or through other files, for a document in `folder`. */
export function followNames(
  starts: string[],
  folder: string,
  project: ProjectConfig | undefined,
  { index, scanOf }: Reader,
): Inputs {
  const root = project?.dir ?? folder;
  const outputDir = project?.outputDir === root ? undefined : project?.outputDir;
  const inputs = noInputs();
  const shared = sharedSettings(project);
  // A script that is a page may be a resource too.
  const isOtherPage = (file: string): boolean => isDocument(file) && isPage(file, root);
  const addFolder = (path: string): void => {
    if (isInside(path, folder) || path === outputDir || isEnvironment(path)) return;
    for (const file of index.filesUnder(path, outputDir)) {
      if (!isOtherPage(file)) add(file, !file.includes(`${sep}_extensions${sep}`));
    }
  };
  const tryName = (name: string, from: string, isLoose: boolean): void => {
    // Navigation names every page, but holds none of them.
    const isNavigation = /^_quarto.*\.ya?ml|^_schedule/.test(basename(from));
    for (const base of new Set([dirname(from), folder, root])) {
      const path = join(base, name);
      const kind = index.kind(path);
      const near = kind === "folder" ? resolve(path) : dirname(path);
      if (near !== base && index.kind(near) === "folder") inputs.folders.add(near);
      if (isLoose) index.variantsOf(path).forEach(addNamed);
      if (kind === "file") {
        if (!isNavigation || !isPage(path, root) || shared.includes(basename(path))) {
          add(path, false);
        }
      } else if (isLoose && /\w/.test(name)) {
        if (kind === "folder") addFolder(path.replace(/[\\/]$/, ""));
        else if (name.includes("*")) addGlob(path);
        else index.withEndings(path).filter((file) => !isDocument(file)).forEach(addNamed);
      }
    }
    if (parse(name).root && index.kind(resolve(name)) === "file") add(resolve(name), false);
  };
  const addGlob = (glob: string): void => {
    const ending = /\.\w+$/.exec(glob)?.[0] ?? "";
    const top = dirname(`${glob.slice(0, glob.indexOf("*"))}x`);
    if (!ending) return addFolder(top);
    for (const file of index.filesUnder(top, outputDir)) {
      if (file.endsWith(ending) && !isOtherPage(file)) add(file, true);
    }
  };
  const addNamed = (file: string): void => add(file, false);
  const queue: string[] = [];
  const extensions = new Set<string>();
  const add = (file: string, isInFolder: boolean): void => {
    if (!isInFolder) inputs.inFolders.delete(file);
    if (inputs.files.has(file) || (outputDir && isInside(outputDir, file))) return;
    inputs.files.add(file);
    if (isInFolder) inputs.inFolders.add(file);
    queue.push(file);
    const extension = /^.*[\\/]_extensions[\\/][^\\/]+(?=[\\/])/.exec(file)?.[0];
    if (extension && !extensions.has(extension)) {
      extensions.add(extension);
      addFolder(extension);
    }
  };
  for (const path of starts) index.kind(path) === "folder" ? addFolder(path) : addNamed(path);
  for (const file of queue) {
    const scan = scanOf(file);
    // An extension's README and examples are not rendered.
    if (isDocument(file) && !starts.includes(file) && /\/readme\.md$/i.test(file)) continue;
    inputs.scans.push(scan);
    inputs.volatile ??= scan.volatile;
    inputs.readsUnnamed ||= scan.readsUnnamed;
    if (scan.hasCodeCells) inputs.withCode.add(file);
    for (const name of scan.names?.exact ?? []) tryName(name, file, false);
    for (const name of scan.names?.loose ?? []) tryName(name, file, true);
  }
  return inputs;
}
