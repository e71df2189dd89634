import { join } from "node:path";
import { kindOf } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import { count } from "../base/phrases.ts";
import { readText } from "../base/text_file.ts";
import { configFileIn, type ProjectConfig } from "../project/config.ts";
import { openBaseline } from "../run/baseline/baseline.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import type { Trial } from "./extension/trial.ts";
import { SITE_SETTINGS } from "./starters.ts";
import { create, type Step } from "./step.ts";

const FILE = ".quarto-smoke.yml";
const KNOWN_WARNINGS = "tests/known-warnings.json";

const ON_SITE = [
  "It sets `strict`, so a dead link or any other warning fails the run.",
  "Too many old findings? Run with --update-baseline, and set `baseline: true` there.",
];

const EXTENSION_SETTINGS = `quarto-smoke:
  defaults:
    strict: true # any warning, such as one from Lua, fails the run
    project-formats: true # a document that names no format is tested in its project's
`;

function setsStrict(project: ProjectConfig | undefined): boolean {
  return valueAt(project?.data, "quarto-smoke", "defaults", "strict") !== undefined;
}

export function siteSettings(project: ProjectConfig): Step[] {
  if (setsStrict(project)) return [];
  return [create(join(project.dir, FILE), SITE_SETTINGS, ...ON_SITE)];
}

function recordWarnings(path: string, trials: Trial[]): void {
  const request = { path, name: KNOWN_WARNINGS, isUpdate: true, isTimeline: false };
  const baseline = openBaseline(request, trials.map(({ test }) => test), DEFAULT_SETTINGS);
  for (const { test, warnings } of trials) {
    baseline.knownAmong(warnings, test, { findings: warnings });
  }
  baseline.save();
}

/** Turns `strict` on. The warnings that the new tests have already become its baseline. */
export function extensionSettings(
  dir: string,
  project: ProjectConfig | undefined,
  trials: Trial[],
): Step[] {
  const path = join(dir, FILE);
  const warnings = trials.flatMap((trial) => trial.warnings);
  const summary = `${count(warnings.length, "warning")}, such as: ${warnings[0]?.message}`;
  if (setsStrict(project) || kindOf(path)) {
    const text = kindOf(path) === "file" ? readText(path) : "";
    const missing = ["strict", "project-formats"].filter((key) =>
      !text.includes(`${key}:`) &&
      valueAt(project?.data, "quarto-smoke", "defaults", key) === undefined
    );
    const remarks = [
      ...missing.map((key) => `Add \`${key}: true\` to its defaults.`),
      ...warnings.length > 0
        ? [`Under strict, the new tests fail on ${summary}`, "--update-baseline records them."]
        : [],
    ];
    const file = kindOf(path) ? path : configFileIn(dir)!;
    return [{ path: file, outcome: "kept", remarks }];
  }
  const onStrict = "It sets `strict`, so any warning fails the run.";
  if (warnings.length === 0) return [create(path, EXTENSION_SETTINGS, onStrict)];
  const baseline =
    `    baseline: ${KNOWN_WARNINGS} # allowed warnings; --update-baseline rewrites it\n`;
  return [
    create(path, EXTENSION_SETTINGS.replace(/(?<=run\n)/, baseline), onStrict),
    create(
      join(dir, KNOWN_WARNINGS),
      (file) => recordWarnings(file, trials),
      `The warnings recorded in it do not fail the run. It has ${summary}`,
    ),
  ];
}
