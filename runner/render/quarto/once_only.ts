import type { LogRecord } from "../../model/output.ts";
import { isKnownRelease } from "./releases.ts";

/** Every known release logs each of these whenever it applies. */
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

const WARNING = 30;

/**
 * Whether a worker that logged this might not log it again for a later test. Quarto warns about R
 * and Python only while it looks for them, which a worker does once. So any warning may be of that
 * kind, unless it is known not to be. A source checkout has no `release`.
 */
export function mayBeOnceOnly({ level, msg }: LogRecord, release: string = ""): boolean {
  if (level < WARNING) return false;
  const isRepeated = GIVEN_EVERY_TIME.some((pattern) => pattern.test(msg));
  return !(level === WARNING && isKnownRelease(release) && isRepeated);
}
