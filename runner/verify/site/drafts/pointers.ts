import { guardUnlinks, unlinkAddition } from "../../../project/guard_step.ts";
import { stringsIn } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";
import { thenRender } from "../advice.ts";
import { draftAt, type Inspection, predatesDraftModes } from "../inspection.ts";
import type { Link, OutputPage, PageLink } from "../output/page.ts";
import { aliasFile } from "../output/urls.ts";
import type { Leak } from "./leak.ts";

type LeakKind = Pick<Leak, "rule" | "id" | "what" | "fix" | "isMinor" | "needsGuard">;

const OUT_OF_NAVIGATION = "Take the page out of the navigation until it is published";
const LINK_TO_SOURCE = "Link to the draft's source (.qmd), which Quarto unlinks";

const NOT_RENDERED = "Quarto unlinks only a draft that it renders. Let `project.render` take the " +
  "page in, or take the link out.";

const STILL_LINKED =
  "Run `quarto-smoke guard --unlink`. If the link stays, a render did not make " +
  "that page: take the link out.";

export const EMBEDDED =
  "The page shows it in a frame or as an image, which cannot be turned into " +
  "text. Put a link in its place, or move it to a page that is hidden at the same time.";

const LINKS: Record<PageLink["region"], LeakKind> = {
  body: { rule: "draft-linked", id: "body", what: "A published page links to it" },
  listing: { rule: "draft-in-listing", id: "listing-link", what: "A listing links to it" },
  sidebar: { rule: "draft-linked", id: "sidebar", what: "The sidebar links to it" },
  navbar: { rule: "draft-linked", id: "navbar", what: "The navigation links to it" },
  pagination: {
    rule: "draft-linked",
    id: "pagination",
    what: "A link to the next or previous page leads to it",
  },
  redirect: {
    rule: "draft-redirect",
    what: "A redirect leads to it",
    fix: "Take out the page's `aliases` until it is published, and delete the redirect.",
    needsGuard: true,
  },
};

const INDEXES = new Map<string, LeakKind>([
  ["search.json", { rule: "draft-in-search", what: "The search index has it" }],
  ["sitemap.xml", { rule: "draft-in-sitemap", what: "The sitemap has it" }],
  ["llms.txt", { rule: "draft-in-llms", id: "llms-entry", what: "llms.txt has it" }],
]);

function aliasesOf({ metadata, outputs }: Page): string[] {
  return stringsIn(metadata.aliases).map((alias) => aliasFile(outputs[0]?.path ?? "", alias));
}

/** The fix for a link in a page's text, where a link to the draft's source would not do. */
function bodyFix(
  { site: { config } }: Inspection,
  draft: Page,
  target: string,
): string | undefined {
  if (!draft.rendered) return NOT_RENDERED;
  // A link to the source leads to the page's first format.
  if (!draft.outputs.slice(1).some(({ path }) => path === target)) return undefined;
  if (guardUnlinks(config)) return STILL_LINKED;
  return `Add ${unlinkAddition(config)}: it turns the link into text while the page is hidden.`;
}

function linksFrom(inspection: Inspection, page: OutputPage): Leak[] {
  const { output } = inspection;
  const { path, links, isRedirect } = page;
  if (draftAt(inspection, path)) return [];
  const leadsOnlyToDrafts = isRedirect && !inspection.pageAt(path) &&
    links.every(({ target }) => draftAt(inspection, target));
  const removable = leadsOnlyToDrafts ? "file" : undefined;
  return links.flatMap(({ target, line, region, isLoaded }) => {
    const draft = draftAt(inspection, target);
    if (!draft) return [];
    const wasAllowed = predatesDraftModes(output, path) ||
      predatesDraftModes(output, draft.outputs[0]?.path);
    if (wasAllowed && region !== "listing") return [];
    // Nothing on the site leads to a page that was left behind.
    const isMinor = Boolean(page.version) && !inspection.pageAt(path);
    const kind = LINKS[removable ? "redirect" : region];
    const step = region === "body" ? LINK_TO_SOURCE : OUT_OF_NAVIGATION;
    const usual = kind.rule === "draft-linked" ? thenRender(inspection, step) : kind.fix;
    const special = region === "body" ? bodyFix(inspection, draft, target) : undefined;
    const fix = isLoaded ? EMBEDDED : special ?? usual;
    return [{ draft, path, line, ...kind, fix, isMinor, removable }];
  });
}

/** An alias's file is a leak even when it does not say where it leads. */
function aliasLeaks(inspection: Inspection): Leak[] {
  const { output, drafts, published } = inspection;
  const taken = new Set(published.flatMap(aliasesOf));
  return drafts.filter((draft) => !predatesDraftModes(output, draft.outputs[0]?.path))
    .flatMap((draft) =>
      aliasesOf(draft).filter((path) => {
        const page = output.pages.get(path);
        return page?.isRedirect && page.links.length === 0 && !taken.has(path);
      }).map((path): Leak => ({ draft, path, ...LINKS.redirect, removable: "file" }))
    );
}

function indexLeaks(inspection: Inspection): Leak[] {
  const { indexes, recorded } = inspection.output;
  const feed: LeakKind = { rule: "draft-in-feed", id: "feed-item", what: "A feed has it" };
  const record: LeakKind = {
    rule: "draft-in-listing",
    id: "listings-json",
    what: "listings.json has it",
  };
  const leaksIn = (path: string, entries: (Link & LeakKind)[]): Leak[] =>
    entries.flatMap(({ target, ...entry }, position) => {
      const draft = draftAt(inspection, target);
      return draft ? [{ ...entry, draft, path, removable: position }] : [];
    });
  const of = (kind: LeakKind) => ({ target, line }: Link): Link & LeakKind => ({
    target,
    line,
    ...kind,
  });
  // Quarto never drops the record of a listing page that has gone.
  const records = [...recorded].flatMap(([page, entries]) =>
    entries.map(of({ ...record, isMinor: !inspection.pageAt(page) }))
  );
  return [
    ...[...indexes].flatMap(([path, entries]) =>
      leaksIn(path, entries.map(of(INDEXES.get(path) ?? feed)))
    ),
    ...leaksIn("listings.json", records),
  ];
}

/** Links, redirects and index entries that lead to a draft. */
export function pointerLeaks(inspection: Inspection): Leak[] {
  if (inspection.drafts.length === 0) return [];
  return [
    ...[...inspection.output.pages.values()].flatMap((page) => linksFrom(inspection, page)),
    ...aliasLeaks(inspection),
    ...indexLeaks(inspection),
  ];
}
