import { join } from "node:path";
import type { Host } from "../base/host.ts";
import { kindOf } from "../base/paths.ts";
import { count } from "../base/phrases.ts";
import { repositoryOf } from "../base/search_up.ts";
import { readText } from "../base/text_file.ts";
import { siteTests } from "../discover/site_tests.ts";
import { configFileIn, type ProjectConfig, readProjectConfig } from "../project/config.ts";
import { formatsIn, needsTex } from "../project/formats.ts";
import type { Extension } from "../project/repository_extensions.ts";
import { readSchedule } from "../project/schedule/mod.ts";
import { startRun } from "../run/run.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { runWithTreeGuard } from "../run/tree_guard.ts";
import { startWorkers, type Workers } from "../run/workers.ts";
import { extensionTests } from "./extension/extension_tests.ts";
import { ownExtensions, publishesExtension } from "./extension/own_extensions.ts";
import type { Trial } from "./extension/trial.ts";
import { extensionSettings, siteSettings } from "./settings_file.ts";
import { oldestQuarto } from "./oldest_quarto.ts";
import { linesToAdd } from "./site_lines.ts";
import { PLAIN_TEST, SITE_TEST } from "./starters.ts";
import { create, type Step } from "./step.ts";
import {
  extensionWorkflowText,
  FILL_IN,
  hasSharedSource,
  REBUILD_FILE,
  rebuildWorkflowText,
  workflowText,
} from "./workflow.ts";

const SITE_FILE = join("tests", "site.test.ts");

function workflowStep(dir: string, formats: string[], text = workflowText): Step {
  const isRebuild = text === rebuildWorkflowText;
  const checkout = repositoryOf(dir) ?? dir;
  return create(
    join(dir, ".github", "workflows", isRebuild ? REBUILD_FILE : "quarto-smoke.yml"),
    text(dir, formats.some(needsTex)),
    isRebuild && "It publishes to GitHub Pages on a push, and when a scheduled page falls due.",
    !hasSharedSource(dir) && `Replace ${FILL_IN} in it with where GitHub can get quarto-smoke.`,
    checkout !== dir &&
      "GitHub reads workflows only at the top of a repository: move it there, and give its " +
        "steps this folder as their working-directory.",
  );
}

/** What a site needs beside its test and its settings. */
function* publishingSteps(site: ProjectConfig): Generator<Step> {
  const schedule = readSchedule(site.dir);
  if (schedule) yield workflowStep(site.dir, formatsIn(site.data), rebuildWorkflowText);
  const remarks = linesToAdd(site, schedule);
  if (remarks.length > 0) yield { path: configFileIn(site.dir)!, outcome: "kept", remarks };
}

/** An extension's docs site gets a test only if it passes, so that `init` ends with a green run. */
async function docsStep({ dir }: ProjectConfig, workers: Workers): Promise<Step> {
  const path = join(dir, SITE_FILE);
  if (kindOf(path)) return create(path, SITE_TEST);
  workers.host.err("Rendering the site\n");
  const [test] = siteTests(dir, { profiles: [] }, workers.host.cwd);
  const { findings } = await runWithTreeGuard(test, workers.get(1), startRun(workers));
  if (findings.length === 0) return create(path, SITE_TEST);
  const remarks = [
    `The site's check has ${count(findings.length, "finding")}, such as: ${findings[0].message}`,
    ...findings.flatMap(({ rule, detail }) => rule === "tree-changed" ? detail ?? [] : []),
    "`quarto-smoke site` shows them. Run init again once it passes.",
  ];
  return { path, outcome: "left out", remarks };
}

/** `quarto use template` copies all that this file does not list. */
function ignoreSteps(dir: string): Step[] {
  const path = join(dir, ".quartoignore");
  if (!kindOf(join(dir, "template.qmd"))) return [];
  if (kindOf(path) !== "file") {
    return [
      create(path, "tests\n", "It keeps `quarto use template` from copying the tests."),
    ];
  }
  const remarks = ["Add `tests` to it, or `quarto use template` will copy them."];
  return /^\W*tests\b/m.test(readText(path)) ? [] : [{ path, outcome: "kept", remarks }];
}

/** Returns how each test that it wrote ran. */
async function* testSteps(
  extensions: Extension[],
  dir: string,
  docs: ProjectConfig | undefined,
  host: Host,
): AsyncGenerator<Step, Trial[]> {
  const workers = await startWorkers({ ...DEFAULT_SETTINGS, timeoutSeconds: 180 }, host, {
    note: (text) => host.err(`${text}\n`),
  });
  const trials: Trial[] = [];
  try {
    for (const extension of extensions) {
      for await (const { trial, ...step } of extensionTests(extension, dir, workers)) {
        if (trial) trials.push(trial);
        yield step;
      }
    }
    if (docs) yield await docsStep(docs, workers);
    return trials;
  } finally {
    await workers.close();
  }
}

/** Writes first tests for what `dir` holds, its settings and a workflow. It overwrites nothing. */
export async function* initialize(dir: string, host: Host): AsyncGenerator<Step> {
  const project = configFileIn(dir) ? readProjectConfig(dir, []) : undefined;
  const site = project && /^(?:website|book)$/.test(project.type) ? project : undefined;
  const isChieflySite = site !== undefined && !publishesExtension(dir);
  const { own, leftOut } = ownExtensions(dir, isChieflySite);
  if (site && (isChieflySite || own.length === 0)) {
    yield create(join(dir, SITE_FILE), SITE_TEST);
  } else if (own.length === 0) yield create(join(dir, "tests", "first.qmd"), PLAIN_TEST);
  const trials = own.length > 0
    ? yield* testSteps(own, dir, isChieflySite ? undefined : site, host)
    : [];
  yield* leftOut;
  if (own.length > 0) yield* [...extensionSettings(dir, project, trials), ...ignoreSteps(dir)];
  else if (site) yield* siteSettings(site);
  const formats = [...formatsIn(site?.data ?? {}), ...trials.map(({ test }) => test.format)];
  const oldest = await oldestQuarto(own);
  yield own.length > 0 && !isChieflySite
    ? workflowStep(dir, formats, (...given) => extensionWorkflowText(...given, oldest))
    : workflowStep(dir, formats);
  if (site) yield* publishingSteps(site);
}
