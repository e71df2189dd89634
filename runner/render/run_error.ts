import { type ErrorContext, UserError } from "../base/errors.ts";
import type { RunErrorRule } from "../model/result.ts";

/** A render or a check could not finish: it timed out, crashed or lacked a tool. */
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
    this.rule = rule;
    this.printed = context.printed;
  }
}
