import { messageOf, UserError } from "../../../base/errors.ts";
import { isInside, relativePosix } from "../../../base/paths.ts";
import { readText } from "../../../base/text_file.ts";
import type { Violation } from "../../../model/rule.ts";
import type { ProjectConfig } from "../../../project/config.ts";
import { type FileTree, readFileTree } from "../../../project/file_tree.ts";
import { isSkippedByQuarto } from "../../../project/inputs.ts";
import { pathFrom } from "../../../project/site_paths.ts";
import { OLD_OUTPUT } from "../advice.ts";
import { readIndex, type WrittenEntry } from "./indexes.ts";
import { DRAFT_MODES_VERSION, type Link, type OutputPage } from "./page.ts";
import { renderedAddress } from "./rendered_address.ts";
import { htmlScanner } from "./scan_html.ts";
import {
  detached,
  indexResolver,
  type Resolver,
  type SiteAddress,
  siteSetting,
  urlResolver,
} from "./urls.ts";

export interface IndexEntry extends Link {
  title?: string;
}

/** A rendered site. Paths are relative to its output folder. */
export interface SiteOutput {
  /** Less the shared libraries. */
  files: FileTree;
  /** Every HTML file. */
  pages: ReadonlyMap<string, OutputPage>;
  /** `search.json`, `sitemap.xml`, `llms.txt` and every feed, where they exist and can be read. */
  indexes: ReadonlyMap<string, IndexEntry[]>;
  /** What `listings.json` records, by listing page. */
  recorded: ReadonlyMap<string, Link[]>;
  /** The newest Quarto that made any page, as 100 × major + minor. */
  version?: number;
  /** Where it was rendered to be served. */
  address: SiteAddress;
  resolve: Resolver;
  /** A path as findings spell it: relative to the project. */
  nameOf(path: string): string;
  faults: Violation[];
}

export function isHtml(path: string): boolean {
  return /\.html?$/i.test(path);
}

export function readOutputTree({ dir, outputDir }: ProjectConfig): FileTree {
  const holdsSources = isInside(outputDir, dir);
  const project = relativePosix(outputDir, dir);
  return readFileTree(
    outputDir,
    (name, path) =>
      name === "site_libs" || name === ".git" ||
      (holdsSources && (path === project || isSkippedByQuarto(name))),
  );
}

/** Every development build calls itself 99.9.9, so only what it did to drafts tells its age. */
function dateDevelopmentBuilds(pages: OutputPage[]): void {
  const hasModes = pages.some(({ isBlank, hasDraftStatus, isRedirect }) =>
    hasDraftStatus || (isBlank && !isRedirect)
  );
  for (const page of pages) {
    if (page.version === 9909) page.version = DRAFT_MODES_VERSION - (hasModes ? 0 : 1);
  }
}

/** Reads every page and index once; `onPage` sees each page's text, which is not kept. */
export function readOutput(
  config: ProjectConfig,
  files: FileTree,
  onPage: (path: string, text: string) => void,
): SiteOutput {
  const siteUrl = siteSetting(config, "site-url");
  const address = renderedAddress(config, files);
  const resolve = urlResolver(files, address);
  const scanHtml = htmlScanner(files, resolve);
  const prefix = relativePosix(config.dir, config.outputDir);
  const nameOf = (path: string): string => pathFrom(prefix, path);
  const pages = new Map<string, OutputPage>();
  const indexes = new Map<string, IndexEntry[]>();
  const recorded = new Map<string, Link[]>();
  const faults: Violation[] = [];

  const local = (written: WrittenEntry[]): Link[] =>
    written.map(({ url, line }) => ({ target: resolve(url, ""), line }));
  const absolute = (written: WrittenEntry[]): IndexEntry[] => {
    const toPath = indexResolver(files, written.map(({ url }) => url), siteUrl);
    return detached(
      written.map(({ url, line, title }) => ({ target: toPath(url, ""), line, title })),
    );
  };
  const read = (path: string, real: string): void => {
    const text = (): string => readText(real, nameOf(path));
    if (isHtml(path)) {
      const scanned = scanHtml(text(), path);
      pages.set(path, scanned.page);
      onPage(path, scanned.text);
    } else if (path === "search.json") indexes.set(path, local(readIndex(path, text())));
    else if (path === "llms.txt") indexes.set(path, absolute(readIndex(path, text())));
    else if (path === "listings.json") {
      for (const { url, items = [] } of readIndex(path, text())) {
        recorded.set(resolve(url, ""), local(items));
      }
    } else if (path.endsWith(".xml")) {
      const xml = text();
      const isIndex = path === "sitemap.xml" || /<rss\b/.test(xml.slice(0, 1000));
      if (isIndex) indexes.set(path, absolute(readIndex(path, xml)));
    }
  };
  for (const [path, real] of files) {
    try {
      read(path, real);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const file = nameOf(path);
      const message = error.file ? error.message : `Cannot read "${file}": ${messageOf(error)}`;
      const place = { subject: file, page: file, file, line: error.line };
      faults.push({ rule: "output-unreadable", message, fix: OLD_OUTPUT, ...place });
    }
  }
  dateDevelopmentBuilds([...pages.values()]);
  const newest = [...pages.values()].reduce((most, page) => Math.max(most, page.version ?? 0), 0);
  const version = newest || undefined;
  return { files, pages, indexes, recorded, version, address, resolve, nameOf, faults };
}
