// A suite runs with the user's Deno configuration, which cannot resolve our packages. So the
// library imports none of them. It sends these requests to a worker that has our configuration.
import type { JournalEntry } from "../run/suites/settings.ts";
import type { ExecuteOutput, Execution } from "./types.ts";

/** Runs a Quarto command in a new sandbox, which stays until `close`. */
export interface OpenRequest {
  kind: "open";
  command: string;
  args: string[];
  cwd: string;
  env: Record<string, string>;
  /** The test expects a failure, or will look at its message. */
  mayFail: boolean;
  /** Regexes of the messages that the test expects. These are not reported as warnings. */
  expectedMessages: string[];
  /** The whole project is rendered first, as of `at`. */
  needsSite: boolean;
  at?: string;
  /** Applies the site's built-in rules. */
  checksSite?: boolean;
  /** Asks for a main output, with or without a `NAME_files` folder. */
  hasSupportingFiles?: boolean;
}

/** One check of the table. Without an open sandbox it reads the user's own files. */
export interface SuiteCheckRequest {
  kind: "check";
  check: string;
  value: unknown;
  /** Absolute, in the sandbox or in the user's tree. */
  file?: string;
  input?: string;
  log: ExecuteOutput[];
}

export type Request = OpenRequest | SuiteCheckRequest | { kind: "close" };

export interface Opened extends Omit<Execution, "path">, JournalEntry {
  log: ExecuteOutput[];
  /** The folder in which the sandbox mirrors the user's paths. Absent under `--in-place`. */
  root?: string;
  /** The sandbox's counterpart of the working folder. */
  cwd: string;
}

export interface Replies {
  open: Opened;
  check: JournalEntry;
  close: JournalEntry;
}
