import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { kindOf } from "../../base/paths.ts";
import type { LogRecord } from "../../model/output.ts";
import { addCpu } from "../../model/result.ts";
import { APPLIED_VARIABLE } from "../../project/schedule/applier.ts";
import type { Rendered } from "../../render/renderer.ts";
import { followPages } from "../page_progress.ts";
import { assertNotReferencesPage, assertSameExports, exportsOf } from "./book.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import {
  type Index,
  INDEXES,
  indexesIn,
  indexReader,
  joinIndex,
  removeIndexes,
} from "./indexes.ts";
import type { Job } from "./job.ts";
import { restoreOutput, restoreScratch, storedText } from "./kept_render.ts";
import { inIndexes, nextOrder, type RenderOrder } from "./order.ts";
import { logsByPage, wholeLog } from "./page_logs.ts";
import { logIn } from "./page_output.ts";
import type { Plan } from "./plan.ts";
import { sortKeptFiles, stillNeeded } from "./shared_files.ts";
import { watchCall, type WatchedCall } from "./watched_call.ts";

/** A render that left the whole site in the output folder. */
export interface SiteRender {
  rendered: Rendered;
  /** For the pages that Quarto rendered. */
  logs: Map<string, LogRecord[]>;
  order: RenderOrder;
  calls: WatchedCall[];
}

/** Quarto takes one page, and then renders those that list it. So we say that `others` list it. */
function addToCall(others: string[], dir: string): void {
  const listingMap = Object.fromEntries(others.map((source) => [source, ["*"]]));
  mkdirSync(join(dir, ".quarto/listing"), { recursive: true });
  writeFileSync(join(dir, ".quarto/listing/listing-cache.json"), JSON.stringify({ listingMap }));
}

async function callQuarto(call: string[], { calls }: Plan, job: Job): Promise<WatchedCall> {
  const { site, request } = job;
  const [first, ...others] = call;
  const all = calls.flat();
  const sandbox = {
    ...request.sandbox,
    scratch: mkdtempSync(join(request.sandbox.scratch, "call")),
  };
  const tell = (source: string): void =>
    job.onPage({ source, number: all.indexOf(source) + 1, total: all.length });
  tell(first);
  using _pages = followPages(sandbox, ({ source }) => tell(source));
  addToCall(others, site.config.dir);
  const forPages = {
    ...request,
    sandbox,
    input: site.pages.get(first)!.path,
    code: { ...request.code, frozen: true },
    env: {
      ...request.env,
      QUARTO_PROJECT_RENDER_ALL: "1",
      [APPLIED_VARIABLE]: call === calls[0] ? "" : "1",
    },
  };
  const watched = await watchCall(forPages, call, job);
  if (watched.rendered.exitCode !== 0) {
    throw new NeedsWholeRender("a render of the changed pages failed");
  }
  return watched;
}

function keptIndexes({ kept, stale }: Plan, { site, store }: Job): Index[] {
  const read = indexReader(site.config, kept.sources);
  return INDEXES.filter((name) => kept.output[name]).map((name) => {
    const index = read(name, storedText(store, kept.output[name]));
    return {
      ...index,
      entries: new Map([...index.entries].filter(([source]) => !stale.has(source))),
    };
  });
}

/** Notes the stale chapters' labels and citations. The returned function checks them afterwards. */
function watchChapters({ kept, stale }: Plan, { site, store }: Job): () => void {
  const before = [...kept.isBook ? stale : []].map((source) => {
    assertNotReferencesPage(source, site);
    const html = storedText(store, kept.output[kept.sources.pages[source].outputs[0]]);
    return { source, exports: exportsOf(source, html, site) };
  });
  return () => before.forEach(({ source, exports }) => assertSameExports(source, exports, site));
}

/** Renders a plan's pages, and restores the rest of the site from the earlier render. */
export async function renderPages(plan: Plan, job: Job): Promise<SiteRender> {
  const { kept, stale, calls } = plan;
  const { site: { config }, sources, store } = job;
  const order = nextOrder(kept.order, config.dir, sources);
  const { own, shared } = sortKeptFiles(plan, sources);
  const indexes = keptIndexes(plan, job);
  restoreScratch(store, kept, stale, config);
  restoreOutput(store, kept, own, config);
  const compareChapters = watchChapters(plan, job);

  const watched: WatchedCall[] = [];
  const logs = new Map<string, LogRecord[]>();
  for (const call of calls) {
    const result = await callQuarto(call, plan, job);
    watched.push(result);
    logsByPage(result.rendered.log, call, sources).forEach((log, source) => logs.set(source, log));
    indexes.push(...indexesIn(config, sources));
    removeIndexes(config.outputDir);
  }

  compareChapters();
  const absent = shared.filter((path) => !kindOf(join(config.outputDir, path)));
  restoreOutput(
    store,
    kept,
    calls.length > 0 ? stillNeeded(absent, plan, sources, config) : absent,
    config,
  );
  for (const [name, parts] of Map.groupBy(indexes, ({ name }) => name)) {
    writeFileSync(join(config.outputDir, name), joinIndex(parts, inIndexes(order)));
  }
  const results = watched.map(({ rendered }) => rendered);
  const rendered = {
    exitCode: 0,
    log: wholeLog(
      order.sources.map((
        source,
      ) => [source, logs.get(source) ?? logIn(job, kept.pages[source])]),
    ),
    printed: results.map(({ printed }) => printed).join(""),
    cpu: addCpu(...results.map(({ cpu }) => cpu)),
    warm: results.some(({ warm }) => warm),
  };
  return { rendered, logs, order, calls: watched };
}
