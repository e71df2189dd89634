// Renders only those pages of a site that differ from an earlier render. The checks get the output
// and the log of a whole render. Where we cannot promise that, all pages are rendered. See docs/cache.md.
import { join } from "node:path";
import { messageOf } from "../../base/errors.ts";
import type { PagesRendered } from "../../model/report.ts";
import type { SiteTest } from "../../model/test.ts";
import { digest, openStore, putJson } from "../../render/cache/store.ts";
import { RunError } from "../../render/run_error.ts";
import type { Rendered, RenderRequest } from "../../render/renderer.ts";
import { trackWrites } from "../../render/sandbox/written.ts";
import type { Cache } from "../cache.ts";
import type { Pipeline } from "../pipeline.ts";
import type { Run } from "../run.ts";
import type { Worker } from "../workers.ts";
import { assertBookHasPages } from "./book.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import type { Job } from "./job.ts";
import { keep, readWholeRender } from "./keep.ts";
import type { KeptRender } from "./kept_render.ts";
import { costOf, type Plan, planFrom } from "./plan.ts";
import { renderPages } from "./render_pages.ts";
import { readSiteSources } from "./sources.ts";
import { readSteps, runGuard, withoutGuard } from "./steps.ts";
import { watchCall } from "./watched_call.ts";

/** An earlier render, or why it could not be kept. */
type Earlier = KeptRender | string;

/** The earlier renders of one site under one set of profiles. */
interface History {
  all(): Earlier[];
  add(earlier: Earlier): void;
}

/** The outcome of one try at a test. */
interface Attempt extends Partial<PagesRendered> {
  /** A partial render gave up halfway, so the whole site must be rendered in a new sandbox. */
  needsRetry?: boolean;
}

/** Turns an error into a reason to render all pages. Only the render's own errors fail the test. */
function reasonIn(error: unknown): string {
  if (error instanceof RunError) throw error;
  return error instanceof NeedsWholeRender
    ? error.message
    : `a partial render met an error: ${messageOf(error)}`;
}

function orReason<Value>(work: () => Value): Value | string {
  try {
    return work();
  } catch (error) {
    return reasonIn(error);
  }
}

/** The cheapest plan, or why there is none. */
function bestPlan(history: History, { sources, digestOf }: Job): Plan | string {
  const plans = history.all().map((kept) =>
    typeof kept === "string" ? kept : orReason(() => planFrom(kept, sources, digestOf))
  );
  const [best] = plans.filter((plan) => typeof plan !== "string").sort((a, b) =>
    costOf(a) - costOf(b)
  );
  return best ?? plans[0] ?? "there was no earlier render to start from";
}

async function renderJob(
  job: Job,
  history: History,
  attempt: Attempt,
): Promise<Rendered> {
  const plan = attempt.because ?? bestPlan(history, job);
  const writtenSince = trackWrites(job.request.sandbox.root);
  if (typeof plan === "string") {
    attempt.because = plan;
    const call = await watchCall(job.request, Object.keys(job.sources.pages), job);
    // After a failure, the last good render is still the best to start from.
    if (call.rendered.exitCode === 0) {
      history.add(orReason(() => keep(readWholeRender(call, job), writtenSince(), job)));
    }
    return call.rendered;
  }
  try {
    const made = await renderPages(plan, job);
    history.add(keep(made, writtenSince(), job, plan.kept));
    attempt.count = made.logs.size;
    return made.rendered;
  } catch (error) {
    Object.assign(attempt, { because: reasonIn(error), needsRetry: true });
    throw error;
  }
}

/** Without `cache`, renders are kept only for this run, as for the dates of a timeline. */
export function partialRenders(run: Run, cache?: Cache): (pipeline: Pipeline) => Pipeline {
  const persistent = cache?.conditions === undefined ? undefined : cache;
  const store = persistent?.store ?? openStore(join(run.workers.workspace, "renders"), Infinity);
  const ofThisRun = new Map<string, Earlier[]>();

  /**
   * A site has no name that is the same on every machine. So it is known by its settings, and by
   * its list of pages for when those change. A plan compares all contents, so a mix-up does no harm.
   */
  function storedNames(test: SiteTest, { sources }: Job): string[] {
    if (!persistent) return [];
    const marks = [
      sources.files["_quarto.yml"] ?? sources.files["_quarto.yaml"],
      Object.keys(sources.pages),
    ];
    return [...new Set([test.at, undefined])].flatMap((at) =>
      marks.map((mark) =>
        `site-${digest(JSON.stringify([persistent.conditions, run.profilesOf(test), at, mark]))}`
      )
    );
  }

  function historyOf(test: SiteTest, job: Job): History {
    const site = JSON.stringify([test.path, run.profilesOf(test)]);
    const names = storedNames(test, job);
    return {
      all() {
        const texts = names.map((name) => new TextDecoder().decode(store.get(name)));
        const stored = [...new Set(texts)].filter(Boolean).map((text): Earlier => JSON.parse(text));
        return [...ofThisRun.get(site) ?? [], ...stored];
      },
      add(earlier) {
        const all = [earlier, ...ofThisRun.get(site) ?? []];
        ofThisRun.set(site, all.slice(0, run.settings.workers + 1));
        for (const name of names) putJson(store, name, earlier);
      },
    };
  }

  async function renderSite(
    test: SiteTest,
    worker: Worker,
    attempt: Attempt,
    request: RenderRequest,
    signal: AbortSignal,
  ): Promise<Rendered> {
    const project = run.projectOf(test)!;
    const read = await readSteps(project, request, run, signal).then((steps) => {
      const inSandbox = readSiteSources(project, steps, request.sandbox, run, store);
      assertBookHasPages(inSandbox.site);
      return { ...inSandbox, steps };
    }).catch(reasonIn);
    if (typeof read === "string") {
      attempt.because = read;
      return worker.render(request, signal);
    }
    const { steps } = read;
    const job: Job = {
      ...read,
      run,
      store,
      request: steps.guard ? withoutGuard(request) : request,
      render: (request) => worker.render(request, signal),
      onPage: (page) => run.onPage?.(test, page),
    };
    const rendered = await renderJob(job, historyOf(test, job), attempt);
    return steps.guard && rendered.exitCode === 0
      ? runGuard(steps.guard, rendered, project, request, signal)
      : rendered;
  }

  return (pipeline) => async (test, worker) => {
    if (test.kind !== "site" || !run.settings.render) return pipeline(test, worker);
    const tryWith = (attempt: Attempt): ReturnType<Pipeline> =>
      pipeline(test, {
        ...worker,
        render: (...call) => renderSite(test, worker, attempt, ...call),
      });
    const attempt: Attempt = { because: worker.isRepeat ? "the first try failed" : undefined };
    const first = await tryWith(attempt);
    const { because, count, needsRetry } = attempt;
    const result = needsRetry ? await tryWith({ because }) : first;
    const total = result.site?.pages.length;
    return total ? { ...result, rendered: { count: count ?? total, because } } : result;
  };
}
