import { readFileSync } from "node:fs";
import { join } from "node:path";
import { kindOf } from "../../base/paths.ts";
import type { LogRecord } from "../../model/output.ts";
import type { Page } from "../../project/page.ts";
import {
  folderOf,
  isExternal,
  pathFrom,
  pathOfUrl,
  withoutExtension,
} from "../../project/site_paths.ts";
import { withPathReplaced } from "../../render/cache/store.ts";
import { linksIn } from "../../verify/site/output/links.ts";
import type { Job } from "./job.ts";
import type { WatchedCall } from "./watched_call.ts";

/** The record of one page's render. */
export interface PageRender {
  log: LogRecord[];
  seconds: number;
  /** For a page that computes names: the digests of the files that it read and no source names. */
  reads: Record<string, string>;
  /** Why it must be rendered again next time, as learnt from this render. */
  volatile?: string;
  /** Its code was run, and not taken from `_freeze`. */
  ranCode: boolean;
  /** It is a draft of which nothing is left, not even the navigation. */
  isBlank: boolean;
  /** The files that its HTML names in any way, there or not. */
  uses: string[];
  /** Those that it names in a way that is sure to have Quarto copy them. */
  copies: string[];
}

/** These stand for folders in a kept log, since the next render has others. */
const PROJECT = "<quarto-smoke project>";
const SANDBOX = "<quarto-smoke sandbox>";
const COPIED_FROM = /^(a href|link href|img src|script src)$/;
const LOOKS_LIKE_FILE = /^[^\n]{1,500}\.\w+$/;

function referencesOf(html: string, path: string): Pick<PageRender, "uses" | "copies"> {
  const uses = new Set<string>();
  const copies = new Set<string>();
  for (const { url, place = "" } of linksIn(path, html)) {
    const name = pathOfUrl(url);
    if (!name || isExternal(url) || !(place || LOOKS_LIKE_FILE.test(name))) continue;
    const file = pathFrom(folderOf(path), name);
    uses.add(file);
    if (COPIED_FROM.test(place)) copies.add(file);
  }
  return { uses: [...uses], copies: [...copies] };
}

function readsOf(page: Page, call: WatchedCall, job: Job): Pick<PageRender, "reads" | "volatile"> {
  const { sources, digestOf } = job;
  const { computesNames, inputs } = sources.pages[page.source];
  if (!computesNames) return { reads: {} };
  const named = new Set([...inputs, ...sources.shared]);
  const reads = call.pages.get(page.source)!.reads.filter((name) => !named.has(name));
  const unseen = call.whyUnseen && `computes file names, and ${call.whyUnseen}`;
  return {
    reads: Object.fromEntries(reads.map((name) => [name, digestOf(name)])),
    volatile: unseen ?? job.dependenciesOf(page, reads).volatile,
  };
}

/** Records what a render has just made of a page. Links to `pageFiles`, the pages, are left out. */
export function readPageOutput(
  page: Page,
  log: LogRecord[],
  call: WatchedCall,
  job: Job,
  pageFiles: Set<string>,
): PageRender {
  const { site: { config }, request: { sandbox } } = job;
  const texts = page.outputs.map(({ path }) => {
    const file = join(config.outputDir, path);
    return { path, html: path.endsWith(".html") && kindOf(file) ? readFileSync(file, "utf8") : "" };
  });
  const references = texts.map(({ html, path }) => referencesOf(html, path));
  const all = (key: "uses" | "copies"): string[] =>
    references.flatMap((each) => each[key]).filter((file) =>
      !(pageFiles.has(file) && file.endsWith(".html"))
    );
  // Quarto puts the results of all code that it runs there, frozen or not.
  const results = join(
    config.dir,
    ".quarto/_freeze",
    withoutExtension(page.source),
    "execute-results",
  );
  return {
    ...readsOf(page, call, job),
    log: withPathReplaced(withPathReplaced(log, config.dir, PROJECT), sandbox.root, SANDBOX),
    seconds: call.pages.get(page.source)!.seconds,
    ranCode: kindOf(results) !== undefined,
    isBlank: texts.every(({ html }) => html !== "" && !html.includes("<body")),
    uses: all("uses"),
    copies: all("copies"),
  };
}

/** A page's log as if it had been rendered in this sandbox. */
export function logIn({ site, request }: Job, { log }: PageRender): LogRecord[] {
  const inProject = withPathReplaced(log, PROJECT, site.config.dir);
  return withPathReplaced(inProject, SANDBOX, request.sandbox.root);
}
