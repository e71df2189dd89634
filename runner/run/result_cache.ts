import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { kindOf } from "../base/paths.ts";
import { remembered } from "../base/remembered.ts";
import { hasErrors } from "../model/finding.ts";
import { readSchedule, scheduleAt } from "../project/schedule/mod.ts";
import { restoreRender, saveRender } from "../render/cache/cached_render.ts";
import { type KeyRequest, renderKeys } from "../render/cache/render_key.ts";
import { digest, getJson, openStore, putJson } from "../render/cache/store.ts";
import type { Rendered } from "../render/renderer.ts";
import { cacheFolder } from "../render/workspace.ts";
import {
  momentOf,
  projectDirOf,
  type RenderedTest,
  rendersProject,
  type RunContext,
} from "./context.ts";
import type { Outcome } from "./outcome.ts";

/** Two tiers: a whole verdict, and the output of a render for checks that have changed. */
export interface ResultCache {
  verdict(test: RenderedTest): Outcome | undefined;
  saveVerdict(test: RenderedTest, outcome: Outcome, userFile: string | undefined): void;
  restoreRender(test: RenderedTest, root: string): Rendered | undefined;
  saveRender(test: RenderedTest, root: string, rendered: Rendered, written: string[]): void;
  trim(): void;
}

interface Verdict {
  outcome: Outcome;
  snapshot?: { path: string; digest?: string };
}

const DEFAULT_MEGABYTES = 1024;
/** These also look at files that are neither input nor output. */
const LOOKS_AROUND = /^(?:file(?:Not)?Exists|ensureLlms)/;
const DECIDES_OUTPUT =
  /^(?:QUARTO_(?!SMOKE|TEST|PATH$)|PANDOC|LUA_|TZ$|LANG$|LC_|SOURCE_DATE_EPOCH$)/;

function digestOfFile(path: string): string | undefined {
  return kindOf(path) === "file" ? digest(readFileSync(path)) : undefined;
}

export function openResultCache(context: Omit<RunContext, "cache">): ResultCache {
  const { host, engine, settings, finder, now } = context;
  const megabytes = Number(host.env.QUARTO_SMOKE_CACHE_MB) || DEFAULT_MEGABYTES;
  const store = openStore(join(cacheFolder(host), "renders"), megabytes * 1024 * 1024);
  const keys = renderKeys(finder);
  // Another build of this program may check differently.
  const ownFiles = finder.index.filesUnder(join(fileURLToPath(import.meta.url), "..", ".."));
  const common = digest(JSON.stringify([
    ownFiles.sort().map((file) => [file, statSync(file).size, statSync(file).ctimeMs]),
    engine.identity,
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
    if (known.has(test) || !engine.identity) return known.get(test);
    const at = momentOf(test, settings);
    const request: KeyRequest = {
      ...test.kind === "document" ? { document: test.path, format: test.format } : {},
      project: context.projectOf(test),
      isWholeProject: rendersProject(test),
      conditions: [
        common,
        projectDirOf(test),
        context.profilesOf(test),
        at,
        scheduleState(JSON.stringify([projectDirOf(test), at])),
      ],
    };
    const key = keys.keyOf(request);
    known.set(test, key === undefined ? undefined : { request, key });
    return known.get(test);
  }

  function verdictName(test: RenderedTest): string | undefined {
    const asked = test.kind === "document" ? test.expectations : [];
    const key = asked.some(({ check }) => LOOKS_AROUND.test(check)) ? undefined : keyed(test)?.key;
    // Site rules compare dates with today's.
    const day = rendersProject(test) ? now.slice(0, 10) : "";
    return key && `verdict-${digest(JSON.stringify([key, asked, day, host.cwd]))}`;
  }

  /** A file saved during the render may or may not be in its output. */
  const isSettled = (test: RenderedTest): boolean => keys.isCurrent(keyed(test)!.request);

  return {
    verdict(test) {
      const name = settings.keepOutputs || settings.updateSnapshots ? undefined : verdictName(test);
      const { outcome, snapshot } = name && getJson<Verdict>(store, name) || {};
      if (snapshot && digestOfFile(snapshot.path) !== snapshot.digest) return undefined;
      return outcome && { ...outcome, cached: true };
    },
    saveVerdict(test, { findings, site, printed, warm }, userFile) {
      const name = verdictName(test);
      if (!name || hasErrors(findings) || settings.updateSnapshots || !isSettled(test)) return;
      const path = userFile && `${userFile}.snapshot`;
      const snapshot = path ? { path, digest: digestOfFile(path) } : undefined;
      putJson(
        store,
        name,
        { outcome: { findings, site, printed, warm }, snapshot } satisfies Verdict,
      );
    },
    // One document's output is not enough to rebuild a project that was rendered whole.
    restoreRender(test, root) {
      const key = rendersProject(test) ? undefined : keyed(test)?.key;
      return key === undefined ? undefined : restoreRender(store, key, root);
    },
    saveRender(test, root, rendered, written) {
      const key = rendersProject(test) ? undefined : keyed(test)?.key;
      if (key && rendered.exitCode === 0 && isSettled(test)) {
        saveRender(store, key, root, rendered, written);
      }
    },
    trim: store.trim,
  };
}
