import { lstatSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../base/atomic_write.ts";
import { UserError } from "../../base/errors.ts";
import { relativePosix } from "../../base/paths.ts";
import { count, headOf } from "../../base/phrases.ts";
import type { Finding } from "../../model/finding.ts";
import { findProjectDir } from "../../project/config.ts";
import type { Extension } from "../../project/repository_extensions.ts";
import type { Workers } from "../../run/workers.ts";
import { create, type Step } from "../step.ts";
import { type Contribution, contributionsOf } from "./contributions.ts";
import { showing } from "./differences.ts";
import { type Candidate, checksOf, detectsExtension, emptied, findChecks } from "./find_checks.ts";
import { type TestFiles, testFiles } from "./test_text.ts";
import { runTrial, type Trial, tryInstalled } from "./trial.ts";

/** A step that may have written a test, with how that test ran. */
export interface TestStep extends Step {
  trial?: Trial;
}

const COMMENTS = {
  detected: "These checks pass with the extension, and fail when its files are emptied.",
  undetected:
    "The extension had no visible effect. Add text that it changes, and a check such as\n" +
    "ensureHtmlElements: [[div.note]]",
  look:
    "\nTo check its look too, add `ensureScreenshotMatches: true` and run with --update-snapshots.",
};

function summary({ message, detail }: Finding): string {
  const more = detail?.split("\n").filter((line) => !message.includes(line.trim())).slice(0, 2);
  return headOf([message, ...more ?? []].join(" ").replace(/\s+/g, " "), 240);
}

/** Where a test goes: alone, and in a folder when it has more files. */
function placesOf(stem: string, dir: string): { alone: string; folder: string } {
  // A project would render, and a site publish, a folder with no underscore.
  const folder = join(dir, "tests", `${findProjectDir(dir) ? "_" : ""}${stem}-test`);
  return { alone: join(dir, "tests", `${stem}.qmd`), folder };
}

function remarksOn(
  candidate: Candidate,
  { files }: Contribution,
  failsWhenEmptied: boolean,
): string[] {
  const { noticed, unnoticed, noBrowser, general } = candidate;
  const untried = files.length - noticed.length - unnoticed.length;
  const emptiedOnes = noticed.length > 0 ? `any of ${noticed.join(", ")}` : "the extension";
  return [
    failsWhenEmptied
      ? `It passes, and fails with ${emptiedOnes.replace(/^any of (?!.*,)/, "")} emptied.`
      : "It passes, but also with the extension emptied: add text that it changes, and a check.",
    failsWhenEmptied && unnoticed.length > 0 &&
    `It does not notice ${unnoticed.join(", ")} being emptied.`,
    untried > 0 && `Emptying was not tried on ${count(untried, "more file")}.`,
    noBrowser !== undefined && `It has no ensureInBrowser, since ${noBrowser}.`,
    "noErrors" in general && "It allows Quarto's warnings, since the render logs some.",
  ].filter((remark) => remark !== false);
}

/** Writes a test, runs it, and checks that it fails when the extension is emptied. */
async function writeTest(
  contribution: Contribution,
  candidate: Candidate,
  { alone, folder }: ReturnType<typeof placesOf>,
  isProject: boolean,
  workers: Workers,
): Promise<TestStep> {
  const { sample, failure } = candidate;
  const hasLook = contribution.files.some((file) => /\.(?:s?css|typ|tex)$/.test(file));
  const filesOf = (): TestFiles => {
    const comment = failure
      ? `This failed when it was written: ${summary(failure)}`
      : COMMENTS[detectsExtension(candidate) ? "detected" : "undetected"] +
        (hasLook ? COMMENTS.look : "");
    return testFiles(contribution, sample, checksOf(candidate), { comment, isProject });
  };
  const [[name, text], ...others] = filesOf();
  const path = others.length > 0 ? join(folder, name) : alone;
  for (const [file, content] of others) create(join(folder, file), content);
  const step = create(path, text);
  let trial = await runTrial(path, workers);
  if (trial.errors.length > 0 && trial.features && candidate.conditions.length > 0) {
    // A condition that a second render does not meet was met by chance, so we drop it.
    const isShown = showing(trial.features);
    candidate.conditions = candidate.conditions.filter((c) => isShown(c.feature) === c.isWanted);
    candidate.noticed = [];
    candidate.unnoticed = [];
    writeAtomically(path, String(filesOf()[0][1]));
    trial = await runTrial(path, workers);
  }
  if (trial.errors.length > 0) {
    return { ...step, trial, remarks: [`It fails here: ${summary(trial.errors[0])}`] };
  }
  const edits: TestFiles = candidate.noticed.length > 0
    ? candidate.noticed.map((file) => [file, ""])
    : emptied(contribution);
  const failsWhenEmptied = detectsExtension(candidate) &&
    (await tryInstalled(contribution.extension, filesOf(), edits, workers)).errors.length > 0;
  return { ...step, trial, remarks: remarksOn(candidate, contribution, failsWhenEmptied) };
}

function whyLeftOut({ label, format }: Contribution, { failure }: Candidate): string {
  const why = failure
    ? `it does not render here: ${summary(failure)}`
    : "it had no visible effect.";
  return `${format?.endsWith(label) ? format : `its ${label}`}: ${why}`;
}

/** Writes a test for each contribution whose effect a check can detect, and at least one test. */
export async function* extensionTests(
  extension: Extension,
  dir: string,
  workers: Workers,
): AsyncGenerator<TestStep> {
  const { name, folder, manifest } = extension;
  let found: ReturnType<typeof contributionsOf>;
  try {
    found = contributionsOf(extension);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const why = `${relativePosix(dir, manifest)}:${error.line ?? 1}: ${error.message}`;
    return yield { path: folder, outcome: "left out", remarks: [why] };
  }
  const { contributions, others } = found;
  const isProject = findProjectDir(dir) !== undefined;
  const placesFor = (each: Contribution): ReturnType<typeof placesOf> =>
    placesOf(each === contributions[0] ? name : `${name}-${each.label}`, dir);
  const weak: [Contribution, Candidate][] = [];
  for (const contribution of contributions) {
    const places = placesFor(contribution);
    const kept = Object.values(places).find((path) => lstatSync(path, { throwIfNoEntry: false }));
    if (kept) {
      yield { path: kept, outcome: "kept", remarks: [] };
      continue;
    }
    workers.host.err(`Rendering with ${name} (${contribution.label}), whole and emptied\n`);
    const candidate = await findChecks(contribution, workers);
    if (detectsExtension(candidate)) {
      yield await writeTest(contribution, candidate, places, isProject, workers);
    } else weak.push([contribution, candidate]);
  }
  if (weak.length > 0 && weak.length === contributions.length) {
    const [contribution, candidate] = weak.shift()!;
    yield await writeTest(contribution, candidate, placesFor(contribution), isProject, workers);
  }
  const remarks = [
    ...weak.map((pair) => whyLeftOut(...pair)),
    ...others.map((key) => `its ${key}: write that test yourself.`),
    ...contributions.length + others.length === 0 ? ["It contributes nothing."] : [],
  ];
  const outcome = contributions.length > 0 ? "left out part of" : "left out";
  if (remarks.length > 0) yield { path: folder, outcome, remarks };
}
