import { type ErrorContext, UserError } from "../base/errors.ts";
import type { RunErrorRule } from "../model/result.ts";

/** Work that gave no answer. */
export class RunError extends UserError {
  readonly rule: RunErrorRule;
  /** The end of what the process printed. */
  printed?: string;

  constructor(
    rule: RunErrorRule,
    message: string,
    context: ErrorContext & { printed?: string } = {},
  ) {
    super(message, context);
    [this.rule, this.printed] = [rule, context.printed];
  }
}
