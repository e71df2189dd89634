import { dirname, resolve } from "node:path";
import type { LogRecord } from "../../model/output.ts";
import { withoutColour } from "./messages.ts";

/** The file that Quarto says it made of the document at `input`. */
export function announcedOutput(input: string, log: LogRecord[]): string | undefined {
  const named = log.map(({ msg }) => /^Output created: (.+)/.exec(withoutColour(msg)))
    .findLast(Boolean)?.[1];
  return named && resolve(dirname(input), named);
}
