import { basename, dirname, parse, resolve } from "node:path";
import { z } from "zod";
import { kindOf } from "../../base/paths.ts";
import type { Output } from "../../model/output.ts";
import { expectedOutput } from "../../project/outputs.ts";
import { itemsOf, type Located, oneOrList, regex, switchValue } from "../values.ts";
import { snapshotPath } from "./file.ts";

const request = z.strictObject({
  selector: z.string().min(1),
  of: z.enum(["output", "typ", "tex", "log"]),
  from: regex,
  masks: oneOrList(regex),
  name: z.string().regex(/^[\p{L}\p{N}_-]+$/u, { error: "Expected letters, digits and dashes" }),
  file: z.string().min(1),
}).partial();

/** One snapshot, as a spec asks for it. */
export type SnapshotRequest = z.infer<typeof request>;
export type SnapshotValue = boolean | SnapshotRequest | SnapshotRequest[];

export const SNAPSHOT_VALUE: z.ZodType<SnapshotValue> = z.union(
  [switchValue, request, z.array(request)],
  { error: "Expected true, or keys such as `selector`" },
);

export function requestsIn(value: SnapshotValue): Located<SnapshotRequest>[] {
  return itemsOf<SnapshotRequest>(value === true ? {} : value || undefined);
}

/** The word that makes a snapshot's file name unique. The whole output's snapshot has none. */
export function labelOf({ name, selector, of = "output" }: SnapshotRequest): string | undefined {
  const words = selector?.match(/[\p{L}\p{N}_]+/gu)?.join("-").slice(0, 60);
  return name ?? (selector ? words ?? "part" : of === "output" ? undefined : of);
}

/** The golden file that a request names, if it names one. */
export function namedFile({ file }: SnapshotRequest, document: string): string | undefined {
  const name = file?.replaceAll("\\", "/").replaceAll("${input_stem}", () => parse(document).name);
  return name && resolve(dirname(document), name);
}

/** Whether another format of the document has a snapshot, and an output of the same name. */
function sharesName({ source, format, profiles, userFile, snapshotFormats = [] }: Output): boolean {
  const others = snapshotFormats.filter((other) => other !== format);
  if (others.length === 0) return false;
  const names = [userFile, expectedOutput(source, format, profiles)];
  return others.some((other) => names.includes(expectedOutput(source, other, profiles)));
}

/** Where a snapshot is written, and a file that several formats share while they all match it. */
export function placeOf(asked: SnapshotRequest, output: Output): { path: string; shared?: string } {
  const named = namedFile(asked, output.source);
  const label = labelOf(asked);
  if (named || label) return { path: named ?? snapshotPath(output, [label!]) };
  const plain = `${output.userFile}.snapshot`;
  const own = snapshotPath(output, [basename(output.userFile!).split(".").at(-1)!]);
  if (kindOf(own)) return { path: own };
  return sharesName(output) ? { path: own, shared: kindOf(plain) && plain } : { path: plain };
}
