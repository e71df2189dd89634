// Prepares a picture that differs for the report, and keeps its files.
import { createHash } from "node:crypto";
import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../base/errors.ts";
import { removeOlderThan } from "../../base/remove.ts";
import type { Pictures } from "../../model/finding.ts";
import { encode, type PictureComparison, reframed } from "./compare.ts";

const KEPT_DAYS = 7;
/** Of a long page, a report shows this many rows, from a little above the first difference. */
const ROWS = { most: 1200, above: 300 };

export function picturesOf(comparison: PictureComparison): Pictures {
  const { width, height } = comparison.difference;
  const rows = Math.min(height, ROWS.most);
  const top = Math.max(0, Math.min(comparison.firstRow - ROWS.above, height - rows));
  const [expected, actual, difference] = (["expected", "actual", "difference"] as const)
    .map((key) => encode(reframed(comparison[key], width, rows, top)).toString("base64"));
  return {
    expected,
    actual,
    difference,
    part: rows < height ? { top, rows, of: height } : undefined,
  };
}

/** Writes the actual picture and the difference under `folder`, for a week. Says where all three are. */
export function keepFiles(
  snapshot: string,
  actual: Uint8Array,
  { difference }: PictureComparison,
  folder: string,
): string {
  const own = join(
    folder,
    createHash("sha256").update(snapshot).update(actual).digest("hex").slice(0, 12),
  );
  const files = { actual, difference: encode(difference) };
  try {
    mkdirSync(own, { recursive: true });
    utimesSync(own, new Date(), new Date());
    removeOlderThan(KEPT_DAYS, folder);
    return [
      `expected:   ${snapshot}`,
      ...Object.entries(files).map(([name, bytes]) => {
        writeFileSync(join(own, `${name}.png`), bytes);
        return `${name}:`.padEnd(12) + join(own, `${name}.png`);
      }),
    ].join("\n");
  } catch (error) {
    return `Cannot keep the pictures: ${messageOf(error)}`;
  }
}
