import type { Output } from "../model/output.ts";
import type { Sandbox } from "./sandbox/sandbox.ts";

/** Options that override how a document's code is run. */
export interface CodeOptions {
  /** Runs notebooks, in place of using their saved outputs. */
  execute?: boolean;
  params?: Record<string, unknown>;
  /** Uses the results in `_freeze`, as the whole project's render would. */
  frozen?: boolean;
}

/** One render. */
export interface RenderRequest {
  /** A document, or a project's folder, in the sandbox. */
  input: string;
  /** Absent for a whole project. */
  format?: string;
  sandbox: Sandbox;
  /** The whole environment, with QUARTO_PROFILE. */
  env: Record<string, string>;
  /** Whether a warm worker may do it. */
  isWarm: boolean;
  trace: boolean;
  code: CodeOptions;
}

export interface Rendered extends Pick<Output, "exitCode" | "log" | "cpu" | "warm"> {
  printed: string;
  /** The output, where the renderer knows it without reading the log. */
  announced?: string;
}

export interface Renderer {
  /** Throws a `RunError` when there is no answer: a time-out, a crash, too much output. */
  render(request: RenderRequest, signal: AbortSignal): Promise<Rendered>;
  close(): Promise<void>;
}
