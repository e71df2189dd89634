import { Buffer } from "node:buffer";
import { basename } from "node:path";
import { UserError } from "../../base/errors.ts";
import { count } from "../../base/phrases.ts";
import { asList } from "../../base/plain_data.ts";
import type { CheckOptions, Problem } from "../check.ts";
import type { PictureOptions } from "./options.ts";

/** A picture beside its snapshot. */
export interface PicturePair {
  /** Such as "Slide 2 of talk.html". */
  title: string;
  number: number;
  snapshot: string;
  expected: Uint8Array;
  actual: Uint8Array;
}

function notPng(snapshot: string, bytes: Uint8Array): UserError {
  const isPointer = Buffer.from(bytes).includes("git-lfs");
  const what = isPointer ? "a Git LFS pointer, so run `git lfs pull`" : "not a whole PNG file";
  return new UserError(`The snapshot ${basename(snapshot)} is ${what}`);
}

/** How a picture differs from its snapshot by more than the options allow, if it does. */
export async function differenceOf(
  { title, number, snapshot, expected, actual }: PicturePair,
  { mask, threshold, tolerance = 0 }: PictureOptions,
  { picturesDir, updateSnapshots }: CheckOptions,
): Promise<Problem | undefined> {
  if (Buffer.compare(expected, actual) === 0) return undefined;
  const { compare, decode } = await import("./compare.ts");
  const before = await Promise.try(decode, expected).catch(() =>
    Promise.reject(notPng(snapshot, expected))
  );
  const after = decode(actual);
  const boxes = asList(mask).filter((each) => typeof each !== "string")
    .filter(({ page = number }) => page === number);
  const comparison = compare(before, after, boxes, threshold);
  const { pixels, difference: { width, height } } = comparison;
  const share = pixels / (width * height) * 100;
  const [was, is] = [before, after].map(({ width, height }) => `${width} × ${height}`);
  const isWithin = typeof tolerance === "number"
    ? pixels <= tolerance
    : share <= parseFloat(tolerance);
  if (was === is && isWithin) return undefined;
  const message = `${title} differs from its snapshot in ${count(pixels, "pixel")} ` +
    `(${+share.toPrecision(2)}%)${was === is ? "" : `, and is ${is} pixels, not ${was}`}`;
  const problem = { id: "differs", subject: title, message };
  if (updateSnapshots) return problem;
  const { keepFiles, picturesOf } = await import("./evidence.ts");
  const detail = keepFiles(snapshot, actual, comparison, picturesDir);
  return { ...problem, detail, pictures: picturesOf(comparison) };
}
