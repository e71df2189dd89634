import { join } from "node:path";
import { findingFrom } from "../model/finding.ts";
import type { Violation } from "../model/rule.ts";
import { type GeneratedFiles, type ProjectConfig, readProjectConfig } from "./config.ts";
import { type DraftCause, draftEntries, draftModeOf, ownDraftCause } from "./drafts.ts";
import type { FileTree } from "./file_tree.ts";
import { documentsIn, inputsOf, readSourceTree } from "./inputs.ts";
import { type Page, pageReader } from "./page.ts";
import { translationPlacer } from "./translations.ts";

/** What a site should contain, according to its sources. */
export interface Site {
  config: ProjectConfig;
  /** Its files, except the output folder and names that start with `_` or a dot. */
  tree: FileTree;
  generated: GeneratedFiles;
  /** By source. */
  pages: ReadonlyMap<string, Page>;
  /** Sources that could not be read, about which nothing else can be said. */
  unreadable: ReadonlySet<string>;
  faults: (Violation & { fix?: string })[];
}

export interface SiteOptions {
  generated?: GeneratedFiles;
  /** Pages that are hidden for a reason that is not in the project's own files, by source. */
  hidden?: ReadonlyMap<string, DraftCause>;
  /** Where the output lies, if not where the settings put it. Absolute. */
  outputDir?: string;
}

/** Whether the page must stay out of listings and indexes. */
export function isHidden(page: Page): boolean {
  return page.draft !== undefined && page.draft.mode !== "visible";
}

function assignDrafts(site: Site, hidden: ReadonlyMap<string, DraftCause>): void {
  const { config, pages, tree } = site;
  const causes = new Map<Page, DraftCause | undefined>();
  for (const page of pages.values()) causes.set(page, ownDraftCause(page, config));
  for (const { pages: named, cause, written, file, line } of draftEntries(config, tree, pages)) {
    // A generated list only repeats the schedule, which `hidden` gives as it was meant.
    if (site.generated.has(file)) continue;
    for (const page of named) if (!causes.get(page) || !cause.fix) causes.set(page, cause);
    if (named.length > 0 || site.unreadable.has(written)) continue;
    const message = `The draft list names "${written}", which is no page of this project`;
    const fix = "Correct the path, which is relative to the project, or remove it.";
    const place = { page: file, file, line };
    site.faults.push({ rule: "draft-list-unmatched", subject: written, message, fix, ...place });
  }
  for (const [page, own] of causes) {
    const cause = hidden.get(page.source) ?? own;
    if (cause) page.draft = { ...cause, mode: draftModeOf(config, page) };
  }
}

/** Reads a site's sources. Throws a `UserError` if its configuration cannot be read. */
export function readSite(dir: string, profiles: string[], options: SiteOptions = {}): Site {
  const { generated = new Map(), hidden = new Map() } = options;
  const written = readProjectConfig(dir, profiles, generated);
  const config = { ...written, outputDir: options.outputDir ?? written.outputDir };
  const tree = readSourceTree(written, config.outputDir);
  const documents = documentsIn(tree);
  const inputs = new Set(inputsOf(config, documents, tree));
  const readPage = pageReader(config);
  const placed = translationPlacer(config, inputs);
  const pages = new Map<string, Page>();
  const unreadable = new Set<string>();
  const faults: Site["faults"] = [];
  for (const source of new Set([...inputs, ...documents])) {
    try {
      const page = readPage(source, tree.get(source) ?? join(dir, source));
      pages.set(source, placed({ ...page, rendered: inputs.has(source) }));
    } catch (error) {
      if (!inputs.has(source)) continue;
      unreadable.add(source);
      const finding = findingFrom(error, "source-unreadable");
      faults.push({ ...finding, subject: source, page: finding.file ?? source });
    }
  }
  const site = { config, tree, generated, pages, unreadable, faults };
  assignDrafts(site, hidden);
  for (const page of pages.values()) {
    if (!page.rendered && !isHidden(page)) pages.delete(page.source);
  }
  return site;
}
