import type { Output } from "../model/output.ts";
import type { Sandbox } from "./sandbox/sandbox.ts";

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
}

export interface Rendered extends Pick<Output, "exitCode" | "log" | "cpu" | "warm"> {
  printed: string;
  /** The output, where the renderer knows it without reading the log. */
  announced?: string;
}

export interface Renderer {
  /** Throws a `Fault` when there is no answer: a time-out, a crash, a flood. */
  render(request: RenderRequest, signal: AbortSignal): Promise<Rendered>;
  close(): Promise<void>;
}
