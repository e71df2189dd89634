import { MAX_ZONE_OFFSET, readDate } from "../../project/dates.ts";
import { isWebPageFormat } from "../../project/formats.ts";
import type { Page } from "../../project/page.ts";
import { byteOrderMarkFix } from "../../project/unread_front_matter.ts";
import { OLD_OUTPUT } from "./advice.ts";
import { type Inspection, predatesDraftModes } from "./inspection.ts";
import type { OutputPage } from "./output/page.ts";
import { siteSetting } from "./output/urls.ts";
import { addressFix, aliasFix, outputFileFix, settingFix } from "./page_causes.ts";
import type { Violation } from "./rule.ts";

interface SiteIndex {
  path: string;
  rule: string;
  /** The setting without which Quarto does not write it, and the first version that does. */
  setting?: string;
  since?: number;
  isAskedFor(inspection: Inspection): boolean;
  /** Whether Quarto puts this page in it. */
  takes(page: Page, rendered: OutputPage): boolean;
}

/** Quarto leaves out an index page that has nothing but a title. */
function isBareIndex({ document, outputs }: Page): boolean {
  return /(^|\/)index\.html$/.test(outputs[0].path) &&
    document.body.replace(/^\s*#.*/, "").trim() === "" &&
    Object.keys(document.data).every((key) => key === "title");
}

const INDEXES: SiteIndex[] = [{
  path: "search.json",
  rule: "page-not-in-search",
  isAskedFor: ({ site }) => siteSetting(site.config, "search") !== false,
  takes: (page, rendered) => page.metadata.search !== false && rendered.isSearchable,
}, {
  path: "sitemap.xml",
  rule: "page-not-in-sitemap",
  setting: "site-url",
  isAskedFor: ({ site }) => typeof siteSetting(site.config, "site-url") === "string",
  takes: (page) => !isBareIndex(page),
}, {
  path: "llms.txt",
  rule: "page-not-in-llms",
  setting: "llms-txt",
  since: 109,
  isAskedFor: ({ site }) => siteSetting(site.config, "llms-txt") === true,
  takes: ({ outputs }) => isWebPageFormat(outputs[0].format),
}];

function absentIndex({ site, output, published }: Inspection, index: SiteIndex): Violation[] {
  const { config } = site;
  const isSite = config.type === "website" || config.type === "book";
  if (!isSite || output.files.has(index.path) || output.pages.size === 0) return [];
  // Quarto writes no empty search index, and finds no text in most pages that have no theme.
  const hasEntries = published.some((page) => {
    const rendered = output.pages.get(page.outputs[0].path);
    return rendered && rendered.path !== "404.html" && index.takes(page, rendered);
  });
  if (!index.setting && !hasEntries) return [];
  const isTooOld = (output.version ?? Infinity) < (index.since ?? 0);
  const fix = (index.setting && settingFix(config, index.setting)) ??
    (isTooOld ? "Render with Quarto 1.9 or later: older ones do not write it." : OLD_OUTPUT);
  const message = `The site has no ${index.path}, so its pages were not looked for there`;
  const place = { page: config.locate([]).file, file: output.nameOf(index.path) };
  return [{ rule: "index-absent", subject: index.path, message, fix, ...place }];
}

function faultsOfIndex(inspection: Inspection, index: SiteIndex): Violation[] {
  const { site, output, published, pageAt } = inspection;
  const file = output.nameOf(index.path);
  const entries = output.indexes.get(index.path);
  // Quarto does not add pages to an index that the user wrote.
  const isOwn = site.tree.has(index.path) && site.config.outputDir !== site.config.dir;
  if (!index.isAskedFor(inspection) || (isOwn && index.path === "llms.txt")) return [];
  if (!entries) return absentIndex(inspection, index);
  const listed = new Set(entries.map(({ target }) => pageAt(target)));
  return published.flatMap((page): Violation[] => {
    const { path } = page.outputs[0];
    const rendered = output.pages.get(path);
    if (listed.has(page) || pageAt(path) !== page || path === "404.html") return [];
    if (page.language || !rendered || rendered.isBlank || !index.takes(page, rendered)) return [];
    if (page.draft && predatesDraftModes(output, path)) return [];
    const renamed = index.path === "llms.txt" ? outputFileFix(page) : undefined;
    return [{
      rule: index.rule,
      subject: index.path,
      isMinor: renamed !== undefined,
      message: `It is published, but ${index.path} does not have it`,
      fix: renamed ?? addressFix(path) ?? byteOrderMarkFix(page) ?? OLD_OUTPUT,
      page: page.source,
      file,
    }];
  });
}

function faultsOfPage(inspection: Inspection, page: Page): Violation[] {
  const { site, output } = inspection;
  return page.outputs.flatMap(({ path, format }, index): Violation[] => {
    const place = { page: page.source, file: output.nameOf(path) };
    if (!output.files.has(path)) {
      if (index > 0 && !output.files.has(page.outputs[0].path)) return [];
      const message = `It is published, but its ${format} output is not there`;
      const fix = page.language
        ? "Render the site again with babelquarto."
        : byteOrderMarkFix(page) ?? OLD_OUTPUT;
      return [{
        rule: "page-missing",
        subject: format,
        isMinor: index > 0,
        message,
        fix,
        ...place,
      }];
    }
    const rendered = output.pages.get(path);
    // A redirect that the user keeps among the sources is there on purpose.
    if (rendered?.isRedirect ? site.tree.has(path) : !rendered?.isBlank) return [];
    const id = rendered?.isRedirect ? "redirect" : "blank";
    const state = rendered?.isRedirect ? "only a redirect" : "blank, as a draft's would be";
    const message = `It is published, but its page is ${state}`;
    const alias = rendered?.isRedirect ? aliasFix(inspection, path) : undefined;
    const fix = alias ?? byteOrderMarkFix(page) ?? OLD_OUTPUT;
    return [{ rule: "page-blank", id, subject: page.source, message, fix, ...place }];
  });
}

/** Every published page is there, in each of its formats, and is not blank. */
export function outputFaults(inspection: Inspection): Violation[] {
  return inspection.published.flatMap((page) => faultsOfPage(inspection, page));
}

export function indexFaults(inspection: Inspection): Violation[] {
  return INDEXES.flatMap((index) => faultsOfIndex(inspection, index));
}

export function futureDates({ published, time }: Inspection): Violation[] {
  return published.flatMap((page) => {
    const date = readDate(page.metadata.date);
    if (page.draft || !date || date.time - (date.isLocal ? MAX_ZONE_OFFSET : 0) <= time) return [];
    const layer = page.layers.findLast(({ data }) => data.date !== undefined) ?? page.document;
    return [{
      rule: "page-future-date",
      subject: String(page.metadata.date),
      message: `It is dated ${page.metadata.date} and is already published: a date hides nothing`,
      fix: "Add `draft: true` until then, or put the page in a schedule.",
      page: page.source,
      file: layer.file,
      line: layer.lineOf(["date"]),
    }];
  });
}
