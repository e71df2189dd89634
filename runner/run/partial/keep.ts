import { isInside, relativePosix } from "../../base/paths.ts";
import { isUnder, withoutExtension } from "../../project/site_paths.ts";
import type { Rendered } from "../../render/renderer.ts";
import { refuseLostChapters } from "./book.ts";
import { Doubt } from "./doubt.ts";
import { INDEXES, indexesIn } from "./indexes.ts";
import { type KeptRender, refuseEntangled, storeFiles } from "./kept_render.ts";
import { learnOrder } from "./order.ts";
import { logsByPage } from "./page_logs.ts";
import { readPageOutput } from "./page_output.ts";
import type { Job, SiteRender } from "./render_pages.ts";
import { confirmGenerated, type Steps } from "./steps.ts";

/** Takes apart a render of the whole project. Throws a `Doubt` if it was not as the sources say. */
export function readWholeRender(
  rendered: Rendered,
  { site: { config }, sources }: Job,
): SiteRender {
  const logs = logsByPage(rendered.log, Object.keys(sources.pages), sources);
  const indexes = indexesIn(config, sources);
  return { rendered, logs, order: learnOrder([...logs.keys()], indexes, config, sources) };
}

/** What one page writes among the sources, another may read, and it would be missing next time. */
function refuseStrayFiles(
  written: string[],
  pages: KeptRender["pages"],
  { schedule }: Steps,
  { site: { config } }: Job,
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
  if (stray) throw new Doubt(`the render writes ${stray}, outside the output folder`);
}

/** Stores a render for the next one to start from. `earlier` has the pages that it left alone. */
export function keep(
  { rendered, logs, order }: SiteRender,
  written: string[],
  steps: Steps,
  job: Job,
  earlier?: KeptRender,
): KeptRender {
  const { site, sources, store } = job;
  const pageFiles = new Set(Object.values(sources.pages).flatMap(({ outputs }) => outputs));
  const pages = Object.fromEntries(order.sources.map((source) => {
    const log = logs.get(source);
    return [
      source,
      log
        ? readPageOutput(site.pages.get(source)!, log, site, job.request.sandbox, pageFiles)
        : earlier!.pages[source],
    ];
  }));
  const isBook = site.config.type === "book";
  if (isBook && !rendered.warm) refuseLostChapters(indexesIn(site.config, sources), site);
  confirmGenerated(steps);
  refuseStrayFiles(written, pages, steps, job);
  for (const name of INDEXES.filter((name) => sources.files[name])) {
    throw new Doubt(`the project has a ${name} of its own`);
  }
  const kept = {
    ...{ sources, pages, order, ...storeFiles(store, site.config, sources) },
    isBook,
    hasSteps: steps.generated.size > 0,
    wasWarm: logs.size > 0 ? rendered.warm === true : earlier!.wasWarm,
  };
  refuseEntangled(kept);
  return kept;
}
