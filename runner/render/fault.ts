import { type ErrorContext, UserError } from "../base/errors.ts";

export type FaultRule = "timeout" | "crash" | "log-limit" | "machine" | "needs-quarto" | "stopped";

/** Work that gave no answer. It is never what `shouldError` or `expect-failure` asked for. */
export class Fault extends UserError {
  readonly rule: FaultRule;
  /** The end of what the process printed. */
  printed?: string;

  constructor(rule: FaultRule, message: string, context: ErrorContext = {}) {
    super(message, context);
    this.rule = rule;
  }
}

/** Whether a warm worker may be to blame. A time-out is not worth waiting for twice. */
export function deservesColdRender(error: unknown): boolean {
  return error instanceof Fault && (error.rule === "crash" || error.rule === "machine");
}
