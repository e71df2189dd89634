// What people get to see of a picture that differs.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../base/errors.ts";
import type { Pictures } from "../../model/finding.ts";
import { encode, type PictureComparison, reframed } from "./compare.ts";

const KEPT_MS = 7 * 24 * 3600 * 1000;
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

function removeOld(folder: string): void {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    const age = Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (age > KEPT_MS) rmSync(path, { recursive: true, force: true });
  }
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
    removeOld(folder);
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
