import { Buffer, isUtf8 } from "node:buffer";
import { readBytes } from "../base/text_file.ts";
import { type Range, replaceRanges } from "../document/element.ts";
import type { Page } from "../project/page.ts";
import { folderOf } from "../project/site_paths.ts";
import type { Leak } from "../verify/site/drafts/leak.ts";
import { isWrittenByQuarto, originalOf } from "../verify/site/drafts/origin.ts";
import { draftAt, type Inspection } from "../verify/site/inspection.ts";
import { readIndex } from "../verify/site/output/indexes.ts";
import { linksIn } from "../verify/site/output/links.ts";
import type { Removal } from "./remove_leaks.ts";

/** A feed has each page's HTML in one of these. */
const CDATA = /<!\[CDATA\[([^]*?)\]\]>/g;

/** A part of a file that holds links, and the folder from which they start. */
interface Part {
  text: string;
  offset: number;
  folder: string;
}

function partsOf({ output }: Inspection, path: string, text: string): Part[] {
  if (!output.indexes.has(path)) return [{ text, offset: 0, folder: folderOf(path) }];
  return readIndex(path, text).flatMap(({ start, end }, position) => {
    const folder = folderOf(output.indexes.get(path)![position].target);
    return [...text.slice(start, end).matchAll(CDATA)]
      .map(({ 1: html, index }) => ({
        text: html,
        offset: start + index + "<![CDATA[".length,
        folder,
      }));
  });
}

/** The published pages, their markdown twins and the feeds. A copy or a hand-kept file is no such. */
function mayEdit(inspection: Inspection, path: string): boolean {
  const { output, pageAt } = inspection;
  const hasLinks = /\.(html?|md)$/i.test(path) ||
    (path.endsWith(".xml") && output.indexes.has(path));
  return hasLinks && !draftAt(inspection, path) && !output.pages.get(path)?.isRedirect &&
    (pageAt(path) !== undefined || !originalOf(inspection, path)) &&
    isWrittenByQuarto(inspection, path);
}

/**
 * How to turn the published pages' links to hidden pages into plain text. It only reads. `leaks` are
 * those that a finding reports, so a page for which a rule is switched off keeps its links.
 */
export function planUnlinking(inspection: Inspection, leaks: Leak[]): Removal[] {
  const { output } = inspection;
  const linked = new Set(
    leaks.filter(({ rule }) => /^draft-(linked|in-listing)$/.test(rule))
      .map(({ draft }) => draft),
  );
  // These are a hidden page's feed, and the redirects to it.
  const held = new Map(
    leaks.filter(({ isOnlyLinked }) => isOnlyLinked).map(({ path, draft }) => [path, draft]),
  );
  if (linked.size + held.size === 0) return [];
  const hiddenAt = (target: string): Page | undefined => {
    const draft = draftAt(inspection, target);
    return draft && linked.has(draft) ? draft : held.get(target);
  };
  // Pages go last: after a kill, their links still tell the next run that there is work to do.
  const files = [...output.files].filter(([path]) => mayEdit(inspection, path))
    .sort(([a], [b]) => +output.pages.has(a) - +output.pages.has(b));
  return files.flatMap(([path, real]) => {
    const bytes = readBytes(real, output.nameOf(path));
    if (!isUtf8(bytes)) return [];
    const text = Buffer.from(bytes).toString();
    const drafts: Page[] = [];
    const cuts: Range[] = [];
    for (const { text: part, offset, folder } of partsOf(inspection, path, text)) {
      for (const { url, markup } of linksIn(path, part)) {
        const draft = markup && !/^\s*([#?]|$)/.test(url) && hiddenAt(output.resolve(url, folder));
        if (!draft) continue;
        drafts.push(draft);
        cuts.push(
          ...markup.map(({ start, end }) => ({ start: start + offset, end: end + offset })),
        );
      }
    }
    const rest = Buffer.from(replaceRanges(text, cuts.sort((a, b) => a.start - b.start), () => ""));
    return drafts.length > 0 ? [{ path, drafts, part: "link", rest } as const] : [];
  });
}
