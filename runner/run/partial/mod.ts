// Renders only those pages of a site that differ from a render that was kept. The checks get the
// output and the log that a whole render would have left, or else it is one. See docs/cache.md.
import { join } from "node:path";
import { messageOf } from "../../base/errors.ts";
import type { PagesRendered } from "../../model/report.ts";
import type { SiteTest } from "../../model/test.ts";
import { digest, getJson, openStore, putJson } from "../../render/cache/store.ts";
import { RunError } from "../../render/run_error.ts";
import type { Rendered, RenderRequest } from "../../render/renderer.ts";
import { trackWrites } from "../../render/sandbox/written.ts";
import type { Cache } from "../cache.ts";
import type { Pipeline } from "../pipeline.ts";
import type { Run } from "../run.ts";
import type { Worker } from "../workers.ts";
import { refuseOneFileBook } from "./book.ts";
import { Doubt } from "./doubt.ts";
import { keep, readWholeRender } from "./keep.ts";
import type { KeptRender } from "./kept_render.ts";
import { costOf, type Plan, planFrom } from "./plan.ts";
import { type Job, renderPages } from "./render_pages.ts";
import { readSiteSources, type SiteSources } from "./sources.ts";
import { readSteps, runGuard, type Steps, withoutGuard } from "./steps.ts";

/** An earlier render, or why it could not be kept. */
type Earlier = KeptRender | string;

/** The earlier renders of one site under one set of profiles. */
interface History {
  all(): Earlier[];
  add(earlier: Earlier): void;
}

/** What one try at a test has come to. */
interface Attempt extends Partial<PagesRendered> {
  /** It began with some pages, and must start again in a new sandbox. */
  isSpoilt?: boolean;
}

/** Nothing that goes wrong here may fail a test, but for the render itself. */
function reasonIn(error: unknown): string {
  if (error instanceof RunError) throw error;
  return error instanceof Doubt ? error.message : `of an error: ${messageOf(error)}`;
}

function orReason<Value>(work: () => Value): Value | string {
  try {
    return work();
  } catch (error) {
    return reasonIn(error);
  }
}

/** The cheapest plan, or why there is none. */
function bestPlan(history: History, sources: SiteSources): Plan | string {
  const plans = history.all().map((kept) =>
    typeof kept === "string" ? kept : orReason(() => planFrom(kept, sources))
  );
  const [best] = plans.filter((plan) => typeof plan !== "string").sort((a, b) =>
    costOf(a) - costOf(b)
  );
  return best ?? plans[0] ?? "there was no earlier render to start from";
}

async function renderJob(
  job: Job,
  steps: Steps,
  history: History,
  attempt: Attempt,
): Promise<Rendered> {
  const plan = attempt.because ?? bestPlan(history, job.sources);
  const writtenSince = trackWrites(job.request.sandbox.root);
  if (typeof plan === "string") {
    attempt.because = plan;
    const rendered = await job.render(job.request);
    // After a failure, the last good render is still the best to start from.
    if (rendered.exitCode !== 0) return rendered;
    history.add(orReason(() => keep(readWholeRender(rendered, job), writtenSince(), steps, job)));
    return rendered;
  }
  try {
    const made = await renderPages(plan, job);
    history.add(keep(made, writtenSince(), steps, job, plan.kept));
    attempt.count = made.logs.size;
    return made.rendered;
  } catch (error) {
    Object.assign(attempt, { because: reasonIn(error), isSpoilt: true });
    throw error;
  }
}

/** Without `cache`, renders are kept only for this run, as for the dates of a timeline. */
export function partialRenders(run: Run, cache?: Cache): (pipeline: Pipeline) => Pipeline {
  const lasting = cache?.conditions === undefined ? undefined : cache;
  const store = lasting?.store ?? openStore(join(run.workers.workspace, "renders"), Infinity);
  const ofThisRun = new Map<string, Earlier[]>();

  function historyOf(test: SiteTest): History {
    const site = digest(JSON.stringify([lasting?.conditions, test.path, run.profilesOf(test)]));
    const names = lasting ? [`site-${site}-${digest(test.at ?? "")}`, `site-${site}`] : [];
    return {
      all: () => [
        ...ofThisRun.get(site) ?? [],
        ...names.flatMap((name) => getJson<Earlier>(store, name) ?? []),
      ],
      add(earlier) {
        ofThisRun.set(
          site,
          [earlier, ...ofThisRun.get(site) ?? []].slice(0, run.settings.workers + 1),
        );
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
      const { site, sources } = readSiteSources(project, steps, request.sandbox, run);
      refuseOneFileBook(site);
      return { steps, site, sources };
    }).catch(reasonIn);
    if (typeof read === "string") {
      attempt.because = read;
      return worker.render(request, signal);
    }
    const { steps, ...rest } = read;
    const job: Job = {
      ...{ ...rest, store, request: steps.guard ? withoutGuard(request) : request },
      render: (request) => worker.render(request, signal),
      onPage: (page) => run.onPage?.(test, page),
    };
    const rendered = await renderJob(job, steps, historyOf(test), attempt);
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
    const { because, count, isSpoilt } = attempt;
    const result = isSpoilt ? await tryWith({ because }) : first;
    const total = result.site?.pages.length;
    return total ? { ...result, rendered: { count: count ?? total, because } } : result;
  };
}
