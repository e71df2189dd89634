import { isDocument, isInside, relativePosix } from "../../base/paths.ts";
import { isScript } from "../../base/script.ts";
import { isUnder, withoutExtension } from "../../project/site_paths.ts";
import { assertChaptersInSearch } from "./book.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import { INDEXES, indexesIn } from "./indexes.ts";
import type { Job } from "./job.ts";
import { assertPagesIndependent, type KeptRender, storeFiles } from "./kept_render.ts";
import { learnOrder } from "./order.ts";
import { logsByPage } from "./page_logs.ts";
import { readPageOutput } from "./page_output.ts";
import type { SiteRender } from "./render_pages.ts";
import { assertGeneratedAsExpected } from "./steps.ts";
import type { WatchedCall } from "./watched_call.ts";

/** Splits a whole render by page. Throws `NeedsWholeRender` if it does not match the sources. */
export function readWholeRender(
  call: WatchedCall,
  { site: { config }, sources }: Job,
): SiteRender {
  const { rendered } = call;
  const logs = logsByPage(rendered.log, Object.keys(sources.pages), sources);
  const indexes = indexesIn(config, sources);
  const order = learnOrder([...logs.keys()], indexes, config, sources);
  return { rendered, logs, order, calls: [call] };
}

/** Another page may read a file that one page writes among the sources, and would miss it next time. */
function assertNoStrayFiles(
  written: string[],
  pages: KeptRender["pages"],
  { site: { config }, steps: { schedule } }: Job,
): void {
  const ofCode = Object.keys(pages).filter((source) => pages[source].ranCode)
    .flatMap((source) => ["_cache", "_files"].map((ending) => withoutExtension(source) + ending));
  const usual = ["_freeze", ...schedule ? [schedule.settings.filesDir] : [], ...ofCode];
  const stray = written.filter((path) => !isInside(config.outputDir, path))
    .map((path) => relativePosix(config.dir, path).normalize())
    .find((path) =>
      !/^\.gitignore$|\.jupyter_cache\//.test(path) &&
      !usual.some((folder) => isUnder(folder, path))
    );
  if (stray) throw new NeedsWholeRender(`the render writes ${stray}, outside the output folder`);
}

/** The files that were read although no page names them, shows them or computes their names. */
function unexplainedReads(
  calls: WatchedCall[],
  { sources, pages, output }: Pick<KeptRender, "sources" | "pages" | "output">,
): string[] {
  const explained = new Set([
    ...sources.shared,
    ...Object.keys(output),
    ...Object.values(sources.pages).flatMap(({ inputs }) => inputs),
    ...Object.values(pages).flatMap(({ uses, reads }) => [...uses, ...Object.keys(reads)]),
  ]);
  // Quarto looks into every document and script, to find the pages.
  return calls.flatMap(({ reads }) => reads)
    .filter((name) => !explained.has(name) && !isDocument(name) && !isScript(name));
}

/** Stores a render for the next one to start from. `earlier` has the pages that it left alone. */
export function keep(
  { rendered, logs, order, calls }: SiteRender,
  written: string[],
  job: Job,
  earlier?: KeptRender,
): KeptRender {
  const { site, sources, store, steps } = job;
  const pageFiles = new Set(Object.values(sources.pages).flatMap(({ outputs }) => outputs));
  const pages = Object.fromEntries(order.sources.map((source) => {
    const log = logs.get(source);
    const call = calls.find(({ pages }) => pages.has(source));
    if (!log || !call) return [source, earlier!.pages[source]];
    return [source, readPageOutput(site.pages.get(source)!, log, call, job, pageFiles)];
  }));
  const isBook = site.config.type === "book";
  if (isBook && !rendered.warm) assertChaptersInSearch(indexesIn(site.config, sources), site);
  assertGeneratedAsExpected(steps);
  assertNoStrayFiles(written, pages, job);
  for (const name of INDEXES.filter((name) => sources.files[name])) {
    throw new NeedsWholeRender(`the project has a ${name} of its own`);
  }
  const { output, scratch } = storeFiles(store, site.config, sources);
  // A page whose code runs is rendered every time, so its reads do not matter. But we cannot tell them
  // from Quarto's own.
  const clearCalls = calls.filter((call) =>
    !call.whyUnseen && !call.pages.keys().some((source) => pages[source].ranCode)
  );
  const unexplained = unexplainedReads(clearCalls, { sources, pages, output });
  const kept = {
    sources,
    pages,
    order,
    output,
    scratch,
    sharedReads: {
      ...earlier?.sharedReads,
      ...Object.fromEntries(unexplained.map((name) => [name, job.digestOf(name)])),
    },
    sawAllReads: (earlier?.sawAllReads ?? true) && clearCalls.length === calls.length,
    isBook,
    hasSteps: steps.generated.size > 0,
    wasWarm: logs.size > 0 ? rendered.warm === true : earlier!.wasWarm,
  };
  assertPagesIndependent(kept);
  return kept;
}
