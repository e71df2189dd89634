import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../base/errors.ts";
import { projectDirOf, type RenderedTest, rendersProject, type Test } from "../model/test.ts";
import type { ProjectConfig } from "../project/config.ts";
import type { ExtensionCopy } from "../render/extensions/out_of_reach.ts";
import type { Inputs } from "../render/inputs/follow_names.ts";
import { needsQuarto } from "../render/pandoc/pandoc.ts";
import type { Rendered } from "../render/renderer.ts";
import { createSandbox, type Sandbox, USERS_TREE } from "../render/sandbox/sandbox.ts";
import { expectsFailure } from "./trial_renders.ts";
import { environmentOf, type Run } from "./run.ts";
import { isRendered } from "./settings.ts";
import type { Worker } from "./workers.ts";

/** A sandbox that is ready to render in. */
export interface Prepared extends Sandbox {
  env: Record<string, string>;
  /** Whether a warm worker may render here. */
  isWarm: boolean;
  /** The tests that it is for, and those of them that have had their turn. */
  tests: RenderedTest[];
  served: Set<Test>;
  /** The whole project's render, once the first test has asked for it. */
  projectRender?: Promise<Rendered & { written: string[] }>;
}

/** Tests that run one after another on one worker, because they share a project's render. */
export interface Batch {
  tests: Test[];
  /** One for their first tries, one for their second, and so on. */
  sandboxes: Prepared[];
  /** Batches with the same lock run one at a time: they share a folder, or reuse a render. */
  lock?: string;
  /** A suite's own command line takes the place of the render. */
  isAnyCommand?: boolean;
  /** It has only built-in checks, which write nothing. */
  hasOurChecks?: boolean;
}

/** Splits a timeline's dates into one range for each worker, so each render can reuse the last. */
function dateRangesOf(tests: Test[], workers: number): Map<Test, string> {
  const sites = Map.groupBy(
    tests.filter((test) => test.kind === "site"),
    ({ path, profiles }) => JSON.stringify([path, profiles]),
  );
  const each = Math.ceil(workers / sites.size);
  return new Map(
    [...sites].flatMap(([site, dates]) =>
      dates.map((test, at) => [test, `${site} ${Math.floor(at * each / dates.length)}`])
    ),
  );
}

export function batchesOf(tests: Test[], { settings, profilesOf }: Run): Batch[] {
  const dateRanges = dateRangesOf(tests, settings.workers);
  const groups = Map.groupBy(
    tests,
    (test) =>
      test.kind === "document" && isRendered(test, settings) && rendersProject(test)
        ? JSON.stringify([test.projectDir, profilesOf(test), test.at ?? settings.at])
        : test,
  );
  return [...groups.values()].map((tests) => ({
    tests,
    sandboxes: [],
    hasOurChecks: true,
    lock: settings.inPlace
      ? projectDirOf(tests[0]) ?? dirname(tests[0].path)
      : dateRanges.get(tests[0]),
  }));
}

function inputsOf(tests: RenderedTest[], project: ProjectConfig | undefined, run: Run): Inputs {
  const [first] = tests;
  if (!project || !rendersProject(first)) return run.finder.ofDocument(first.path, project);
  // A test may be a document that the project itself would not render.
  const own = tests.filter((test) => test.kind === "document")
    .map((test) => run.finder.ofDocument(test.path, project));
  const all = run.finder.ofProject(project);
  return {
    ...all,
    files: all.files.union(new Set(own.flatMap(({ files }) => [...files]))),
    scans: [...new Set([all, ...own].flatMap(({ scans }) => scans))],
  };
}

/** The repository's extensions that these tests get in their sandbox, each once. */
export function extensionsFor(tests: RenderedTest[], { finder, projectOf }: Run): ExtensionCopy[] {
  const all = tests.flatMap((test) =>
    test.kind === "site"
      ? finder.extensions.ofProject(projectOf(test)!)
      : finder.extensions.ofDocument(test.path, projectOf(test))
  );
  return [...new Map(all.map((each) => [each.target, each])).values()];
}

async function pinnedAt(at: string, dir: string, run: Run): Promise<Record<string, string>> {
  const { pinSchedule, readSchedule } = await import("../project/schedule/mod.ts");
  if (run.settings.inPlace && readSchedule(dir)) {
    throw new UserError(`Cannot render as of ${at} with --in-place: it would edit the schedule`, {
      fix: "Leave out --in-place.",
    });
  }
  return pinSchedule(dir, at, run.now);
}

async function newSandbox(batch: Batch, worker: Worker, run: Run): Promise<Prepared> {
  const { settings, workers: { quarto, workspace }, finder, host } = run;
  const tests = batch.tests as RenderedTest[];
  const { isAnyCommand } = batch;
  const [first] = tests;
  const project = run.projectOf(first);
  if (project && !quarto) throw needsQuarto("its project");
  const inputs = inputsOf(tests, project, run);
  const documents = tests.filter((test) => test.kind === "document");
  const at = first.at ?? settings.at;
  const isOnlyRendered = batch.hasOurChecks && !at &&
    documents.every((test) => test.cleanup.length === 0 && !expectsFailure(test, worker));
  const sandbox = await createSandbox(
    {
      documents,
      project,
      inputs,
      extensions: extensionsFor(tests, run),
      isWholeProject: rendersProject(first),
      isAnyCommand,
      isOnlyRendered,
    },
    { workspace, index: finder.index, host, link: settings.link, inPlace: settings.inPlace },
  );
  try {
    const temporary = join(sandbox.scratch, "tmp");
    mkdirSync(temporary);
    const env = {
      ...environmentOf(first, run),
      ...project && at ? await pinnedAt(at, sandbox.inside(project.dir), run) : {},
      TMPDIR: temporary,
      TMP: temporary,
      TEMP: temporary,
      PWD: sandbox.cwd,
    };
    // An extension's engine would stay registered in a warm worker.
    const isWarm = worker.isWarm && !inputs.scans.some((scan) => scan.addsEngine);
    return { ...sandbox, env, isWarm, tests, served: new Set() };
  } catch (error) {
    sandbox.remove();
    throw error;
  }
}

/** Where a test is rendered and checked. With nothing to render, that is the user's own tree. */
export async function prepare(
  test: RenderedTest,
  batch: Batch,
  worker: Worker,
  run: Run,
): Promise<Prepared> {
  if (!isRendered(test, run.settings)) {
    return { ...USERS_TREE, env: {}, isWarm: false, tests: [test], served: new Set() };
  }
  const shared = batch.sandboxes.find(({ served, isWarm }) =>
    !served.has(test) && (worker.isWarm || !isWarm)
  );
  const sandbox = shared ?? await newSandbox(batch, worker, run);
  if (!shared && batch.tests.length > 1) batch.sandboxes.push(sandbox);
  sandbox.served.add(test);
  return sandbox;
}
