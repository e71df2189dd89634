// What does a page depend on? `--cache`, `--changed`, `--watch` and partial renders all ask here.
// The answer joins the names in the page's sources with the files that a render was seen to read.
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { isDocument, relativePosix } from "../../base/paths.ts";
import { valueAt } from "../../base/plain_data.ts";
import { rememberedByValue, rememberedFor } from "../../base/remembered.ts";
import { readYaml } from "../../base/yaml_source.ts";
import type { ProjectConfig } from "../../project/config.ts";
import type { Extension } from "../../project/repository_extensions.ts";
import { readSite } from "../../project/site.ts";
import { onlyAppliesSchedule, stepsOf } from "../../project/steps.ts";
import { programDigest } from "../cache/fingerprints.ts";
import { digest, getJson, putJson, type Store } from "../cache/store.ts";
import { asksFor, shortcodeFilesOf } from "../extensions/use.ts";
import { fileStampAt } from "../sandbox/stamps.ts";
import { type Inputs, union } from "./follow_names.ts";
import { type InputFinder, type InstalledExtension, rendersOthers } from "./inputs.ts";
import { outlineSite, type SiteOutline } from "./page_links.ts";
import type { SourceScan } from "./source_scan.ts";
import { KNOWN_SCRIPT } from "./volatility.ts";

/** What a render depends on. It is the part of its `Inputs` that can change its output. */
export interface Dependencies extends Inputs {
  /** Why the output may differ although no file has changed. Such a render is never skipped. */
  volatile?: string;
  /** It computes the names of files, so it depends on what it is seen to read, and on what exists. */
  computesNames: boolean;
}

/** A document in one format, or with no format in those that its settings name. */
export interface PageToRender {
  path: string;
  project?: ProjectConfig;
  format?: string;
}

export interface DependencyGraph {
  /** `reads` are the files that a render was seen to read. By default, those that were recorded. */
  ofPage(page: PageToRender, reads?: string[]): Dependencies;
  /** All of a project's files, and what any of its pages depends on. */
  ofProject(project: ProjectConfig): Dependencies;
  /** What the pages of a website or book show of one another. */
  outlineOf(project: ProjectConfig): SiteOutline;
  recordedReads(page: PageToRender): string[];
  /** Adds to the files that later runs will count among the page's dependencies. */
  recordReads(page: PageToRender, reads: string[]): void;
}

/** An extension that contributes anything else acts on every page without being named. */
const ONLY_WHEN_NAMED = ["filters", "format", "formats", "revealjs-plugins", "shortcodes"];

export function uses({ scans }: Inputs, behaviour: keyof SourceScan): boolean {
  return scans.some((scan) => scan[behaviour]);
}

/** Whether something runs that may read files which no source names. */
export function readsUnnamed(inputs: Inputs, project: ProjectConfig | undefined): boolean {
  return inputs.withCode.size > 0 || uses(inputs, "readsUnnamed") || hasOwnScript(project);
}

/** Whether the project has a script other than those that apply a schedule. */
export function hasOwnScript(project: ProjectConfig | undefined): boolean {
  return [...stepsOf(project, "pre-render"), ...stepsOf(project, "post-render")]
    .some((step) => !KNOWN_SCRIPT.test(step) && !onlyAppliesSchedule(step));
}

interface Contributions {
  actsUnasked: boolean;
  /** The Lua of its shortcodes. */
  lua: string[];
}

function readContributions(extension: Extension): Contributions {
  try {
    const kinds = Object.keys(Object(valueAt(readYaml(extension.manifest).data, "contributes")));
    const actsUnasked = kinds.some((kind) => !ONLY_WHEN_NAMED.includes(kind));
    return { actsUnasked, lua: shortcodeFilesOf(extension) };
  } catch {
    return { actsUnasked: true, lua: [] };
  }
}

