/** A path, relative to the test's working folder unless it is absolute, or a `file:` URL. */
export type Path = string | URL;

/** A regular expression, or its source. */
export type Pattern = string | RegExp;

/** One record of a command's log. */
export interface ExecuteOutput {
  msg: string;
  level: number;
  /** DEBUG, INFO, WARN or ERROR. */
  levelName: string;
}

/** What a command did, for checks of your own. */
export interface Execution {
  renderer: "quarto" | "pandoc" | "none";
  exitCode: number;
  /** The end of what it printed. */
  printed: string;
  /** The main output of a document's render, in the sandbox. */
  outputFile?: string;
  /** Translates a path to one of your files into its path in the sandbox. */
  path(path: Path): string;
}

/**
 * A check, which fails by throwing. It runs with the sandbox as its working folder, so relative
 * paths lead to what the command wrote.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const isSmall: Verify = {
 *   name: "the page is small",
 *   verify: () => assert.ok(Deno.statSync("report.html").size < 100_000),
 * };
 * ```
 */
export interface Verify {
  name: string;
  verify(outputs: ExecuteOutput[], execution?: Execution): unknown;
}

/** The options of one test. `prereq`, `setup` and `teardown` run on your own files. */
export interface TestContext {
  /** Added to the test's name, in brackets. */
  name?: string;
  /** When it gives false, the test is reported as skipped. */
  prereq?(): boolean | Promise<boolean>;
  setup?(): unknown;
  /** Runs even if `setup` or the test failed. */
  teardown?(): unknown;
  /** The test's working folder. */
  cwd?: Path | (() => Path);
  /** Variables that are set for the length of the test. */
  env?: Record<string, string>;
  ignore?: boolean;
  /** In milliseconds; ten minutes unless given, and an hour for `testSite`. */
  timeout?: number;
  /** Deno's sanitizers. Those for ops and resources are off, since renderers outlive a test. */
  sanitize?: { resources?: boolean; ops?: boolean; exit?: boolean };
}
