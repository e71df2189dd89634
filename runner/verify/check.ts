import type { z } from "zod";
import type { Finding } from "../base/finding.ts";
import type { DataPath } from "../base/plain_data.ts";
import type { Output } from "./output.ts";

/** A finding as a check reports it. The rule defaults to the check's name, the severity to error. */
export interface Problem extends Partial<Finding> {
  message: string;
  /** The part of the check's value that was not met, which gives the finding its line. */
  path?: DataPath;
}

export interface CheckOptions {
  updateSnapshots: boolean;
}

/** One key of the `_quarto.tests` language. A new check is one small file and a row in table.ts. */
export interface Check<Value = unknown> {
  name: string;
  /** For the reference page and the JSON Schema. */
  summary: string;
  /** A YAML value that the schema accepts, for the reference page. */
  example: string;
  schema: z.ZodType<Value>;
  /** What it looks at. A `site` check makes the whole project render first. */
  reads: "log" | "output" | "site";
  /** Splits one expectation into several tests, each rendered as of its own moment. */
  moments?(value: Value): { at?: string; path: DataPath }[];
  run(value: Value, output: Output, options: CheckOptions): Problem[] | Promise<Problem[]>;
}

/** One check as a document asks for it. Plain data: it crosses processes. */
export interface Expectation {
  check: string;
  /** As written in the document, and already accepted by the check's schema. */
  value: unknown;
  /** The document, relative to the caller's folder. */
  file: string;
  /** The line of the check's key under "", and of each part of its value under "0/2" and so on. */
  lines: Record<string, number>;
}
