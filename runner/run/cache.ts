import { readFileSync, statSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { kindOf } from "../base/paths.ts";
import { remembered } from "../base/remembered.ts";
import { hasErrors } from "../model/finding.ts";
import type { Result, Verdict } from "../model/result.ts";
import { projectDirOf, type RenderedTest, rendersProject } from "../model/test.ts";
import { readSchedule, scheduleAt } from "../project/schedule/mod.ts";
import { restoreRender, saveRender } from "../render/cache/cached_render.ts";
import { type KeyRequest, renderKeys } from "../render/cache/render_key.ts";
import { digest, getJson, openStore, putJson, type Store } from "../render/cache/store.ts";
import type { Rendered } from "../render/renderer.ts";
import { trackWrites } from "../render/sandbox/written.ts";
import { cacheFolder } from "../render/workspace.ts";
import type { Pipeline } from "./pipeline.ts";
import { resultOf, verdictOfError } from "./result.ts";
import type { Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import type { Worker } from "./workers.ts";

/** Two tiers: a whole verdict, and the output of a render for checks that have changed. */
export interface Cache {
  around(pipeline: Pipeline): Pipeline;
  store: Store;
  /** A digest of all but the sources that decides a render. Absent if it could change unnoticed. */
  conditions?: string;
}

interface CachedVerdict {
  verdict: Verdict;
  /** The digests of its snapshot files. */
  snapshots: string;
}

const DEFAULT_MEGABYTES = 1024;
/** These also depend on what is neither input nor output: other files, the browser and fonts. */
const LOOKS_AROUND =
  /^(?:file(?:Not)?Exists|folderExists|pathDo|ensureLlms|ensureInBrowser|ensureScreenshot)/;
const DECIDES_OUTPUT =
  /^(?:QUARTO_(?!SMOKE|TEST|PATH$)|PANDOC|LUA_|TZ$|LANG$|LC_|SOURCE_DATE_EPOCH$)/;

/** A new file beside the document can take the place of a snapshot that formats shared. */
function snapshotDigests({ path }: RenderedTest, { snapshots }: Verdict, { finder }: Run): string {
  if (!snapshots) return "";
  const beside = [...finder.index.entries(dirname(path)).keys()]
    .filter((name) => name.startsWith(parse(path).name) && name.endsWith(".snapshot"));
  const digests = snapshots.map(({ file }) =>
    kindOf(file) === "file" && digest(readFileSync(file))
  );
  return [...beside.sort(), ...digests].join();
}

export function openCache(run: Run): Cache {
  const { host, workers, settings, finder, now } = run;
  const megabytes = Number(host.env.QUARTO_SMOKE_CACHE_MB) || DEFAULT_MEGABYTES;
  const store = openStore(join(cacheFolder(host), "renders"), megabytes * 1024 * 1024);
  const keys = renderKeys(finder);
  // Another build of this program may check differently.
  const ownFiles = finder.index.filesUnder(join(fileURLToPath(import.meta.url), "..", ".."));
  const common = digest(JSON.stringify([
    ownFiles.sort().map((file) => [file, statSync(file).size, statSync(file).ctimeMs]),
    workers.identity,
    Object.entries(host.env).filter(([name]) => DECIDES_OUTPUT.test(name)).sort(),
    settings.trace,
  ]));
  const scheduleState = remembered((key) => {
    const [dir, at] = JSON.parse(key) as [string | null, string | null];
    const schedule = dir === null ? undefined : readSchedule(dir);
    return schedule && scheduleAt(schedule, { at: at ?? undefined, now }).rows;
  });

  const known = new Map<RenderedTest, { request: KeyRequest; key: string } | undefined>();
  function keyed(test: RenderedTest): { request: KeyRequest; key: string } | undefined {
    if (known.has(test) || !workers.identity) return known.get(test);
    const at = test.at ?? settings.at;
    const request: KeyRequest = {
      ...test.kind === "document" ? { document: test.path, format: test.format } : {},
      project: run.projectOf(test),
      isWholeProject: rendersProject(test),
      conditions: [
        common,
        projectDirOf(test),
        run.profilesOf(test),
        at,
        scheduleState(JSON.stringify([projectDirOf(test), at])),
      ],
    };
    const key = keys.keyOf(request);
    known.set(test, key === undefined ? undefined : { request, key });
    return known.get(test);
  }

  function verdictName(test: RenderedTest): string | undefined {
    if (test.kind === "site" && test.browser) return undefined;
    const asked = test.kind === "document" ? test.expectations : [];
    const key = asked.some(({ check }) => LOOKS_AROUND.test(check)) ? undefined : keyed(test)?.key;
    // Site rules compare dates with today's.
    const day = rendersProject(test) ? now.slice(0, 10) : "";
    return key &&
      `verdict-${digest(JSON.stringify([key, asked, day, host.cwd, settings.skipSnapshots]))}`;
  }

  /** A file saved during the render may or may not be in its output. */
  const isSettled = (test: RenderedTest): boolean => keys.isCurrent(keyed(test)!.request);

  function passed(test: RenderedTest): Result | undefined {
    const name = settings.keepOutputs || settings.updateSnapshots ? undefined : verdictName(test);
    const { verdict, snapshots } = name && getJson<CachedVerdict>(store, name) || {};
    if (!verdict || snapshotDigests(test, verdict, run) !== snapshots) return undefined;
    const result = resultOf(test, { ...verdict, cached: true }, run);
    if (result.status !== "passed") return undefined;
    return test.kind === "site" ? { ...result, rendered: { count: 0 } } : result;
  }

  function save(test: RenderedTest, { cpu: _, outputs: __, ...verdict }: Verdict): void {
    const name = hasErrors(verdict.findings) || settings.updateSnapshots
      ? undefined
      : verdictName(test);
    if (!name || !isSettled(test)) return;
    putJson(
      store,
      name,
      { verdict, snapshots: snapshotDigests(test, verdict, run) } satisfies CachedVerdict,
    );
  }

  async function through(pipeline: Pipeline, test: RenderedTest, worker: Worker): Promise<Result> {
    // One document's output is not enough to rebuild a project that was rendered whole.
    const key = rendersProject(test) ? undefined : keyed(test)?.key;
    let restored: Rendered | undefined;
    const render: Worker["render"] = async (request, signal) => {
      const { root } = request.sandbox;
      restored = worker.isRepeat ? undefined : restoreRender(store, key!, root);
      if (restored) return restored;
      const writtenSince = trackWrites(root);
      const rendered = await worker.render(request, signal);
      const isKept = rendered.exitCode === 0 && isSettled(test);
      if (isKept) saveRender(store, key!, root, rendered, writtenSince());
      return rendered;
    };
    const result = await pipeline(test, key ? { ...worker, render } : worker);
    save(test, result.verdict);
    return restored ? { ...result, cached: true } : result;
  }

  return {
    around: (pipeline) => async (test, worker) => {
      if (test.kind === "suite" || !isRendered(test, settings)) return pipeline(test, worker);
      try {
        return (worker.isRepeat ? undefined : passed(test)) ??
          await through(pipeline, test, worker);
      } catch (error) {
        return resultOf(test, verdictOfError(error), run);
      }
    },
    store,
    conditions: workers.identity && digest(JSON.stringify([common, settings.execute])),
  };
}
