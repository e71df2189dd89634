import { basename, dirname, extname } from "node:path";
import { UserError } from "../../base/errors.ts";
import { kindOf, relativePosix } from "../../base/paths.ts";
import { count } from "../../base/phrases.ts";
import { readBytes } from "../../base/text_file.ts";
import type { Output } from "../../model/output.ts";
import type { CheckOptions, Problem } from "../check.ts";
import { outputFile } from "../output_file.ts";
import { withPdf } from "../pdf.ts";
import { checkLeftoverSnapshot, compareWithSnapshot, snapshotPath } from "../snapshots/file.ts";
import { type Camera, chosenParts } from "./camera.ts";
import { differenceOf } from "./difference.ts";
import { misplacedKeys, type PictureOptions } from "./options.ts";
import { pdfCamera } from "./pdf_camera.ts";

/** Beyond this many for one check, a report names the files and does not show them. */
const MOST_SHOWN = 10;

/** A suite can check any page of a site, so such a snapshot is also named after the page. */
function pageLabel({ isOfProject, source, userFile = source }: Output): string {
  if (!isOfProject && kindOf(source)) return "";
  return relativePosix(dirname(source), userFile).slice(0, -extname(userFile).length);
}

async function matchWith(
  camera: Camera,
  value: PictureOptions,
  output: Output,
  options: CheckOptions,
): Promise<Problem[]> {
  const { parts, system = "" } = camera;
  const name = basename(outputFile(output));
  const asked = value.slides ?? value.pages;
  const pathOf = (number: number): string =>
    snapshotPath(output, [
      pageLabel(output),
      value.name ?? "",
      parts ? `${parts.kind}-${number}` : "",
      system,
    ], ".png");
  const problems: Problem[] = [];
  for (const number of chosenParts(camera, asked)) {
    const path = pathOf(number);
    const expected = kindOf(path) ? readBytes(path, basename(path)) : undefined;
    const actual = await camera.take(number, expected);
    const part = parts && `${parts.kind} ${number}`;
    const element = value.element && `"${value.element}"`;
    const title = `The picture of ${[part, element, name].filter(Boolean).join(" in ")}`;
    const compare = () =>
      differenceOf({ title, number, snapshot: path, expected: expected!, actual }, value, options);
    problems.push(...await compareWithSnapshot({ path, content: actual, compare }, options));
  }
  if (parts && asked === undefined) {
    const why = `${name} has only ${count(parts.total, parts.kind)}`;
    for (let number = parts.total + 1; kindOf(pathOf(number)); number++) {
      problems.push(...checkLeftoverSnapshot(pathOf(number), why, options));
    }
  }
  return problems.map((each, index) =>
    index < MOST_SHOWN ? each : { ...each, pictures: undefined }
  );
}

/** Compares the pictures of an output with their snapshots. */
export async function matchPictures(
  value: PictureOptions,
  output: Output,
  options: CheckOptions,
): Promise<Problem[]> {
  const file = outputFile(output);
  const extension = extname(file).slice(1).toLowerCase();
  if (!/^(?:pdf|html?)$/.test(extension)) {
    throw new UserError(
      `Cannot take a picture of ${basename(file)}: it is not a web page or a PDF`,
    );
  }
  const misplaced = misplacedKeys(value, extension);
  if (misplaced.length > 0) return misplaced;
  if (extension === "pdf") {
    return await withPdf(file, (pdf) => matchWith(pdfCamera(pdf), value, output, options));
  }

  const { act, blockedRequestNotes, assertStillLocal, servedWith, visit } = await import(
    "../browser/mod.ts"
  );
  const { pageCamera } = await import("./page_camera.ts");
  await using open = await visit(await options.browser(), servedWith(output), value);
  const actionProblems = await act(value, open);
  if (actionProblems.length > 0) return actionProblems;
  assertStillLocal(open);
  const problems = await matchWith(await pageCamera(value, open), value, output, options);
  for (const what of blockedRequestNotes(open.refused, open.served)) options.onUnchecked?.(what);
  return problems;
}
