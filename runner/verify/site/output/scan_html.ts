import { Parser } from "htmlparser2";
import { lineFinder } from "../../../base/line_finder.ts";
import type { FileTree } from "../../../project/file_tree.ts";
import { unresolvedReader } from "./unresolved_reader.ts";
import { listingReader } from "./listing_reader.ts";
import type { OutputPage, Region, TagAttributes } from "./page.ts";
import { referenceReader } from "./reference_reader.ts";
import { tracebackReader } from "./traceback_reader.ts";
import { detached, type Resolver } from "./urls.ts";

type PagePart = keyof typeof OUTSIDE;

/** How deep the reader is in each part of a page, at its start. */
const OUTSIDE = {
  main: 0,
  paragraph: 0,
  section: 0,
  unindexed: 0,
  code: 0,
  sidebar: 0,
  navbar: 0,
  pagination: 0,
  footer: 0,
  head: 0,
};

const EMPTY_SHELL = new Set(["html", "head", "body", "meta", "title", "link", "style"]);
const SHARED = ["sidebar", "navbar", "pagination", "footer", "head"] as const;
/** Quarto's own script, the same on every page, is most of a short page's text. */
const LONG_SCRIPT = 4096;

function partOf(
  name: string,
  { id, role, class: classes = "" }: TagAttributes,
): PagePart | undefined {
  if (name === "script" || name === "style" || name === "title") return "code";
  if (name === "main" || name === "head") return name;
  if (name === "footer" && classes === "footer") return name;
  // Quarto drops some headings from its index, so a page with nothing else may be absent from it.
  if (id === "title-block-header" || role === "doc-toc" || /^h\d$/.test(name)) return "unindexed";
  if (id === "quarto-sidebar") return "sidebar";
  if (id === "quarto-header") return "navbar";
  if (name === "nav" && classes.includes("page-navigation")) return "pagination";
  return name === "section" && id && classes.includes("level2") ? "section" : undefined;
}

function versionOf(generator = ""): number | undefined {
  const [, major, minor] = /^quarto-(\d+)\.(\d+)/.exec(generator) ?? [];
  return major === undefined ? undefined : 100 * Number(major) + Number(minor);
}

interface Scan {
  page: OutputPage;
  /** All that a reader of its source could see, less long scripts that the page before had too. */
  text: string;
  longScripts: string[];
}

function scanHtml(
  html: string,
  path: string,
  { files, resolve, before }: { files: FileTree; resolve: Resolver; before: string[] },
): Scan {
  const isRedirect = html.length < 4096 && /<title>Redirect\b/.test(html) &&
    !html.includes('name="generator"');
  const page: OutputPage = {
    path,
    isBlank: true,
    hasDraftStatus: false,
    isRedirect,
    isSearchable: false,
    isDeck: false,
    links: [],
    references: [],
    anchors: [],
    unresolved: [],
    tracebacks: [],
    listings: [],
    categories: [],
  };
  const listings = listingReader(page);
  const lineAt = lineFinder(html);
  const line = (): number => lineAt(parser.startIndex);
  const open: (PagePart | undefined)[] = [];
  const inside = { ...OUTSIDE };
  const region = (): Region =>
    listings.isInside() ? "listing" : SHARED.find((part) => inside[part]) ?? "body";
  const references = referenceReader(page, { line, region }, files, resolve);
  const unresolved = unresolvedReader(page, { line, region });
  const tracebacks = tracebackReader(page, { line, region });
  const longScripts: string[] = [];
  let text = "";
  let isInBody = false;
  let hasSections = false;
  let hasMainText = false;

  const readMeta = ({ name, content = "" }: TagAttributes): void => {
    if (name === "generator") page.version ??= versionOf(content);
    if (name === "quarto:status") page.hasDraftStatus = content.startsWith("draft");
    text += ` ${content} `;
  };
  const parser = new Parser({
    onopentag(name, attributes): void {
      const isTopParagraph = name === "p" && open.at(-1) === "main";
      const part = isTopParagraph ? "paragraph" : partOf(name, attributes);
      hasSections ||= name === "section" && /\b(level2|footnotes)\b/.test(attributes.class ?? "");
      open.push(part);
      if (part) inside[part]++;
      isInBody ||= name === "body";
      if (name === "script" ? isInBody : !EMPTY_SHELL.has(name)) page.isBlank = false;
      if (name === "meta") readMeta(attributes);
      const link = references.open(name, attributes);
      unresolved.open(name, attributes, open.length);
      tracebacks.open(attributes, open.length);
      listings.open(attributes, open.length, line, link);
      text += attributes.alt ? ` ${attributes.alt} ` : " ";
    },
    ontext(chunk): void {
      const isLongScript = inside.code && chunk.length > LONG_SCRIPT;
      if (isLongScript) longScripts.push(chunk);
      if (!isLongScript || !before.includes(chunk)) text += chunk;
      if (inside.code) return;
      unresolved.text(chunk);
      tracebacks.text(chunk);
      listings.text(chunk);
      if (page.isSearchable || !/\S/.test(chunk)) return;
      page.isBlank = false;
      if (inside.unindexed) return;
      hasMainText ||= inside.main > 0;
      page.isSearchable = inside.paragraph + inside.section > 0;
    },
    oncomment(comment): void {
      text += ` ${comment} `;
    },
    onclosetag(): void {
      unresolved.close(open.length);
      tracebacks.close(open.length);
      listings.close(open.length);
      const part = open.pop();
      if (part) inside[part]--;
      text += " ";
    },
  });
  parser.end(html);
  // Of a page with sections, Quarto indexes only those and the paragraphs before them.
  page.isSearchable ||= hasMainText && !hasSections;
  references.end(html);
  // Links hold only what the resolver gave, which is detached already.
  const { links, ...sliced } = page;
  return { page: { ...detached(sliced), links }, text, longScripts };
}

/** Reads a site's pages, each in one pass and with no tree. */
export function htmlScanner(
  files: FileTree,
  resolve: Resolver,
): (html: string, path: string) => Scan {
  let before: string[] = [];
  return (html, path) => {
    const scan = scanHtml(html, path, { files, resolve, before });
    if (!scan.page.isBlank) before = scan.longScripts;
    return scan;
  };
}
