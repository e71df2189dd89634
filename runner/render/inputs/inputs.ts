import { basename, dirname, join, parse, relative, resolve, sep } from "node:path";
import { ancestors, isDocument, isInside, isRMarkdown } from "../../base/paths.ts";
import { asList, valueAt } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import { isScript, isScriptDocument } from "../../base/script.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { type FolderIndex, isEnvironment } from "./folder_index.ts";
import { scanSource, type SourceScan } from "./source_scan.ts";
import { KNOWN_SCRIPT } from "./volatility.ts";

/** What a render reads. It errs towards too much: the sandbox, the cache and `--changed` use it. */
export interface Inputs {
  /** Every file, as an absolute path. */
  files: Set<string>;
  /** Those that are only there because they lie in a named folder. */
  inFolders: Set<string>;
  /** Folders that are named, or in which a file is named that may yet be written. */
  folders: Set<string>;
  /** Documents whose code is run. */
  withCode: Set<string>;
  /** Why it may read more than `files`, or differ from one day to the next. */
  volatile?: string;
  /** Whether `files` may fall short for another reason than code cells, such as a script. */
  readsUnnamed?: boolean;
  scans: SourceScan[];
}

export interface InputFinder {
  index: FolderIndex;
  /** With no format, what any format may need. */
  ofDocument(path: string, project: ProjectConfig | undefined, format?: string): Inputs;
  ofProject(project: ProjectConfig): Inputs;
}

/** What Quarto picks up unasked from a document's folder and those above it in its project. */
const IMPLICIT =
  /^(?:_[\w.-]+\.ya?ml(?:\.local)?|_environment.*|_extensions|_brand|\.Rprofile|\.Renviron)$/;

/** A page in its own right, as opposed to an include. */
export function isPage(path: string, projectDir: string): boolean {
  return (isDocument(path) || isScriptDocument(path)) &&
    !relative(projectDir, path).split(sep).some((part) => /^_/.test(part));
}

/** A book in one file is made of all its chapters, and an article of all its notebooks. */
function rendersOthers(project: ProjectConfig, format: string | undefined): boolean {
  return project.type === "manuscript" || (project.type === "book" && format !== "html");
}

function whyScriptsVary(project: ProjectConfig | undefined): string | undefined {
  const scripts = ["pre-render", "post-render"]
    .flatMap((key) => asList(valueAt(project?.data, "project", key)));
  return scripts.every((script) => KNOWN_SCRIPT.test(String(script)))
    ? undefined
    : "runs a project script";
}

/** The part of a project's configuration that can put one document inside every page. */
function sharedSettings(config: ProjectConfig | undefined): string {
  const { project: _, website, book, ...rest } = config?.data ?? {};
  const frames = Object.entries({ ...Object(website), ...Object(book) })
    .filter(([key]) => /^(?:margin|body)-/.test(key));
  return JSON.stringify([rest, frames]);
}

function noInputs(): Inputs {
  return {
    files: new Set(),
    inFolders: new Set(),
    folders: new Set(),
    withCode: new Set(),
    scans: [],
  };
}

function union(parts: Inputs[]): Inputs {
  const all = (key: "files" | "inFolders" | "folders" | "withCode"): Set<string> =>
    new Set(parts.flatMap((part) => [...part[key]]));
  const named = new Set(parts.flatMap((part) => [...part.files.difference(part.inFolders)]));
  return {
    files: all("files"),
    inFolders: all("inFolders").difference(named),
    folders: all("folders"),
    withCode: all("withCode"),
    volatile: parts.find((part) => part.volatile)?.volatile,
    readsUnnamed: parts.some((part) => part.readsUnnamed),
    scans: [...new Set(parts.flatMap((part) => part.scans))],
  };
}

/** Follows names from file to file, remembering what it has read for the length of one run. */
export function inputFinder(index: FolderIndex): InputFinder {
  const scanOf = remembered(scanSource);

  function follow(starts: string[], folder: string, project: ProjectConfig | undefined): Inputs {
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

  const surroundings = new Map<string, Inputs>();
  function surroundingsOf(folder: string, project: ProjectConfig | undefined): Inputs {
    const key = `${folder}\0${project?.profiles}`;
    if (!surroundings.has(key)) {
      const implicit = ancestors(folder).filter((each) => isInside(project?.dir ?? folder, each))
        .flatMap((each) =>
          [...index.entries(each).keys()].filter((name) => IMPLICIT.test(name))
            .map((name) => join(each, name))
        );
      const configuration = project?.files.filter((file) => index.kind(file)) ?? [];
      const inputs = follow([...implicit, ...configuration], folder, project);
      const volatile = whyScriptsVary(project);
      surroundings.set(key, volatile ? { ...inputs, volatile, readsUnnamed: true } : inputs);
    }
    return surroundings.get(key)!;
  }

  function ofPage(path: string, project: ProjectConfig | undefined): Inputs {
    const own = follow([path], dirname(path), project);
    // An embedded notebook is rendered too, under the metadata of its own folder.
    const notebooks = [...own.files].filter((file) => /\.ipynb$/i.test(file));
    const folders = new Set([path, ...notebooks].map((file) => dirname(file)));
    const inputs = union([own, ...[...folders].map((folder) => surroundingsOf(folder, project))]);
    if (inputs.scans.some((scan) => scan.enablesExecution)) {
      for (const notebook of notebooks) inputs.withCode.add(notebook);
    }
    const startsEngine = isScript(path) || isRMarkdown(path) ||
      (scanOf(path).namesEngine && !notebooks.includes(path));
    if (startsEngine) inputs.withCode.add(path);
    return inputs;
  }

  function ofDocument(path: string, project: ProjectConfig | undefined, format?: string): Inputs {
    const own = ofPage(path, project);
    if (!project || !rendersOthers(project, format)) return own;
    const { withCode, volatile, readsUnnamed } = ofProject(project);
    return union([own, { ...noInputs(), withCode, volatile, readsUnnamed }]);
  }

  const projects = new WeakMap<ProjectConfig, Inputs>();
  function ofProject(project: ProjectConfig): Inputs {
    if (!projects.has(project)) {
      const files = index.filesOf(project);
      const pages = files.filter((file) => isPage(file, project.dir));
      const all = new Set(files);
      projects.set(
        project,
        union([
          { ...noInputs(), files: all, inFolders: all },
          surroundingsOf(project.dir, project),
          ...pages.map((page) => ofPage(page, project)),
        ]),
      );
    }
    return projects.get(project)!;
  }

  return { index, ofDocument, ofProject };
}
