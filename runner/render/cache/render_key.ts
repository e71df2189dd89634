import { hash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { orNothing } from "../../base/errors.ts";
import type { Host } from "../../base/host.ts";
import { isDocument, relativePosix } from "../../base/paths.ts";
import { valueAt } from "../../base/plain_data.ts";
import { remembered, rememberedFor } from "../../base/remembered.ts";
import { isScript } from "../../base/script.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { executeOption, withExecuteGathered } from "../../project/formats.ts";
import { stepsOf } from "../../project/steps.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import { union } from "../inputs/follow_names.ts";
import { type Dependencies, type DependencyGraph, hasOwnScript, uses } from "../inputs/graph.ts";
import { linkedFrom } from "../inputs/page_links.ts";
import { withoutExpectations } from "../inputs/source_scan.ts";
import { fileStampAt } from "../sandbox/stamps.ts";
import { topOf } from "../sandbox/top.ts";
import { cacheFolder } from "../workspace.ts";
import { fileDigest, listingDigest } from "./fingerprints.ts";
import { digest, type Store } from "./store.ts";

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

export interface RenderKey {
  digest: string;
  /** If so, only a render whose reads were all seen may be stored. */
  computesNames: boolean;
  /** Whether its files are still as they were when the render began. */
  isCurrent(): boolean;
}

export interface RenderKeys {
  /** Nothing for a render that must not be skipped. */
  keyOf(request: KeyRequest): RenderKey | undefined;
  /** The key under which to store a document's render that was seen to read these files. */
  keyAfter(request: KeyRequest, reads: string[]): RenderKey | undefined;
}

interface KeySources {
  graph: DependencyGraph;
  index: FolderIndex;
  host: Pick<Host, "cwd" | "env" | "os">;
  store?: Store;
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

function runsCode(needs: Dependencies, request: KeyRequest, index: FolderIndex): boolean {
  const { project, document, isWholeProject } = request;
  if (needs.withCode.size === 0) return false;
  if (!project || !isWholeProject || uses(needs, "unfreezes")) return true;
  return [...needs.withCode].some((path) => path === document || !isFrozen(path, project, index));
}

function fetchesImages(needs: Dependencies, format = "html"): boolean {
  const packsImages = !/^(?:html|revealjs|gfm|commonmark|markdown|native)/.test(format) ||
    uses(needs, "embedsResources");
  return packsImages && uses(needs, "hasRemoteImage");
}

/**
 * What an output depends on that is no file's content. Access times cannot show a file that was
 * looked for and absent, so a page that computes names depends on the names of all that it can reach.
 */
export function surroundingsOf(
  needs: Dependencies,
  home: string,
  project: ProjectConfig | undefined,
  { index, host }: Pick<KeySources, "index" | "host">,
): unknown {
  // Quarto names a book with no title after its folder.
  const isUntitledBook = project?.type === "book" && !valueAt(project.data, "book", "title");
  const location = (uses(needs, "usesLocation") || isUntitledBook) && home;
  if (!needs.computesNames) return location;
  // In Lua, two dots outside a string join texts, and do not lead to the folder above.
  const scans = needs.scans.filter(({ path, names }) =>
    !path.endsWith(".lua") || names?.loose.values().some((name) => /^\/?\.\.(?:\/|$)/.test(name))
  );
  const top = topOf(home, { ...needs, scans }, index, host);
  const files = index.filesUnder(top, project?.outputDir);
  const listing = listingDigest(top, files, resolve(host.cwd, cacheFolder(host)));
  return [location, relativePosix(top, home), listing];
}

/** Keys for one run: each file is read once. */
export function renderKeys(sources: KeySources): RenderKeys {
  const { graph, index, store } = sources;
  const began = Date.now();
  const firstStamp = remembered(fileStampAt);
  const isUnchanged = (path: string): boolean => firstStamp(path) === fileStampAt(path);
  const stampProject = rememberedFor((project: ProjectConfig) =>
    index.filesOf(project).map(firstStamp)
  );
  const contentOf = remembered((path) => fileDigest(path, store));

  function dependenciesOf(request: KeyRequest, reads?: string[]): Dependencies | undefined {
    const { document, format, project, isWholeProject } = request;
    if (document === undefined) return graph.ofProject(project!);
    const own = graph.ofPage({ path: document, project, format }, reads);
    const seesOthers = isWholeProject || uses(own, "hasListing") ||
      !["default", "website"].includes(project?.type ?? "default");
    if (!seesOthers) return own;
    if (!project) return undefined;
    const all = graph.ofProject(project);
    return {
      ...union([own, all]),
      withCode: isWholeProject ? all.withCode : own.withCode,
      volatile: own.volatile ?? all.volatile,
      computesNames: own.computesNames || all.computesNames,
    };
  }

  /** The outlines of the other pages that a website's page shows. */
  function outlinesFor(document: string, project: ProjectConfig, needs: Dependencies): unknown {
    stampProject(project);
    const site = graph.outlineOf(project);
    const source = relativePosix(project.dir, document).normalize();
    // A file that is read by a computed name may link to any page, and a script may write a sidebar.
    const mayShowAny = needs.computesNames || stepsOf(project, "pre-render").length > 0;
    const shown = mayShowAny
      ? Object.keys(site.outlines)
      : [...site.navigation, ...linkedFrom(source, needs, project, site)];
    return [shown.map((each) => [each, site.outlines[each]]), site.broken];
  }

  function keyOf(request: KeyRequest, reads?: string[]): RenderKey | undefined {
    const { document, format, project, isWholeProject, conditions } = request;
    const needs = dependenciesOf(request, reads);
    if (!needs || needs.volatile || hasOwnScript(project)) return undefined;
    if (uses(needs, "showsDate") || uses(needs, "showsFileTime")) return undefined;
    if (fetchesImages(needs, format) || runsCode(needs, request, index)) return undefined;
    // A site's reads are recorded page by page, for a partial render.
    if (isWholeProject && needs.computesNames) return undefined;

    const isWebsite = project?.type === "website";
    for (const path of needs.files) firstStamp(path);
    const home = project?.dir ?? dirname(document!);
    const hidesExpectations = !uses(needs, "showsSource") && !/ipynb|\.lua/.test(format ?? "") &&
      project?.type !== "manuscript";
    const files = [...needs.files].map((path) => [
      relativePosix(home, path),
      path === document && hidesExpectations
        ? digest(withoutExpectations(readFileSync(path, "latin1")))
        : contentOf(path),
    ]).sort();
    const parts = [
      document && relativePosix(home, document),
      [format, isWholeProject, conditions],
      files,
      surroundingsOf(needs, home, project, sources),
      isWebsite && document && outlinesFor(document, project, needs),
    ];
    return {
      digest: digest(JSON.stringify(parts)),
      computesNames: needs.computesNames,
      isCurrent: () =>
        [...needs.files, ...isWebsite ? index.filesOf(project) : []].every(isUnchanged),
    };
  }

  /** Deno gives `ctime` in whole seconds, and a file that is moved into place keeps its `mtime`. */
  function hasChangedInRun(file: string): boolean {
    const { ctimeMs, mtimeMs } = statSync(file);
    return Math.max(ctimeMs, mtimeMs) > began;
  }

  function keyAfter(request: KeyRequest, seen: string[]): RenderKey | undefined {
    const { document, project, format } = request;
    const page = { path: document!, project, format };
    const named = graph.ofPage(page, []);
    // Quarto looks into all of a project's pages whichever it renders, for their outlines.
    const isForOutline = (file: string): boolean =>
      project !== undefined && !named.computesNames && (isDocument(file) || isScript(file));
    const reads = seen.filter((file) => !named.files.has(file) && !isForOutline(file));
    // We did not look at these before the render, so a save since then may not be in the output.
    if (reads.some(hasChangedInRun)) return undefined;
    const all = [...graph.recordedReads(page), ...reads];
    graph.recordReads(page, reads);
    return keyOf(request, all);
  }

  // What cannot be read is rendered, and the render says what is wrong.
  return {
    keyOf: (request) => orNothing(() => keyOf(request)),
    keyAfter: (request, reads) => orNothing(() => keyAfter(request, reads)),
  };
}
