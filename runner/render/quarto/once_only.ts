import type { LogRecord } from "../../model/output.ts";

/** The releases in whose code each warning below has been seen to be logged whenever it applies. */
const READ = /^1\.[4-9]\./;

const GIVEN_EVERY_TIME = [
  /^Unable to resolve link target: /,
  /: Unable to resolve crossref @/,
  /^Unable to create a feed as the required /,
  /^Unable to read listing (?:item description|preview image) from /,
  /^The listing in '.*' using the following contents:/,
  /^File .* in the listing '.*' contains no metadata/,
  /^Quarto only supports listings within websites/,
  /^Requested alias /,
  /^Theme file not found: /,
  /^Invalid URI '/,
  /^PDF (?:accessibility: |standard '.*' is not supported)/,
  /^syntax-highlighting: idiomatic is not supported/,
  /^JATS formats require /,
];

/**
 * Quarto gives some warnings once in a process's life, which would hide them from later tests. Any
 * may be of that kind, unless it is known not to be. A source checkout has no `release`.
 */
export function mayBeOnceOnly({ level, msg }: LogRecord, release: string = ""): boolean {
  return level > 20 &&
    !(level === 30 && READ.test(release) && GIVEN_EVERY_TIME.some((each) => each.test(msg)));
}
