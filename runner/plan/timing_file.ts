import { posix } from "node:path";
import { isDocument } from "../base/paths.ts";
import { isScript } from "../base/script.ts";
import { compareNames } from "./order.ts";

/** Seconds on the clock and on the processor, as `time` prints them. */
export interface Timing {
  real: number;
  user: number;
  sys: number;
}

/** By file, spelt as `Test.file` is. */
export type Timings = ReadonlyMap<string, Timing>;

export interface ParsedTimings {
  timings: Timings;
  damaged: { line: number; message: string }[];
}

/** In quarto-cli one suite runs every document, so that is how its timing files name them. */
const DOCUMENT_PREFIX = "./smoke/smoke-all.test.ts -- ";
const ANY_DOCUMENT_PREFIX = /^(?:\S*\/)?smoke-all\.test\.ts\s+--\s+/;
const SUITE_OR_SITE = /^\.\.?[\\/]|\.(?:ts|lua)$/i;
/** Six digits are eleven days, and keep every sum of hundredths an exact integer. */
const NUMBER = String.raw`(\d{1,6}(?:[.,]\d*)?|[.,]\d+)`;
const FIGURES = new RegExp(`^${NUMBER}\\s*real\\s+${NUMBER}\\s*user\\s+${NUMBER}\\s*sys$`, "i");
/** What GNU time prints between a name and its figures. */
const FAILURE_NOTE = /^Command (?:exited with|terminated by)/;

/** A script gets into a plan only if it is a document, so its name is enough to tell. */
export function namesDocument(file: string): boolean {
  return isDocument(file) || isScript(file);
}

function fileOf(name: string): string {
  const path = name.replaceAll("\\", "/").replace(ANY_DOCUMENT_PREFIX, "");
  return posix.normalize(path).replace(/(?<=.)\/$/, "");
}

function figuresOf(line: string): Timing | undefined {
  const [real, user, sys] = FIGURES.exec(line)?.slice(1).map((n) => +n.replace(",", ".")) ?? [];
  return real === undefined ? undefined : { real, user, sys };
}

/** Reads quarto-cli's format: a name line, then a line of figures. A damaged entry is skipped. */
export function parseTimings(text: string): ParsedTimings {
  const timings = new Map<string, Timing>();
  const damaged: ParsedTimings["damaged"] = [];
  let open: { file: string; line: number; failed: boolean } | undefined;
  const abandonOpenName = (): void => {
    if (open) damaged.push({ line: open.line, message: "no figures follow this name" });
  };
  text.split("\n").forEach((raw, index) => {
    const content = raw.trim();
    const line = index + 1;
    if (content === "" || content.startsWith("#")) return;
    if (open && FAILURE_NOTE.test(content)) {
      open.failed = true;
      return;
    }
    const figures = figuresOf(content);
    if (figures && open) {
      // A run that failed may have stopped early, so its figures only fill a gap.
      if (!open.failed || !timings.has(open.file)) timings.set(open.file, figures);
    } else if (figures) {
      damaged.push({ line, message: "no name comes before these figures" });
    } else if (SUITE_OR_SITE.test(content) || namesDocument(content)) {
      abandonOpenName();
      open = { file: fileOf(content), line, failed: false };
      return;
    } else {
      const expected = open ? 'figures like "4.88 real 4.26 user 0.87 sys"' : "a test's name";
      damaged.push({ line, message: `expected ${expected}` });
    }
    open = undefined;
  });
  abandonOpenName();
  return { timings, damaged };
}

/** How quarto-cli names `file` in timing files and in `--dry-run`. */
export function timingName(file: string): string {
  if (namesDocument(file)) return DOCUMENT_PREFIX + file;
  return `./${file}`;
}

/** Sorted by file, so that a refresh changes only the lines whose figures changed. */
export function formatTimings(timings: Timings): string {
  return [...timings]
    .filter(([file]) => !/[\r\n]/.test(file))
    .sort(([a], [b]) => compareNames(a, b))
    .map(([file, { real, user, sys }]) =>
      `${timingName(file)}\n` +
      `        ${real.toFixed(2)} real ${user.toFixed(2)} user ${sys.toFixed(2)} sys\n`
    )
    .join("");
}
