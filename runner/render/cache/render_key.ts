import { hash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { remembered } from "../../base/remembered.ts";
import { decodeText } from "../../base/text_file.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { executeOption, withExecuteGathered } from "../../project/formats.ts";
import { type FolderIndex } from "../inputs/folder_index.ts";
import { type InputFinder, type Inputs, isPage } from "../inputs/inputs.ts";
import { withoutExpectations } from "../inputs/source_scan.ts";
import { digest } from "./store.ts";

/** What is rendered, and how. */
export interface KeyRequest {
  /** Absent for a site. */
  document?: string;
  format?: string;
  project?: ProjectConfig;
  isWholeProject: boolean;
  /** Everything else that decides the output: the renderer, profiles, the schedule's state. */
  conditions: unknown;
}

export interface RenderKeys {
  /** A digest of all that the render reads, or nothing if that cannot be known. */
  keyOf(request: KeyRequest): string | undefined;
  /** Whether the files behind the last key for this request are still as they were read. */
  isCurrent(request: KeyRequest): boolean;
}

const MOST_HASHED_BYTES = 16 * 1024 * 1024;

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs} ${stats?.ctimeMs}`;
}

/** Only a whole project's render uses frozen results; one document's always runs its code. */
function isFrozen(path: string, project: ProjectConfig, index: FolderIndex): boolean {
  const freeze = executeOption({ metadata: withExecuteGathered(project.data) }, "freeze");
  const folder = join(project.dir, "_freeze", relative(project.dir, path).replace(/\.\w+$/, ""));
  const results = index.filesUnder(join(folder, "execute-results"));
  if (!freeze || results.length === 0) return false;
  const source = hash("md5", readFileSync(path), "hex");
  // Even under `freeze: true`, since the page or its folder may say `auto`.
  return results.every((file) => readFileSync(file, "utf8").includes(source));
}

function runsCode(inputs: Inputs, request: KeyRequest, index: FolderIndex): boolean {
  const { project, document, isWholeProject } = request;
  if (inputs.withCode.size === 0) return false;
  if (!project || !isWholeProject || inputs.scans.some((scan) => scan.unfreezes)) return true;
  return [...inputs.withCode].some((path) => path === document || !isFrozen(path, project, index));
}

function fetchesImages({ scans }: Inputs, format: string | undefined): boolean {
  const packs = !/^(?:html|revealjs|gfm|commonmark|markdown|native)/.test(format ?? "html") ||
    scans.some((scan) => scan.embedsResources);
  return packs && scans.some((scan) => scan.hasRemoteImage);
}

/** Keys for one run: each file is read once. */
export function renderKeys(finder: InputFinder): RenderKeys {
  const stamps = new Map<string, string>();
  const read = (path: string): Uint8Array => {
    if (!stamps.has(path)) stamps.set(path, stampOf(path));
    return readFileSync(path);
  };
  const contentOf = remembered((path) =>
    statSync(path).size > MOST_HASHED_BYTES ? stampOf(path) : digest(read(path))
  );

  /** Each page of a website shows the others' titles, and drops its links to drafts. */
  const outlines = new WeakMap<ProjectConfig, string>();
  const outlineOf = (project: ProjectConfig): string => {
    if (!outlines.has(project)) {
      const parts = finder.index.filesOf(project).map((file) => {
        if (/\.ya?ml$|\.ipynb$/.test(file)) return [file, contentOf(file)];
        if (!isPage(file, project.dir)) return [file];
        const text = withoutExpectations(decodeText(read(file)).text);
        return [file, text.match(/^---\s*\n[^]*?\n(?:---|\.\.\.)|^#.*|^.*\n[=-]+$|\{\{<.*/gm)];
      });
      outlines.set(project, digest(JSON.stringify(parts)));
    }
    return outlines.get(project)!;
  };

  const inputsOf = ({ document, format, project, isWholeProject }: KeyRequest): Inputs => {
    const own = document === undefined ? undefined : finder.ofDocument(document, project, format);
    const seesOthers = isWholeProject || own?.scans.some((scan) => scan.hasListing) ||
      !["default", "website"].includes(project?.type ?? "default");
    if (!project) return seesOthers ? { ...own!, volatile: "lists other documents" } : own!;
    if (!seesOthers) return own!;
    const all = finder.ofProject(project);
    const withCode = isWholeProject ? all.withCode : own!.withCode;
    return { ...all, withCode, files: all.files.union(own?.files ?? new Set()) };
  };

  function keyOf(request: KeyRequest): string | undefined {
    const { document, format, project, isWholeProject, conditions } = request;
    const inputs = inputsOf(request);
    if (inputs.volatile || fetchesImages(inputs, format)) return undefined;
    if (runsCode(inputs, request, finder.index)) return undefined;
    const hidesExpectations = !inputs.scans.some((scan) => scan.showsSource) &&
      !/ipynb|\.lua/.test(format ?? "") && project?.type !== "manuscript";
    const files = [...inputs.files].sort().map((path) => [
      path,
      path === document && hidesExpectations
        ? digest(withoutExpectations(new TextDecoder("latin1").decode(read(path))))
        : contentOf(path),
    ]);
    const outline = project?.type === "website" ? outlineOf(project) : "";
    return digest(JSON.stringify([document, format, isWholeProject, conditions, files, outline]));
  }

  return {
    keyOf(request) {
      try {
        return keyOf(request);
      } catch {
        return undefined;
      }
    },
    isCurrent(request) {
      const { project } = request;
      const pages = project?.type === "website" ? finder.index.filesOf(project) : [];
      return [...inputsOf(request).files, ...pages]
        .every((path) => (stamps.get(path) ?? stampOf(path)) === stampOf(path));
    },
  };
}
