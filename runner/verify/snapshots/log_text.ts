import type { LogRecord } from "../../model/output.ts";
import { linesIn, plainLog, withoutColour, withoutOrigin } from "../log/messages.ts";

/** The progress messages that Quarto logs after Pandoc has finished. */
const AFTER_PANDOC = /^\s*(?:\[typst\]: Compiling|Rendering PDF|running \w*tex|Output created)/i;

/** The start and end of Pandoc's part of the log, which follows Quarto's options and metadata. */
function pandocsPart(log: LogRecord[]): [number, number] {
  const texts = log.map(({ msg }) => withoutColour(msg).trim());
  let start = texts.findIndex((text) => /^pandoc(?: -.*)?$/.test(text));
  start = start === -1 ? 0 : start + 2;
  if (start > 0 && texts[start] === "metadata") start += 2;
  const end = texts.findIndex((text, at) => at >= start && AFTER_PANDOC.test(text));
  return [start, end === -1 ? log.length : end];
}

/** What Pandoc and filters printed, with Quarto's warnings and errors, but not its progress. */
export function logText(log: LogRecord[]): string {
  const [start, end] = pandocsPart(log);
  const records = log.filter(({ level }, at) => level > 20 || (at >= start && at < end));
  return plainLog(records).split("\n").filter((line) => linesIn(line).length > 0)
    .map((line) => `${withoutOrigin(line).trimEnd()}\n`).join("");
}
