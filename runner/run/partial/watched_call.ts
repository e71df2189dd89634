// One call of Quarto renders many pages, and an access time does not say which of them read a file.
// So we look at the access times again and again, and note each time how long Quarto's log is.
import { statSync } from "node:fs";
import { join } from "node:path";
import { kindOf } from "../../base/paths.ts";
import type { LogRecord } from "../../model/output.ts";
import { watchReads } from "../../render/inputs/observed_reads.ts";
import { logFileIn, readLog } from "../../render/quarto/call.ts";
import type { Rendered, RenderRequest } from "../../render/renderer.ts";
import { withoutColour } from "../../verify/log/messages.ts";
import { progressIn } from "../../verify/site/breakage/log_parts.ts";
import type { Job } from "./job.ts";

/** What was seen of one page's render. */
export interface PageActivity {
  /** The files that were read while Quarto was at the page. Some may be a neighbour's. */
  reads: string[];
  seconds: number;
}

export interface WatchedCall {
  rendered: Rendered;
  pages: Map<string, PageActivity>;
  /** All files that the call read, by their names in the site's sources. */
  reads: string[];
  /** Why the reads may be incomplete, if they may. */
  whyUnseen?: string;
}

/** The files that were read while the log grew from one length to another, and when we looked. */
export interface Sample {
  from: number;
  to: number;
  reads: string[];
  time: number;
  /** A page whose HTML Pandoc had written before we looked. Its filters read nothing after that. */
  finished?: string;
}

const SAMPLE_MS = 25;
/** In a large project we look less often, so as to take at most this share of one core. */
const MOST_LOAD = 0.05;

/** A page that is alone in its call has no `[1/1]` line, but Quarto says when it starts Pandoc. */
function isStartOfOnlyPage({ msg }: LogRecord): boolean {
  return withoutColour(msg).startsWith("pandoc ");
}

/** Gives each page the samples that overlap its part of the log. */
export function activityByPage(
  sources: string[],
  log: LogRecord[],
  samples: Sample[],
): Map<string, PageActivity> {
  const starts = new Map<string, number>();
  for (const [at, record] of log.entries()) {
    const source = progressIn(record)?.source;
    if (source) starts.set(source, at);
  }
  if (sources.length === 1) starts.set(sources[0], log.findIndex(isStartOfOnlyPage));
  const last = Math.max(...starts.values());
  // An empty record ends the last page. After it, Quarto finishes the site as a whole.
  const finish = sources.length > 1 ? log.findIndex(({ msg }, at) => at > last && msg === "") : -1;
  const ends = [...starts.values(), finish];
  return new Map(sources.map((source) => {
    const start = starts.get(source) ?? -1;
    const end = ends.find((at) => at > start) ?? Infinity;
    // A page that the log does not announce may have read anything.
    const own = start === -1
      ? samples
      : samples.filter(({ from, to }) => to > start && from <= end);
    const seconds = Math.round((own.at(-1)?.time ?? 0) - (own[0]?.time ?? 0)) / 1000;
    const count = own.findIndex(({ finished }) => finished === source) + 1 || own.length;
    const reads = new Set(own.slice(0, count).flatMap((sample) => sample.reads));
    return [source, { reads: [...reads], seconds }];
  }));
}

/** Calls Quarto for the pages in `sources`, and notes what each one read and how long it took. */
export async function watchCall(
  request: RenderRequest,
  sources: string[],
  job: Job,
): Promise<WatchedCall> {
  const { site, sourceName, run: { finder: { index } } } = job;
  const logFile = logFileIn(request.sandbox.scratch);
  const computesNames = sources.some((source) => job.sources.pages[source].computesNames);
  const { outputDir } = site.config;
  const watcher = watchReads(request.sandbox, index, { computesNames, outputDir });
  const samples: Sample[] = [];
  let log = { bytes: 0, length: 0, page: sources.length === 1 ? sources[0] : "" };
  let lengthAtLastSample = 0;
  let nextSampleTime = 0;

  // Pandoc writes a page's HTML beside its source, when all its filters have run.
  const hasHtml = (source: string): boolean =>
    kindOf(join(site.config.dir, job.sources.pages[source].outputs[0])) !== undefined;
  const unfinished = new Set(
    sources.filter((source) => job.sources.pages[source].isHtmlOnly && !hasHtml(source)),
  );

  function updateLog(): void {
    const bytes = statSync(logFile, { throwIfNoEntry: false })?.size ?? 0;
    if (bytes === log.bytes) return;
    const records = readLog(logFile);
    const page = records.map(progressIn).findLast(Boolean)?.source ?? log.page;
    log = { bytes, length: records.length, page };
  }

  function addSample(takesReads: boolean, finished?: string): void {
    const began = performance.now();
    const from = lengthAtLastSample;
    lengthAtLastSample = log.length;
    const reads = takesReads ? watcher.take().flatMap((path) => sourceName(path) ?? []) : [];
    updateLog();
    const time = performance.now();
    samples.push({ from, to: log.length, reads, time, finished });
    nextSampleTime = began + (time - began) / MOST_LOAD;
  }

  const timer = setInterval(() => {
    try {
      updateLog();
      const { page } = log;
      const hasFinished = unfinished.has(page) && hasHtml(page) && unfinished.delete(page);
      if (hasFinished) addSample(computesNames, page);
      else if (performance.now() >= nextSampleTime) addSample(computesNames);
    } catch {
      // The render reports a log that is too large to read.
      clearInterval(timer);
    }
  }, SAMPLE_MS);
  const rendered = await job.render(request).finally(() => clearInterval(timer));
  addSample(true);
  const pages = activityByPage(sources, rendered.log, samples);
  const whyUnseen = watcher.whyIncomplete(site.pages.get(sources[0])!.path);
  return { rendered, pages, whyUnseen, reads: [...new Set(samples.flatMap(({ reads }) => reads))] };
}
