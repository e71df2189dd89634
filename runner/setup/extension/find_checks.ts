import { basename, join } from "node:path";
import { globSync } from "tinyglobby";
import { stringify } from "yaml";
import type { Mapping } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import type { Finding } from "../../model/finding.ts";
import { writerOf } from "../../project/formats.ts";
import { findBrowser } from "../../render/toolbox/browser.ts";
import type { Workers } from "../../run/workers.ts";
import type { Contribution } from "./contributions.ts";
import { asChecks, differences, type FeatureCondition } from "./differences.ts";
import { type Sample, samplesFor } from "./samples.ts";
import { type TestFiles, testFiles } from "./test_text.ts";
import { type Trial, tryInstalled } from "./trial.ts";

/** A sample, with checks that pass with the extension and fail when it is emptied. */
export interface Candidate {
  sample: Sample;
  /** Checks that look for no particular feature, such as `ensureInBrowser`. */
  general: Mapping;
  conditions: FeatureCondition[];
  /** The files whose emptying fails the test, and those whose emptying does not. */
  noticed: string[];
  unnoticed: string[];
  /** How many findings the sample's text causes. */
  findingCount: number;
  /** Why it does not render. */
  failure?: Finding;
  /** Why it has no check in a browser, though it would need one. */
  noBrowser?: string;
}

/** Each costs a render. */
const MOST_FILES = 6;
const IN_BROWSER = "ensureInBrowser";

export function checksOf({ conditions, general }: Candidate): Mapping {
  return { ...asChecks(conditions), ...general };
}

export function detectsExtension({ conditions, noticed }: Candidate): boolean {
  return conditions.length + noticed.length > 0;
}

/** The edits that make an extension do nothing, while it stays installed. */
export function emptied({ extension, withoutOptions, files }: Contribution): TestFiles {
  if (!withoutOptions) return files.map((file) => [file, ""]);
  const manifest = stringify({ title: "Empty", contributes: withoutOptions });
  return [[basename(extension.manifest), manifest]];
}

/** Only a browser shows that a script is broken, or that a style sheet names a missing file. */
function needsBrowser({ extension, files }: Contribution, { format }: Sample): boolean {
  return /^(?:html\d?|revealjs|dashboard)$/.test(writerOf(format)) &&
    (files.some((file) => file.endsWith("css")) ||
      globSync("**/*.{js,mjs}", { cwd: extension.folder }).length > 0);
}

/** Renders a sample with the whole extension, and settles which general checks it can have. */
async function firstTrial(
  contribution: Contribution,
  sample: Sample,
  workers: Workers,
): Promise<[Candidate, Trial]> {
  const wantsBrowser = needsBrowser(contribution, sample);
  const hasBrowser = wantsBrowser && findBrowser(workers.host) !== undefined;
  const files = testFiles(contribution, sample, hasBrowser ? { [IN_BROWSER]: "default" } : {});
  const trial = await tryInstalled(contribution.extension, files, [], workers);
  const isLogged = ({ id }: Finding): boolean => id === "logged-warning";
  const isOfPage = ({ rule }: Finding): boolean =>
    rule === IN_BROWSER || (rule === "machine" && trial.features !== undefined);
  const logged = trial.errors.filter(isLogged);
  const inPage = trial.errors.find(isOfPage);
  // Typst warns of the template's fonts, whatever the text.
  const warnings = trial.warnings.filter(({ rule }) => rule !== "typst-warning");
  return [{
    sample,
    general: {
      ...hasBrowser && !inPage ? { [IN_BROWSER]: "default" } : {},
      ...logged.length > 0 ? { noErrors: "default" } : {},
    },
    conditions: [],
    noticed: [],
    unnoticed: [],
    findingCount: warnings.length + trial.errors.length,
    failure: trial.errors.find((each) => !isLogged(each) && !isOfPage(each)),
    noBrowser: wantsBrowser && !hasBrowser
      ? "no Chrome, Chromium or Edge was found"
      : inPage && `the page fails it now: ${inPage.message}`,
  }, trial];
}

/** Finds the checks for one sample. It stops as soon as the sample cannot beat `best`. */
async function candidateOf(
  contribution: Contribution,
  sample: Sample,
  best: Candidate | undefined,
  workers: Workers,
): Promise<Candidate> {
  const { extension, files, withoutOptions, contributes } = contribution;
  const [candidate, { features: whole }] = await firstTrial(contribution, sample, workers);
  if (candidate.failure || !whole) return candidate;
  const textOf = (file: string): string =>
    /\.(?:docx|pptx|odt)$/.test(file) ? "" : readText(join(extension.folder, file));

  /** Adds conditions that detect these edits. Returns whether the test now fails with them. */
  async function notices(edits: TestFiles, source: string): Promise<boolean> {
    const { [IN_BROWSER]: _, ...others } = candidate.general;
    const general = edits.some(([file]) => /\.m?js$/.test(file)) ? candidate.general : others;
    const test = testFiles(contribution, sample, general);
    const { features, errors } = await tryInstalled(extension, test, edits, workers);
    const found = features ? differences(whole!, features, source) : [];
    candidate.conditions.push(...found);
    return found.length > 0 || errors.some(({ rule }) => !/^(?:timeout|crash|machine)$/.test(rule));
  }

  const tried = files.slice(0, MOST_FILES);
  for (const file of new Set([...best?.unnoticed ?? [], ...tried])) {
    const atBest = { ...candidate, noticed: tried.filter((f) => !candidate.unnoticed.includes(f)) };
    if (best && score(atBest) <= score(best)) return candidate;
    candidate[await notices([[file, ""]], textOf(file)) ? "noticed" : "unnoticed"].push(file);
  }
  if (withoutOptions && candidate.conditions.length === 0) {
    await notices(emptied(contribution), JSON.stringify(contributes) + files.map(textOf));
  }
  return candidate;
}

/** Greater is better. A sample that shows more of the extension is worth a warning. */
function score(candidate: Candidate): number {
  const { failure, noticed, findingCount, sample } = candidate;
  // With the example's own files, what still fails is nearest to the real cause.
  if (failure) return sample.files.size > 0 ? -1 : -2;
  return 2 * Number(detectsExtension(candidate)) + noticed.length + 1 / (2 + findingCount);
}

/** Tries samples, emptying each of the extension's files in turn, and returns the best. */
export async function findChecks(contribution: Contribution, workers: Workers): Promise<Candidate> {
  let best: Candidate | undefined;
  const failures: string[] = [];
  for (const sample of samplesFor(contribution)) {
    // After one failure from two texts, only other files or the lack of all options can help.
    const isAlike = sample.files.size === 0 && Object.keys(sample.metadata).length > 0;
    if (new Set(failures).size < failures.length && isAlike) continue;
    const candidate = await candidateOf(contribution, sample, best, workers);
    if (candidate.failure) failures.push(candidate.failure.message);
    if (!best || score(candidate) > score(best)) best = candidate;
    const { noticed, unnoticed, findingCount, failure } = best;
    const isEnough = unnoticed.length === 0 || noticed.length > unnoticed.length + 1;
    if (detectsExtension(best) && isEnough && findingCount === 0) break;
    if (failure && /^(?:machine|timeout)$/.test(failure.rule)) break;
  }
  return best!;
}
