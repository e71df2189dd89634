import { readFileSync } from "node:fs";
import { dirname, isAbsolute, parse, relative, resolve } from "node:path";
import { kindOf, relativePosix } from "../base/paths.ts";
import { rememberedByValue } from "../base/remembered.ts";
import { hasErrors } from "../model/finding.ts";
import type { Result, Verdict } from "../model/result.ts";
import { folderOfTest, projectDirOf, type RenderedTest, rendersProject } from "../model/test.ts";
import { readSchedule, scheduleAt } from "../project/schedule/mod.ts";
import { restoreRender, saveRender } from "../render/cache/cached_render.ts";
import { environmentDigest, programDigest } from "../render/cache/fingerprints.ts";
import { type KeyRequest, type RenderKey, renderKeys } from "../render/cache/render_key.ts";
import { digest, getJson, putJson, type Store, withPathReplaced } from "../render/cache/store.ts";
import { watchReads } from "../render/inputs/observed_reads.ts";
import type { Rendered } from "../render/renderer.ts";
import { trackWrites } from "../render/sandbox/written.ts";
import type { Pipeline } from "./pipeline.ts";
import { resultOf, verdictOfError } from "./result.ts";
import type { Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import { userStore } from "./sources.ts";
import type { Worker } from "./workers.ts";

/** It holds whole verdicts, and each render's output for when only the checks have changed. */
export interface Cache {
  around(pipeline: Pipeline): Pipeline;
  store: Store;
  /** A digest of all but the sources that decides a render. Absent if it could change unnoticed. */
  conditions?: string;
}

interface CachedVerdict {
  verdict: Verdict;
  /** The test's folder at that time. */
  folder: string;
  /** The digests of its snapshot files. */
  snapshots: string;
}

/** These also depend on what is neither input nor output: other files, the browser and fonts. */
const READS_OTHER_FILES =
  /^(?:file(?:Not)?Exists|folderExists|pathDo|ensureLlms|ensureInBrowser|ensureScreenshot)/;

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

/** A stored verdict as it reads in this copy of the project. */
function movedTo(folder: string, { verdict, folder: old }: CachedVerdict): Verdict {
  const move = (file: string): string =>
    isAbsolute(file) ? resolve(folder, relative(old, file)) : file;
  const moved = withPathReplaced(verdict, old, folder);
  // These paths may lead out of the folder.
  moved.snapshots &&= verdict.snapshots!.map((use) => ({ ...use, file: move(use.file) }));
  for (const [at, { file }] of verdict.findings.entries()) {
    if (file) moved.findings[at].file = move(file);
  }
  return moved;
}

export function openCache(run: Run): Cache {
  const { host, workers, settings, graph, now, finder: { index } } = run;
  const store = userStore(host);
  const keys = renderKeys({ graph, index, host, store });
  const common = digest(JSON.stringify([
    programDigest(index),
    workers.identity,
    environmentDigest(host.env),
    settings.trace,
  ]));
  const scheduleState = rememberedByValue((dir?: string, at?: string) => {
    const schedule = dir === undefined ? undefined : readSchedule(dir);
    return schedule && scheduleAt(schedule, { at, now }).rows;
  });

  function requestOf(test: RenderedTest): KeyRequest {
    const at = test.at ?? settings.at;
    const schedule = scheduleState(projectDirOf(test), at);
    return {
      ...test.kind === "document" ? { document: test.path, format: test.format } : {},
      project: run.projectOf(test),
      isWholeProject: rendersProject(test),
      conditions: [common, run.profilesOf(test), at, schedule],
    };
  }

  const known = new Map<RenderedTest, RenderKey | undefined>();
  function keyOf(test: RenderedTest): RenderKey | undefined {
    if (!known.has(test) && workers.identity) known.set(test, keys.keyOf(requestOf(test)));
    return known.get(test);
  }

  function verdictName(test: RenderedTest): string | undefined {
    if (test.kind === "site" && test.browser) return undefined;
    const asked = test.kind === "document" ? test.expectations : [];
    const key = asked.some(({ check }) => READS_OTHER_FILES.test(check)) ? undefined : keyOf(test);
    // Site rules compare dates with today's, and findings give paths from the caller's folder.
    const day = rendersProject(test) ? now.slice(0, 10) : "";
    const parts = [asked, day, relativePosix(host.cwd, test.path), settings.skipSnapshots];
    return key && `verdict-${digest(JSON.stringify([key.digest, ...parts]))}`;
  }

  function passed(test: RenderedTest): Result | undefined {
    const name = settings.keepOutputs || settings.updateSnapshots ? undefined : verdictName(test);
    const entry = name ? getJson<CachedVerdict>(store, name) : undefined;
    if (!entry) return undefined;
    const verdict = movedTo(folderOfTest(test), entry);
    if (snapshotDigests(test, verdict, run) !== entry.snapshots) return undefined;
    const result = resultOf(test, { ...verdict, cached: true }, run);
    if (result.status !== "passed") return undefined;
    return test.kind === "site" ? { ...result, rendered: { count: 0 } } : result;
  }

  function save(test: RenderedTest, { cpu: _, outputs: __, ...verdict }: Verdict): void {
    const name = hasErrors(verdict.findings) || settings.updateSnapshots
      ? undefined
      : verdictName(test);
    // A file that was saved during the render may or may not be in its output.
    if (!name || !keyOf(test)!.isCurrent()) return;
    const snapshots = snapshotDigests(test, verdict, run);
    putJson(
      store,
      name,
      { verdict, folder: folderOfTest(test), snapshots } satisfies CachedVerdict,
    );
  }

  /** Renders a document, and stores the output under a key that holds what the render read. */
  async function renderAndStore(
    test: RenderedTest,
    worker: Worker,
    ...[request, signal]: Parameters<Worker["render"]>
  ): Promise<Rendered> {
    const { sandbox, input } = request;
    const { computesNames } = keyOf(test)!;
    const writtenSince = trackWrites(sandbox.root);
    const watcher = watchReads(sandbox, index, { computesNames });
    const rendered = await worker.render(request, signal);
    const reads = watcher.take();
    const problem = computesNames ? watcher.whyIncomplete(input) : undefined;
    if (problem) workers.note(`${test.file} computes file names, and is not cached: ${problem}`);
    const key = problem ? undefined : keys.keyAfter(requestOf(test), reads);
    known.set(test, key);
    if (rendered.exitCode === 0 && key?.isCurrent()) {
      const written = writtenSince();
      saveRender(store, key.digest, sandbox, dirname(input), { ...rendered, written });
    }
    return rendered;
  }

  async function through(pipeline: Pipeline, test: RenderedTest, worker: Worker): Promise<Result> {
    // The key must be taken before the render, so that a save during the render is noticed.
    keyOf(test);
    let restored: Rendered | undefined;
    const render: Worker["render"] = async (request, signal) => {
      // One document's output is not enough to rebuild a project that was rendered whole.
      const key = rendersProject(test) ? undefined : keyOf(test);
      if (!key) return await worker.render(request, signal);
      restored = worker.isRepeat
        ? undefined
        : restoreRender(store, key.digest, request.sandbox, dirname(request.input));
      return restored ?? await renderAndStore(test, worker, request, signal);
    };
    const result = await pipeline(test, { ...worker, render });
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
