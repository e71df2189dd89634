import type { Browser } from "playwright-core";
import type { LogRecord } from "../../model/output.ts";
import type { Page } from "../../project/page.ts";
import type { Schedule, ScheduleState } from "../../project/schedule/mod.ts";
import { isHidden, type Site } from "../../project/site.ts";
import { withoutExtension } from "../../project/site_paths.ts";
import type { DraftPhrases, TextMatch } from "./drafts/draft_phrases.ts";
import { DRAFT_MODES_VERSION } from "./output/page.ts";
import type { SiteOutput } from "./output/read_output.ts";

export interface WholeRender {
  /** What it logged; empty when the caller cannot see that. */
  log: LogRecord[];
}

/** What every rule looks at: a site's sources and its rendered output. */
export interface Inspection {
  site: Site;
  output: SiteOutput;
  /** Set when the output is fresh from a whole render; absent when it was found there. */
  render?: WholeRender;
  /** Present under `--browser`. */
  browser?(): Promise<Browser>;
  /** The moment that the site is checked at, in milliseconds since 1970. */
  time: number;
  scheduled?: { schedule: Schedule; state: ScheduleState };
  /** Phrases that only drafts have, and the rendered pages in which they were found. */
  draftText: { draftPhrases: DraftPhrases; inPages: TextMatch[] };
  /** The pages that nothing may point at. */
  drafts: Page[];
  /** The pages that must be there. */
  published: Page[];
  /** The page that a path in the output stands for. */
  pageAt(path: string): Page | undefined;
  /** Says what could not be checked, and why. */
  note(text: string): void;
}

/** Quarto names a page's `.llms.md` file after its source, and ignores `output-file`. */
export function llmsFileOf(page: Page): string {
  return `${withoutExtension(page.source)}.llms.md`;
}

function pathsOf(page: Page): string[] {
  const outputs = page.outputs.map(({ path }) => path);
  const twins = outputs.slice(0, 1).map((path) => `${withoutExtension(path)}.llms.md`);
  return [page.source, llmsFileOf(page), ...twins, ...outputs];
}

export function inspectionOf(
  read: Omit<Inspection, "drafts" | "published" | "pageAt">,
): Inspection {
  const { site, output } = read;
  const pages = [...site.pages.values()];
  const drafts = pages.filter(isHidden);
  const published = pages.filter((page) => !isHidden(page) && page.outputs.length > 0);
  // Where a draft and a published page share an output, it is the published page's.
  const byPath = new Map(
    [...drafts, ...published].flatMap((page) => pathsOf(page).map((path) => [path, page])),
  );
  const pageAt = (path: string): Page | undefined =>
    byPath.get(path) ??
      (output.files.has(path) ? undefined : byPath.get(`${path}/index.html`));
  return { ...read, drafts, published, pageAt };
}

/** Whether a file was made by a Quarto that only kept drafts out of listings and indexes. */
export function predatesDraftModes({ pages, version }: SiteOutput, path?: string): boolean {
  const page = pages.get(path ?? "");
  return !page?.isBlank && (page?.version ?? version ?? Infinity) < DRAFT_MODES_VERSION;
}

/** Whether nothing at all of a draft may be in the output. */
export function mustBeGone({ output }: Inspection, page: Page): boolean {
  return page.draft?.mode === "gone" && !predatesDraftModes(output, page.outputs[0]?.path);
}

/** The draft that a path in the output stands for. */
export function draftAt({ pageAt }: Inspection, path: string | undefined): Page | undefined {
  const page = path === undefined ? undefined : pageAt(path);
  return page && isHidden(page) ? page : undefined;
}
