import type { Host } from "../base/host.ts";
import { GUARD_VARIABLE } from "../project/guard_step.ts";
import { quartoArguments } from "./quarto_call.ts";

/** What has started the guard. */
export type Occasion =
  | "by-hand"
  | "whole-render"
  /** A whole render with `--to`, which leaves other formats out on purpose. */
  | "one-format"
  /** A preview, or a render of some files. */
  | "partial-render"
  /** A test's render of the project, whose output the test then checks itself. */
  | "test";

const PREVIEW = /^(preview|serve)\b/;
const ONE_FILE = /^render +[^-](?:(?! -).)*\.(qmd|r?md|ipynb)\b(?![/\\])/i;

/**
 * Quarto's variables call it a whole render whenever every page is rendered, as in a first preview
 * or for one chapter of a PDF book, so its command line has the last word. Where that cannot be
 * seen, the guard does its work.
 */
export function occasionOf(
  { env, os }: Host,
  argumentsOf: (os: string) => string = quartoArguments,
): Occasion {
  if (!env.QUARTO_PROJECT_OUTPUT_DIR) return "by-hand";
  if (env[GUARD_VARIABLE]) return env[GUARD_VARIABLE] === "project" ? "test" : "partial-render";
  if (env.QUARTO_PROJECT_RENDER_ALL !== "1") return "partial-render";
  const call = argumentsOf(os);
  if (PREVIEW.test(call) || ONE_FILE.test(call)) return "partial-render";
  return / (--to|-t)[ =](?!all\b)/.test(call) ? "one-format" : "whole-render";
}

/** An author who previews, or renders one file, wants to see it, and soon. */
export async function standsAside(host: Host): Promise<boolean> {
  if (occasionOf(host) !== "partial-render") return false;
  // A test's output is never committed, so it is spared the count.
  const note = host.env[GUARD_VARIABLE]
    ? "The guard did nothing: a test is rendering part of the site"
    : (await import("./preview_note.ts")).previewNote(host);
  host.out(`${note}\n`);
  return true;
}
