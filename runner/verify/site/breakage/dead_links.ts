import type { Page } from "../../../project/page.ts";
import { decodeUrl, folderOf } from "../../../project/site_paths.ts";
import { absentChapters, absentNavigation } from "../facts/absent_entries.ts";
import { innerSiteAt } from "../facts/inner_sites.ts";
import { deadItemTargets } from "../facts/listings.ts";
import { orphanPaths } from "../facts/orphans.ts";
import type { Inspection } from "../inspection.ts";
import type { OutputPage, Reference } from "../output/page.ts";
import type { Violation } from "../rule.ts";
import { type DeadAnchor, deadAnchors } from "./anchors.ts";
import { anchorFix, type PathAdviser, pathAdviser } from "./dead_advice.ts";
import { mergeOccurrences, type Occurrence, visitedPages } from "./occurrences.ts";
import type { SourcePlace } from "./places.ts";
import { deadEnds } from "./targets.ts";
import { urlFinder } from "./url_places.ts";

/** A URL that leads nowhere, in a page. It lacks either its file, at `path`, or its anchor. */
interface DeadReference extends Reference {
  from: OutputPage;
  page?: Page;
  path?: string;
  anchor?: DeadAnchor;
}

const ORPHANED = "Delete the page from the output folder: no source of the site makes it.";

/** Whether another rule reports it: as a listing's item, or as what Quarto left unresolved. */
function isReportedElsewhere(
  inspection: Inspection,
  { from, kind, region, target, url }: DeadReference,
): boolean {
  const isUnresolved = from.unresolved.some(({ kind, name }) =>
    kind === "citation" ? decodeUrl(url).endsWith(`ref-${name}`) : url.includes(`?${name}`)
  );
  if (isUnresolved || kind !== "link" || region !== "listing") return isUnresolved;
  return deadItemTargets(inspection).has(target);
}

/** The source of a page that another profile has rendered into a folder of the output. */
function twinOf(inspection: Inspection, path: string): Page | undefined {
  const inner = innerSiteAt(inspection, path);
  return inner && inspection.pageAt(path.slice(inner.folder.length + 1));
}

function deadReferences(inspection: Inspection, orphans: Set<string>): DeadReference[] {
  const deadEnd = deadEnds(inspection);
  const deadAnchor = deadAnchors(inspection);
  const all = visitedPages(inspection).flatMap(([from, own]) =>
    from.references.flatMap((reference): DeadReference[] => {
      const path = deadEnd(reference);
      const anchor = path === undefined ? deadAnchor(reference) : undefined;
      if (path === undefined && !anchor) return [];
      return [{ ...reference, from, page: own ?? twinOf(inspection, from.path), path, anchor }];
    })
  );
  // A listing's card repeats its page's first image, and an orphan repeats the site's navigation.
  const isRepeat = ({ from, region }: DeadReference): boolean =>
    region === "listing" || (region !== "body" && orphans.has(from.path));
  const reported = new Set(
    all.filter((each) => !isRepeat(each)).map(({ path }) => path).filter(Boolean),
  );
  return all.filter((each) =>
    !(isRepeat(each) && reported.has(each.path)) && !isReportedElsewhere(inspection, each)
  );
}

const libraryOf = ({ path = "" }: DeadReference): string | undefined =>
  /^(.*?site_libs)\//.exec(path)?.[1];

function describe(
  { pageAt }: Inspection,
  dead: DeadReference,
  written: string,
): Pick<Occurrence, "rule" | "id" | "message" | "subject" | "sameAs"> {
  const { kind, url, anchor } = dead;
  if (anchor) {
    const owner = url[0] === "#"
      ? "the page"
      : pageAt(anchor.page.path)?.source ?? anchor.page.path;
    const message = `The link "${written}" is dead: ${owner} has no anchor "${anchor.name}"`;
    return { rule: "anchor-dead", subject: written, message, sameAs: owner };
  }
  const library = libraryOf(dead);
  if (library) {
    const message = `Scripts or styles are missing from ${library}/`;
    return { rule: "asset-missing", id: "libraries", subject: `${library}/`, message };
  }
  if (kind === "link") {
    return { rule: "link-dead", subject: written, message: `The link "${written}" leads nowhere` };
  }
  const message = `The ${kind} "${written}" is not in the site`;
  return kind === "image"
    ? { rule: "image-missing", subject: written, message }
    : { rule: "asset-missing", id: "file", subject: written, message, sameAs: kind };
}

function occurrenceOf(
  inspection: Inspection,
  dead: DeadReference,
  found: SourcePlace | undefined,
  fixFor?: PathAdviser,
): Occurrence {
  const { site, output } = inspection;
  const { from, page, url, path, anchor, region } = dead;
  const isInFrame = libraryOf(dead) !== undefined ||
    (!/body|listing/.test(region) && url[0] !== "#");
  const isRepeated = isInFrame && !found && fixFor !== undefined;
  const written = found?.written ?? (isRepeated && path ? `/${path}` : decodeUrl(url));
  // A URL that pages in several folders share must start at the top of the site.
  const folder = !found || found.file === page?.source ? folderOf(from.path) : undefined;
  const isCopy = !from.version && site.tree.has(from.path);
  const { file, line } = found ??
    { file: isCopy ? from.path : output.nameOf(from.path), line: dead.line };
  return {
    ...describe(inspection, dead, written),
    fix: !fixFor
      ? ORPHANED
      : anchor
      ? anchorFix(anchor)
      : fixFor({ ...dead, url: written }, path!, folder),
    page: page?.source ?? from.path,
    place: { file, line },
    isRepeated,
  };
}

/** Links, anchors, images, scripts and styles that lead nowhere. */
export function deadLinkFaults(inspection: Inspection): Violation[] {
  const orphans = new Set(orphanPaths(inspection));
  const all = deadReferences(inspection, orphans);
  if (all.length === 0) return [];
  const find = urlFinder(inspection);
  const fixFor = pathAdviser(inspection);
  const occurrences = all.map((dead) => {
    if (orphans.has(dead.from.path)) return occurrenceOf(inspection, dead, undefined);
    const found = dead.from.version && !libraryOf(dead) ? find(dead.page, dead) : undefined;
    return occurrenceOf(inspection, dead, found, fixFor);
  });
  const entries = [...absentChapters(inspection), ...absentNavigation(inspection)];
  const absent = new Set(entries.map(({ file, line }) => `${file}:${line}`));
  const isAbsentEntry = ({ rule, subject = "", place }: Occurrence): boolean =>
    rule === "link-dead" && /\.(\w*md|ipynb)\b/i.test(subject) &&
    absent.has(`${place.file}:${place.line}`);
  return mergeOccurrences(inspection, occurrences.filter((each) => !isAbsentEntry(each)));
}
