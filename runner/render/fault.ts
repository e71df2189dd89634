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
