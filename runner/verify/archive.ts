import { basename } from "node:path";
import { didYouMean } from "../base/did_you_mean.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { LIMITS, megabytes } from "../base/limits.ts";
import { type NamedText, readRenderedBytes } from "./output_file.ts";

/** A docx, pptx, odt or epub. Entries are unpacked one by one, in memory, and never to disk. */
export interface Archive {
  name: string;
  entries: string[];
  read(entry: string): NamedText;
}

export async function openArchive(path: string): Promise<Archive> {
  const { unzipSync } = await import("fflate");
  const name = basename(path);
  const bytes = readRenderedBytes(path);
  const entries: string[] = [];
  let unpacked = 0;
  try {
    unzipSync(bytes, {
      filter(entry): boolean {
        entries.push(entry.name);
        unpacked += entry.originalSize;
        return false;
      },
    });
  } catch (error) {
    throw new UserError(`Cannot read ${name} as a zip archive: ${messageOf(error)}`);
  }
  // fflate unpacks into a buffer of the declared size, so a false size cannot exceed the limit.
  if (unpacked > LIMITS.archiveBytes) {
    throw new UserError(
      `Cannot read ${name}: it unpacks to ${megabytes(unpacked)}, over the limit of ${
        megabytes(LIMITS.archiveBytes)
      }`,
    );
  }
  const read = (entry: string): NamedText => {
    if (!entries.includes(entry)) {
      throw new UserError(`There is no ${entry} in ${name}`, { fix: didYouMean(entry, entries) });
    }
    const content = unzipSync(bytes, { filter: (each) => each.name === entry })[entry];
    return { name: `${entry} of ${name}`, text: new TextDecoder().decode(content) };
  };
  return { name, entries, read };
}

export async function readEntry(path: string, entry: string): Promise<NamedText> {
  return (await openArchive(path)).read(entry);
}