/** Without a `store`, nothing is known of earlier renders, and only the names count. */
export function dependencyGraph(finder: InputFinder, store?: Store): DependencyGraph {
  const { index } = finder;
  const contributionsOf = rememberedByValue(readContributions, ({ manifest }) => manifest);

  function isUsed(extension: Extension, by: Inputs, format?: string): boolean {
    const { actsUnasked, lua } = contributionsOf(extension);
    // Code can print a shortcode.
    if (actsUnasked || (lua.length > 0 && by.withCode.size > 0)) return true;
    return [{ settings: format }, ...by.scans]
      .some((source) => asksFor(source, extension.name, () => lua));
  }

  /** Quarto reads each extension's manifest and loads its shortcodes, whether it is used or not. */
  function whileUnused(extension: InstalledExtension): Partial<Inputs> {
    const isLoaded = contributionsOf(extension).lua.length > 0;
    return { files: isLoaded ? extension.inputs.files : new Set([extension.manifest]) };
  }

  function namedBy({ path, project, format }: PageToRender): Inputs {
    let { named, installed: unused } = finder.ofPage(path, project);
    // One extension can name another, so this goes on until no more are found.
    for (;;) {
      const used = unused.filter((extension) => isUsed(extension, named, format));
      if (used.length === 0) return union([named, ...unused.map(whileUnused)]);
      unused = unused.filter((extension) => !used.includes(extension));
      named = union([named, ...used.map(({ inputs }) => inputs)]);
    }
  }

  /** A read by an absolute path goes past the sandbox, where we cannot see it. */
  function namesFolderOutside({ names }: SourceScan): boolean {
    return [...names?.loose ?? []].filter((name) => isAbsolute(name))
      .some((name) => [name, dirname(name)].some((each) => index.kind(resolve(each)) === "folder"));
  }

  function withReads(inputs: Inputs, reads: string[]): Dependencies {
    const files = inputs.files.difference(inputs.candidates);
    const seen = reads.filter((file) => !files.has(file));
    // A module that is loaded by a computed name may itself read the clock.
    const scans = [
      ...inputs.scans.filter((scan) => !inputs.candidates.has(scan.path)),
      ...seen.filter((file) => /\.(?:lua|typ|tex)$/.test(file) && index.kind(file))
        .map(finder.scanOf),
    ];
    const computesNames = scans.some((scan) => scan.computesNames);
    const outside = computesNames && scans.some(namesFolderOutside)
      ? "may read a file by an absolute path that it computes"
      : undefined;
    const volatile = scans.find((scan) => scan.volatile)?.volatile ?? outside;
    return { ...inputs, files: files.union(new Set(seen)), scans, computesNames, volatile };
  }

  const ofProject = rememberedFor((project: ProjectConfig): Dependencies => {
    const { files } = finder.ofProject(project);
    const pages = finder.pagesOf(project).map((path) => namedBy({ path, project }));
    return withReads(union([{ files }, ...pages]), []);
  });

  // The record only adds to the names, so it does no harm if two pages share one.
  function recordName({ path, project, format }: PageToRender): string {
    const name = project ? relativePosix(project.dir, path) : basename(path);
    return `reads-${digest(JSON.stringify([name, format, finder.scanOf(path).text]))}`;
  }

  function recordedReads(page: PageToRender): string[] {
    const names = store && isDocument(page.path) ? getJson<string[]>(store, recordName(page)) : [];
    return (names ?? []).map((name) => resolve(dirname(page.path), name));
  }

  /** Parsing all pages takes long, so the result is stored for as long as no file is touched. */
  function readOutline(project: ProjectConfig): SiteOutline {
    const files = new Set([...index.filesOf(project), ...project.files]);
    const stamps = digest(JSON.stringify([...files].map((file) => [file, fileStampAt(file)])));
    const name = `outline-${digest([programDigest(index), project.dir, project.profiles].join())}`;
    const known = store && getJson<{ stamps: string; outline: SiteOutline }>(store, name);
    if (known?.stamps === stamps) return known.outline;
    const site = readSite(project.dir, project.profiles);
    const outline = outlineSite(site);
    const hasAllStamps = outline.broken.length === 0 &&
      site.pages.values().flatMap((page) => [...page.layers, ...page.includes])
        .every(({ file }) => files.has(join(project.dir, file)));
    if (store && hasAllStamps) putJson(store, name, { stamps, outline });
    return outline;
  }

  return {
    ofPage(page, reads = recordedReads(page)) {
      const { project, format } = page;
      const own = namedBy(page);
      if (!project || !rendersOthers(project, format)) return withReads(own, reads);
      const { withCode, scans } = ofProject(project);
      return withReads(union([own, { withCode, scans }]), reads);
    },
    ofProject,
    outlineOf: rememberedFor(readOutline),
    recordedReads,
    recordReads(page, reads) {
      const all = new Set([...recordedReads(page), ...reads]);
      const names = [...all].map((file) => relative(dirname(page.path), file));
      if (store && reads.length > 0) putJson(store, recordName(page), names);
    },
  };
}
