import { basename, extname } from "node:path";
import { UserError } from "../../base/errors.ts";
import type { Output } from "../../model/output.ts";
import { keptFile } from "../checks/kept_source.ts";
import { outputFile } from "../output_file.ts";
import { contentOf } from "./content.ts";
import { logText } from "./log_text.ts";
import type { SnapshotRequest } from "./request.ts";

/** What a snapshot is taken of. */
export interface SnapshotSubject {
  /** For messages. */
  title: string;
  text: string;
  /** The rendered file, if the snapshot is of all of it. */
  file?: string;
  /** The ways to read a saved snapshot, as text of the same form. */
  read(path: string): Promise<string[]>;
}

async function pagePart(selector: string, output: Output): Promise<SnapshotSubject> {
  const [{ pageOf }, { partText, savedPartText }] = await Promise.all([
    import("../html.ts"),
    import("./page_part.ts"),
  ]);
  const { name, select } = pageOf(output);
  const elements = select(selector);
  if (elements.length === 0) {
    const what = `Nothing matches "${selector}" in ${name}`;
    throw new UserError(`${what}, so there is no snapshot to take`, {
      fix: "Fix the selector, or what should write that part. --keep-outputs keeps the page.",
    });
  }
  return {
    title: `"${selector}" in ${name}`,
    text: partText(elements),
    read: (path) => contentOf(path, "").then((text) => [text, savedPartText(text)]),
  };
}

export async function subjectOf(
  { selector, of = "output" }: SnapshotRequest,
  output: Output,
): Promise<SnapshotSubject> {
  if (selector) return await pagePart(selector, output);
  if (of === "log") {
    if (output.renderer === "none") throw new UserError("Nothing was rendered, so there is no log");
    const read = async (path: string): Promise<string[]> => [await contentOf(path, "")];
    return { title: "The log", text: logText(output.log), read };
  }
  const file = of === "output" ? outputFile(output) : keptFile(output, of);
  const kind = extname(file).toLowerCase();
  const read = async (path: string): Promise<string[]> => [await contentOf(path, kind)];
  return { title: basename(file), text: await contentOf(file, kind, true), file, read };
}
