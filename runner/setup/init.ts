import { lstatSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeAtomically } from "../base/atomic_write.ts";
import { messageOf, UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { ancestors, kindOf } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import { configFileIn, findProjectDir, readProjectConfig } from "../project/config.ts";
import { formatsIn, writerOf } from "../project/formats.ts";
import { readSchedule } from "../project/schedule/mod.ts";
import { deriveTest, untriedTest } from "./first_test.ts";
import { findOwnExtension } from "./own_extension.ts";
import { type Sample, samplesFor } from "./samples.ts";
import { linesToAdd } from "./site_lines.ts";
import { PLAIN_TEST, SITE_SETTINGS, SITE_TEST } from "./starters.ts";
import {
  FILL_IN,
  hasSharedSource,
  REBUILD_FILE,
  rebuildWorkflowText,
  workflowText,
} from "./workflow.ts";

/** One file that `init` wrote, or found there already. */
export interface Step {
  path: string;
  isNew: boolean;
  remarks: string[];
}

const ON_STRICT = [
  "It sets `strict`, so a dead link or any other warning fails the run.",
  "Too many old findings? Run with --update-baseline, and set `baseline: true` there.",
];

/** Makes `path` with `make`, unless something is there, be it only a broken link. */
function create(path: string, make: (path: string) => void, ...remarks: (string | false)[]): Step {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return { path, isNew: false, remarks: [] };
    mkdirSync(dirname(path), { recursive: true });
    make(path);
    return { path, isNew: true, remarks: remarks.filter((remark) => remark !== false) };
  } catch (error) {
    throw new UserError(`Cannot write "${path}": ${messageOf(error)}`, {
      fix: "Check that the folder is writable. On Windows, links need Developer Mode.",
    });
  }
}

function writing(text: string): (path: string) => void {
  return (path) => writeFileSync(path, text, { flag: "wx" });
}

async function* extensionSteps(
  dir: string,
  name: string,
  samples: Sample[],
  host: Host,
): AsyncGenerator<Step> {
  if (samples[0].byName && !findProjectDir(dir)) {
    yield create(
      join(dir, "tests", "_extensions"),
      (path) => symlinkSync(join("..", "_extensions"), path, "dir"),
      "A link: outside a project, Quarto looks for extensions only beside the document.",
    );
  }
  const step = create(join(dir, "tests", `${name}.qmd`), writing(untriedTest(samples[0])));
  if (!step.isNew) return yield step;
  host.err(`Rendering with and without ${name}, to see what it does\n`);
  const { text, remark } = await deriveTest(samples, step.path, host);
  writeAtomically(step.path, text);
  const ignore = "List tests in .quartoignore, or `quarto use template` will copy it.";
  yield { ...step, remarks: [remark, ...kindOf(join(dir, "template.qmd")) ? [ignore] : []] };
}

function workflowStep(dir: string, formats: string[], isRebuild: boolean = false): Step {
  const needsTex = formats.some((format) => /^(?:pdf|beamer)$/.test(writerOf(format)));
  const checkout = ancestors(dir).find((folder) => kindOf(join(folder, ".git"))) ?? dir;
  return create(
    join(dir, ".github", "workflows", isRebuild ? REBUILD_FILE : "quarto-smoke.yml"),
    writing((isRebuild ? rebuildWorkflowText : workflowText)(dir, needsTex)),
    isRebuild && "It publishes to GitHub Pages on a push, and when a scheduled page falls due.",
    !hasSharedSource(dir) && `Replace ${FILL_IN} in it with where GitHub can get quarto-smoke.`,
    checkout !== dir &&
      "GitHub reads workflows only at the top of a repository: move it there, and give its " +
        "steps this folder as their working-directory.",
  );
}

/** Writes a first test for what `dir` holds, and a workflow. It overwrites nothing. */
export async function* initialize(dir: string, host: Host): AsyncGenerator<Step> {
  const project = findProjectDir(dir) === dir ? readProjectConfig(dir, []) : undefined;
  if (project && /^(?:website|book)$/.test(project.type)) {
    yield create(join(dir, "tests", "site.test.ts"), writing(SITE_TEST));
    if (valueAt(project.data, "quarto-smoke", "defaults", "strict") === undefined) {
      yield create(join(dir, ".quarto-smoke.yml"), writing(SITE_SETTINGS), ...ON_STRICT);
    }
    yield workflowStep(dir, formatsIn(project.data));
    const schedule = readSchedule(dir);
    if (schedule) yield workflowStep(dir, formatsIn(project.data), true);
    const remarks = linesToAdd(project, schedule);
    if (remarks.length > 0) yield { path: configFileIn(dir)!, isNew: false, remarks };
    return;
  }
  const extension = findOwnExtension(dir);
  const samples = extension ? samplesFor(extension) : [];
  if (extension && samples.length > 0) yield* extensionSteps(dir, extension.name, samples, host);
  else {
    const remark = `It does not use ${extension?.name}, which has no filter, shortcode, format ` +
      "or Reveal plugin.";
    yield create(join(dir, "tests", "first.qmd"), writing(PLAIN_TEST), !!extension && remark);
  }
  yield workflowStep(dir, samples.map(({ format }) => format));
}
