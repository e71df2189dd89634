import type { LogRecord, RendererName } from "../model/output.ts";
import type { CpuTime } from "../model/report.ts";

/** One render. Paths are absolute and lie in the sandbox. */
export interface RenderRequest {
  /** A document, or a project's folder. */
  input: string;
  /** Absent for a whole project. */
  format?: string;
  cwd: string;
  /** The whole environment, with QUARTO_PROFILE. */
  env: Record<string, string>;
  /** A folder for this render's own small files, outside the rendered tree. */
  scratch: string;
  trace: boolean;
}

export interface Rendered {
  exitCode: number;
  log: LogRecord[];
  /** What the render said, for people. */
  printed: string;
  /** The file that the renderer says it created. */
  announced?: string;
  cpu?: CpuTime;
  /** Whether a process that has seen other documents did it. */
  warm: boolean;
}

export interface Renderer {
  name: RendererName;
  /** Throws a `Fault` when there is no answer: a time-out, a crash, a flood. */
  render(request: RenderRequest, signal: AbortSignal): Promise<Rendered>;
  close(): Promise<void>;
}
