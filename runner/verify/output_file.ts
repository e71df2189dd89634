import { basename } from "node:path";
import { UserError } from "../base/errors.ts";
import { kindOf } from "../base/paths.ts";
import { readBytes } from "../base/text_file.ts";
import type { Output } from "../model/output.ts";

/** Thrown by every check that needs the main output, and reported once. */
export class MissingOutput extends UserError {}

export function hasOutput(output: Output): output is Output & { file: string } {
  return output.file !== undefined && kindOf(output.file) !== undefined;
}

export function outputFile(output: Output): string {
  if (!hasOutput(output)) throw new MissingOutput("There is no output");
  return output.file;
}

/** Text that a check searches, with the name that messages give it. */
export interface NamedText {
  name: string;
  text: string;
}

/** Reads a rendered file, line ends and all. Messages leave out its short-lived folder. */
export function readRendered(path: string): NamedText {
  const name = basename(path);
  return { name, text: new TextDecoder().decode(readRenderedBytes(path)) };
}

export function readRenderedBytes(path: string): Uint8Array {
  return readBytes(path, basename(path));
}

/** Whether text is really a PDF or a zip archive, such as a docx. */
export function isBinary(text: string): boolean {
  return text.startsWith("%PDF-") || text.startsWith("PK\x03\x04");
}
