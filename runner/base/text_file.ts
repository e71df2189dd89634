import { isUtf8 } from "node:buffer";
import { messageOf, unlessUserError, UserError } from "./errors.ts";
import { LIMITS, megabytes } from "./limits.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

export interface DecodedText {
  /** With no byte-order mark, and `\n` for every line end. */
  text: string;
  encoding: Encoding;
}

/** Byte-order marks that a decoder leaves: a second one, or UTF-8's read as Windows-1252. */
const MARKS = /^(\ufeff|ï»¿)+/;

function utf16Order(bytes: Uint8Array): Encoding | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  // With no mark, a zero in every other byte gives it away.
  if (a && b === 0 && c && d === 0) return "utf-16le";
  if (a === 0 && b && c === 0 && d) return "utf-16be";
  return undefined;
}

/** Decodes text as editors save it. Bytes that are not valid UTF-8 are taken as Windows-1252. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const encoding = utf16Order(bytes) ?? (isUtf8(bytes) ? "utf-8" : "windows-1252");
  const text = new TextDecoder(encoding).decode(bytes).replace(MARKS, "");
  return { text: text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text, encoding };
}

function whyUnreadable(error: unknown): string {
  if (error instanceof Deno.errors.NotFound) return "it does not exist";
  if (error instanceof Deno.errors.PermissionDenied) return "permission is denied";
  if (error instanceof Deno.errors.FilesystemLoop) return "it is a link that leads to itself";
  return messageOf(error);
}

/** Reads a user's file, which messages call `name`. Every such read goes through here. */
export function readBytes(path: string, name: string = path): Uint8Array {
  try {
    const info = Deno.statSync(path);
    if (!info.isFile) throw new Error(info.isDirectory ? "it is a folder" : "it is not a file");
    if (info.size > LIMITS.textFileBytes) {
      throw new Error(`it is larger than the limit of ${megabytes(LIMITS.textFileBytes)}`);
    }
    return Deno.readFileSync(path);
  } catch (error) {
    throw new UserError(`Cannot read "${name}": ${whyUnreadable(error)}`, { file: name });
  }
}

export function readDecoded(path: string, name: string = path): DecodedText {
  return decodeText(readBytes(path, name));
}

export function readText(path: string, name: string = path): string {
  return readDecoded(path, name).text;
}

/** A file's text, or "" if there is no file or it cannot be read. */
export function readTextOrNothing(path: string | undefined): string {
  return path === undefined ? "" : unlessUserError(() => readText(path)) ?? "";
}
